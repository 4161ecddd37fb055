# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The check of dependencies accepts what runs one way, and names what does not."""

import subprocess

import pytest
from conftest import TOP


def check_layers(folder, *args):
    command = [TOP / "scripts/check-layers.sh", *args]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


@pytest.mark.parametrize(
    "file, header, complaint",
    [
        ("cli/commands/a.c", '"io/b.h"', None),
        ("trace/vcd/a.c", '"trace/b.h"', None),
        ("io/a.c", "<sys/stat.h>", None),
        ("io/a.c", '"cli/b.h"', "io/a.c:1: io/ may not use cli/"),
        ("trace/vcd/a.h", "<capture/b.h>", "trace/ may not use capture/"),
        ("lib/a.c", '"io/b.h"', "lib/ may not use io/"),
        ("io/a.c", '"../cli/b.h"', "without .."),
        ("misc/a.c", '"io/b.h"', "misc/ has no place"),
    ],
)
def test_includes(tmp_path, file, header, complaint):
    (tmp_path / file).parent.mkdir(parents=True)
    (tmp_path / file).write_text(f"#include {header}\n")
    done = check_layers(tmp_path, "includes", ".")
    assert done.returncode == 0 if complaint is None else done.returncode != 0
    assert (complaint or "") in done.stderr


def test_an_empty_tree_fails(tmp_path):
    assert check_layers(tmp_path, "includes", ".").returncode


@pytest.mark.parametrize("last, circle", [("0", False), ("a()", True), ("table[0]", True)])
def test_calls(tmp_path, last, circle):
    declarations = "int a(void), b(void), c(void); extern int table[];"
    for name, text in {
        "a": "int table[1]; int a(void) { return b(); }",
        "b": "int b(void) { return c(); }",
        "c": f"int c(void) {{ return {last}; }}",
    }.items():
        (tmp_path / f"{name}.c").write_text(declarations + text)
    subprocess.check_call(["cc", "-c", "a.c", "b.c", "c.c"], cwd=tmp_path)
    done = check_layers(tmp_path, "calls", "a.o", "b.o", "c.o")
    assert done.returncode == circle
    assert ("b.o uses c of c.o" in done.stderr) == circle
