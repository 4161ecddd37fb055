# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The core's suites on emulated processors: each gets its own fast path, and no other."""

import os
import platform
import re
import shutil
import subprocess

import pytest
from conftest import TOP

ARM64, ARM, X86 = "aarch64-linux-gnu", "arm-linux-gnueabihf", "x86_64-linux-gnu"


def unit_tests(triplet):
    if not shutil.which(f"{triplet}-gcc"):
        pytest.skip(f"{triplet}-gcc is not installed")
    build = "build" if triplet.startswith(platform.machine()) else f"build/{triplet}"
    # Without the caller's make variables, which may ask for the sanitizers.
    subprocess.run(
        ["bash", "-c", '. scripts/lib.sh && tools "$@"', "bash", "unit", f"BUILD={build}"]
        + [f"CC={triplet}-gcc", "WERROR=-Werror"],
        cwd=TOP,
        env={"PATH": os.environ["PATH"], "HOME": str(TOP)},
        check=True,
    )
    return TOP / build / "unit-tests"


@pytest.mark.parametrize(
    "triplet, cpu, paths",
    [
        pytest.param(ARM64, "cortex-a53", {"neon", "portable"}, marks=pytest.mark.long),
        pytest.param(ARM, "cortex-a9", {"neon", "portable"}, marks=pytest.mark.long),
        pytest.param(ARM, "cortex-r5f", {"portable"}, marks=pytest.mark.long),
        (X86, "Haswell", {"avx2", "portable"}),
        (X86, "Nehalem", {"portable"}),
    ],
)
def test_suites_pass_on(triplet, cpu, paths):
    emulator = ["qemu-" + triplet.split("-")[0], "-L", f"/usr/{triplet}", "-cpu", cpu]
    done = subprocess.run(
        [*emulator, unit_tests(triplet)], capture_output=True, text=True, timeout=600
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert set(re.findall(r"# path (\w+)", done.stdout)) == paths
