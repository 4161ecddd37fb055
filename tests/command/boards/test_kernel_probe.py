# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""compat/probe.sh: a kernel with an interface that it does not know stops the build."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import TOP


def probe(include):
    script = TOP / "drivers/gpu/drm/bridge/srcdrv/compat/probe.sh"
    return subprocess.run(["sh", script, include], check=True, capture_output=True, text=True)


def unknown(done):
    return re.findall(r"--srcdrv-unknown-kernel-interface=(\w+)", done.stdout)


def test_no_headers_are_not_the_oldest_kernel(tmp_path):
    done = probe(tmp_path)
    assert "drm_bridge.h has no form of HOOK_TAKES_COMMIT" in done.stderr
    compiler = ["gcc", "-E", "-x", "c", "/dev/null", *done.stdout.split()]
    refusal = subprocess.run(compiler, check=False, capture_output=True, text=True)
    assert refusal.returncode and "HOOK_TAKES_COMMIT" in refusal.stderr


@pytest.mark.long
@pytest.mark.parametrize(
    "header, old, name",
    [
        ("drm_atomic.h", "struct drm_atomic_state {", "ATOMIC_COMMIT"),
        ("drm_bridge.h", "struct drm_bridge_state", "HOOK_TAKES_COMMIT"),
        ("drm_bridge.h", "(*atomic_reset", "BRIDGE_CREATE_STATE"),
        ("drm_panel.h", "int drm_panel_prepare", "PANEL_PREPARE_IS_VOID"),
    ],
)
def test_a_renamed_interface_is_named(tmp_path, header, old, name):
    source = subprocess.check_output([TOP / "scripts/kernel.sh", "source"], text=True).strip()
    shutil.copytree(Path(source) / "include/drm", tmp_path / "drm")
    assert unknown(probe(tmp_path)) == []

    path = tmp_path / "drm" / header
    path.write_text(path.read_text().replace(old, old.replace("_", "_new_")))
    assert name in unknown(probe(tmp_path))
