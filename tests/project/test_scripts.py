# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The scripts that run the tests: what they decide, count and show."""

import os
import re
import shutil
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


@pytest.mark.parametrize(
    ("headers", "expected"),
    [
        ("6.12.9+deb12-amd64 6.12.10+deb12-amd64", "linux-image-6.12.9+deb12-amd64"),
        ("6.12.8+deb12-amd64 6.12.10+deb12-amd64", "linux-image-6.12.10+deb12-amd64-unsigned"),
        ("6.12.8+deb12-amd64 6.12.10+deb12-rt-amd64", ""),
    ],
    ids=["signed", "not-signed-yet", "none"],
)
def test_a_kernel_is_chosen_only_with_its_headers(headers, expected):
    images = ["10+deb12-amd64-unsigned", "10+deb12-rt-amd64", "8+deb12-amd64", "9+deb12-amd64"]
    names = [f"linux-image-6.12.{image}" for image in images]
    names += [f"linux-headers-{release}" for release in headers.split()]
    script = '. "$1"; image_with_headers linux-image-6.12.9+deb12-amd64'
    command = ["bash", "-c", script, "bash", TOP / "scripts/apt-lib.sh"]
    assert subprocess.check_output(command, input="\n".join(names), text=True).strip() == expected


def run_stages(tmp_path, stages, *names):
    """Runs a copy of test.sh on stages of the test's own."""
    (tmp_path / "scripts").mkdir()
    for name in ["test.sh", "lib.sh"]:
        shutil.copy(TOP / "scripts" / name, tmp_path / "scripts")
    (tmp_path / "scripts/stages.sh").write_text(
        f'declare -A GROUPS_OF_STAGES=([quick]="a b")\nbefore_stages() {{ :; }}\n{stages}\n'
    )
    command = [tmp_path / "scripts/test.sh", *names]
    environment = {"PATH": os.environ["PATH"], "HOME": tmp_path}
    return subprocess.run(command, capture_output=True, text=True, env=environment, timeout=120)


@pytest.mark.parametrize(
    "body, totals, detail",
    [
        ("echo 'ok - 2'; echo noise >&2", "2 passed, 0 failed", None),
        ("echo 'ok - 2 # SKIP why'", "1 passed, 0 failed", "SKIP why"),
        ("echo 'not ok - 2'; echo '# why'", "1 passed, 1 failed", "# why"),
        ("echo 'ok - 2'; echo why >&2; exit 3", "2 passed, 1 failed", "why"),
        ("false; echo 'ok - 2'", "1 passed, 1 failed", "ended with status 1"),
        ("false | cat; echo 'ok - 2'", "1 passed, 1 failed", "ended with status 1"),
        (":", "1 passed, 1 failed", "no test ran"),
    ],
)
def test_runner_counts_and_shows_only_what_went_wrong(tmp_path, body, totals, detail):
    done = run_stages(tmp_path, f"stage_a() {{ echo 'ok - 1'; }}\nstage_b() {{ {body}; }}")
    assert done.stdout.splitlines()[-1] == totals
    assert (done.returncode == 0) == totals.endswith(" 0 failed")
    assert (detail or "") in done.stdout
    assert "ok - 1" not in done.stdout and "noise" not in done.stdout + done.stderr


def test_runner_runs_stages_side_by_side(tmp_path):
    stages = "stage_a() { mkfifo pipe; cat pipe; }\n"
    stages += "stage_b() { until [ -p pipe ]; do sleep 0.1; done; echo ok >pipe; echo ok; }"
    assert run_stages(tmp_path, stages).stdout.endswith("2 passed, 0 failed\n")


def test_runner_refuses_an_unknown_stage(tmp_path):
    done = run_stages(tmp_path, "stage_a() { echo ok; }", "a", "typo")
    assert done.returncode and "no stage 'typo'" in done.stderr and not done.stdout


def test_nothing_is_left_out_of_the_stages():
    text = (TOP / "scripts/stages.sh").read_text()
    groups = " ".join(re.findall(r'^\t\[\w+\]="(.*?)"', text, re.M | re.S)).split()
    stages = set(re.findall(r"^stage_(\w+)\(", text, re.M))
    assert stages - {re.sub("[-.]", "_", name) for name in groups} == {"stress_long"}
    released = {"unit", "command", "guest", "stock", "board", "arm64", "packages", "stress_long"}
    assert released <= stages | set(re.findall(r"^\t\[(\w+)\]=", text, re.M))

    booted = " ".join(re.findall(r"\bguest \S+ (.*)", text.replace("\\\n", ""))).split()
    scripts = {path.stem for path in (TOP / "tests/guest").glob("*.sh")}
    assert {name for name in scripts - set(booted) if not name.endswith("lib")} == {"run"}


def test_each_planted_bug_still_has_its_place():
    subprocess.check_call([TOP / "scripts/mutants.sh", "patterns"])


@pytest.mark.parametrize("hidden", [None, "make", "ngspice"])
def test_without_apt_what_is_missing_is_named(tmp_path, hidden):
    commands = "bash dirname nproc cc make pkg-config python3 ngspice iverilog sigrok-cli"
    for name in {*commands.split(), "vcd2fst", "dtc"} - {hidden}:
        (tmp_path / name).symlink_to(shutil.which(name))
    done = subprocess.run(
        [TOP / "scripts/deps.sh", "tools", *(["host-tests"] if hidden == "ngspice" else [])],
        capture_output=True,
        text=True,
        env={"PATH": tmp_path, "HOME": tmp_path},
    )
    missing = done.stderr.partition("Debian calls:")[2].split()
    assert done.returncode == (1 if hidden else 0), done.stderr
    assert not hidden or hidden in missing
    assert not {"gcc", "libpng-dev", "iverilog", "gtkwave"} & set(missing)
