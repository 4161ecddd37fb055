# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Plants random bugs in the rules and the cells, and lists those that no test notices.

"mutants.sh sample" runs this in a scratch copy of the source. A first run of the tests records
the lines that each one reaches, for which this file is also a plugin of pytest. Each bug then
meets only the tests that reach its line, for at most SECONDS_FOR_A_BUG; "survived-a-part" says
that some were left. Some bugs change no result, so a person must judge the survivors.
"""

import json
import os
import random
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import pytest

FOLDERS = ["userspace/rules", "userspace/cells"]
COUNTS = Path("counts").resolve()
REACHED = Path("reached.jsonl").resolve()
SECONDS_FOR_A_BUG = float(os.environ.get("SECONDS_FOR_A_BUG", 20))
SWAPS = {
    " && ": " || ",
    " || ": " && ",
    " == ": " != ",
    " != ": " == ",
    " < ": " >= ",
    " > ": " <= ",
    " <= ": " > ",
    " >= ": " < ",
    " + ": " - ",
    " - ": " + ",
    " += ": " -= ",
    "(!": "(",
    "fmax(": "fmin(",
    "fmin(": "fmax(",
    "= true;": "= false;",
    "= false;": "= true;",
}


class Mutant(NamedTuple):
    file: Path
    line: int
    offset: int
    old: str


class Test(NamedTuple):
    seconds: float
    name: str
    lines: dict[str, list[int]]


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_protocol(item: pytest.Item) -> Iterator[None]:
    """Records a test's time and the lines that it reaches."""
    shutil.rmtree(COUNTS, ignore_errors=True)
    os.environ["GCOV_PREFIX"] = str(COUNTS)
    start = time.monotonic()
    yield
    seconds, lines = time.monotonic() - start, {}
    counts = list(COUNTS.rglob("*.gcda"))
    for path in counts:
        notes = path.with_suffix(".gcno")
        notes.symlink_to("/" / notes.relative_to(COUNTS))
    reports = subprocess.check_output(["gcov", "-t", "-j", *counts]) if counts else b""
    for report in reports.splitlines():
        for file in json.loads(report)["files"]:
            lines[file["file"]] = [line["line_number"] for line in file["lines"] if line["count"]]
    with REACHED.open("a") as record:
        print(json.dumps([seconds, item.nodeid, lines]), file=record)


def mutants() -> Iterator[Mutant]:
    for file in sorted(path for folder in FOLDERS for path in Path(folder).glob("*.c")):
        text = file.read_text()
        code = re.sub(r'/\*.*?\*/|"(?:\\.|[^"\\\n])*"', lambda m: "_" * len(m[0]), text, flags=re.S)
        for found in re.finditer("|".join(map(re.escape, SWAPS)), code):
            yield Mutant(file, text.count("\n", 0, found.start()) + 1, found.start(), found[0])


def build(*options: str) -> bool:
    make = ["make", "-f", "userspace/tools.mk", f"-j{os.environ['JOBS']}", *options]
    return not subprocess.run(make, capture_output=True).returncode


def run_tests(*options: str, **more: Any) -> subprocess.CompletedProcess[str]:
    command = [sys.executable, "-m", "pytest", "-q", "--tb=no", *options]
    return subprocess.run(command, capture_output=True, text=True, **more)


def rebuild_folders(*options: str) -> None:
    for folder in FOLDERS:
        shutil.rmtree(f"build/obj/{folder}")
    if not build(*options):
        sys.exit("the source does not build")


def record_tests() -> list[Test]:
    if not build("CFLAGS=-O1"):
        sys.exit("the source does not build")
    rebuild_folders("CFLAGS=-O0 --coverage")
    options = ["-p", Path(__file__).stem, "-m", "not long", "-k", os.environ["VERDICT_TESTS"]]
    done = run_tests(*options, "tests/command", env=os.environ | {"PYTHONPATH": "scripts"})
    if done.returncode:
        sys.exit(f"the tests fail without any bug:\n{done.stdout[-2000:]}")
    rebuild_folders("CFLAGS=-O1")
    return sorted(Test(*json.loads(line)) for line in REACHED.read_text().splitlines())


def spread(tests: list[Test]) -> list[Test]:
    """A case of each test function, then a second of each, and so on while the time lasts."""
    cases: dict[str, list[Test]] = {}
    for test in random.Random(0).sample(tests, len(tests)):
        cases.setdefault(test.name.split("[")[0], []).append(test)
    turns = sorted((turn, test) for group in cases.values() for turn, test in enumerate(group))
    chosen, left = [], SECONDS_FOR_A_BUG
    for _, test in turns:
        if left > 0:
            chosen.append(test)
        left -= test.seconds
    return chosen


def fate(mutant: Mutant, tests: list[Test]) -> str:
    reaching = [test for test in tests if mutant.line in test.lines.get(str(mutant.file), [])]
    if not reaching:
        return "unreached"
    chosen = spread(reaching)
    text, end = mutant.file.read_text(), mutant.offset + len(mutant.old)
    mutant.file.write_text(text[: mutant.offset] + SWAPS[mutant.old] + text[end:])
    try:
        if not build("CFLAGS=-O1"):
            return "invalid"
        # A bug may cause an endless loop. A slow machine must not look like one.
        limit = 60 + 5 * sum(test.seconds for test in chosen)
        names = (test.name for test in chosen)
        command = ["timeout", f"{limit:.0f}", sys.executable, "-m", "pytest", "-x", "--tb=no"]
        done = subprocess.run([*command, *names], capture_output=True, text=True)
    finally:
        mutant.file.write_text(text)
    if done.returncode not in (0, 1, 124):
        sys.exit(f"pytest did not run:\n{done.stdout[-2000:]}{done.stderr}")
    if done.returncode:
        return "noticed"
    return "survived" if len(chosen) == len(reaching) else "survived-a-part"


def main(count: int, seed: int) -> None:
    every, tests, fates = list(mutants()), record_tests(), []
    for mutant in random.Random(seed).sample(every, min(count, len(every))):
        fates.append(fate(mutant, tests))
        source = mutant.file.read_text().splitlines()[mutant.line - 1].strip()
        change = f"'{mutant.old}' to '{SWAPS[mutant.old]}'"
        print(f"{fates[-1]}: {mutant.file}:{mutant.line}: {change} in: {source}", flush=True)
    print(f"of {len(every)} bugs:", *(f"{fates.count(x)} {x}" for x in sorted(set(fates))))


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]))
