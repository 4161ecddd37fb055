# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Runs the command under test, and reports each test as a TAP line."""

import os
import subprocess
from pathlib import Path

import pytest

TOP = Path(__file__).resolve().parents[1]
# The tests normally run the sanitized build. A cap on memory needs the plain one.
COMMAND = Path(os.environ.get("SRCDRV", TOP / "build/srcdrv")).resolve()
os.environ["SRCDRV"] = str(COMMAND)
PLAIN_COMMAND = TOP / "build/srcdrv"
CHIPS = ["s6c0668", "ks0644", "lh168m", "hm10s604", "hd66350t"]

# A sanitizer's report must not look like one of the command's own exit statuses.
os.environ.setdefault("ASAN_OPTIONS", "exitcode=99")
os.environ.setdefault("UBSAN_OPTIONS", "exitcode=99:print_stacktrace=1")


class Result(subprocess.CompletedProcess):
    def keys(self):
        """A key=value report as a dict."""
        lines = [line for line in self.stdout.splitlines() if line and line[0] != "#"]
        return dict(line.split("=", 1) for line in lines)

    def rows(self):
        """A CSV report as a list of dicts, with numbers as int."""
        header, *lines = (line.split(",") for line in self.stdout.splitlines())
        return [
            {k: int(v) if v.isdigit() else v for k, v in zip(header, line, strict=True)}
            for line in lines
        ]


@pytest.fixture
def srcdrv(tmp_path):
    """srcdrv(*args, status=0) runs the command in tmp_path and checks its exit status.

    With status=None, a verdict of either kind will do: 0 or 1.
    """

    def run(*args, status=0, command=COMMAND, **options):
        options = {"text": True, "timeout": 300, "cwd": tmp_path} | options
        done = subprocess.run([command, *map(str, args)], capture_output=True, **options)
        allowed = (0, 1) if status is None else (status,)
        assert done.returncode in allowed, f"{done.stdout[-2000:]}\n{done.stderr}"
        return Result(done.args, done.returncode, done.stdout, done.stderr)

    return run


def pytest_runtest_logreport(report):
    # With pytest-xdist a report comes here twice: in its worker, and in the main process.
    if "SRCDRV_TAP" not in os.environ or "PYTEST_XDIST_WORKER" in os.environ:
        return
    if report.when != "call" and report.passed:
        return
    skip = f" # SKIP {report.longrepr[2]}" if report.skipped else ""
    # In TAP a "#" begins a directive, such as SKIP.
    name = report.nodeid.replace("#", "")
    with open(os.environ["SRCDRV_TAP"], "a") as tap:
        print(f"{'not ok' if report.failed else 'ok'} - {name}{skip}", file=tap)
