# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""What the build scripts decide about the machine they run on."""

import subprocess

import pytest
from conftest import TOP


@pytest.mark.parametrize(
    ("device", "cpuinfo", "setting", "expected"),
    [
        (True, "flags\t\t: fpu vmx sse2", "", "kvm"),
        (True, "flags\t\t: fpu svm", "", "kvm"),
        (True, "flags\t\t: fpu svm", "no", "emulated"),
        (False, "flags\t\t: fpu vmx sse2", "", "emulated"),
        (True, "flags\t\t: fpu hypervisor svm_lock", "", "emulated"),
        (True, "Features\t: fp asimd", "", "emulated"),
    ],
    ids=["intel", "amd", "declined", "no-device", "no-hardware", "arm"],
)
def test_kvm_needs_a_device_and_the_hardware(tmp_path, device, cpuinfo, setting, expected):
    (tmp_path / "cpuinfo").write_text(f"processor\t: 0\n{cpuinfo}\n")
    if device:
        (tmp_path / "kvm").touch()
    script = '. "$1"; KVM=$2 use_kvm kvm cpuinfo && echo kvm || echo emulated'
    command = ["bash", "-c", script, "bash", TOP / "scripts/lib.sh", setting]
    assert subprocess.check_output(command, cwd=tmp_path, text=True).strip() == expected
