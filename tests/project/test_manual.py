# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The man page, the completion and the manual say what the command really does."""

import os
import re
import shlex
import subprocess

import pytest
from conftest import CHIPS, COMMAND, TOP

MAN_PAGE = TOP / "userspace/srcdrv.1"
DOCS = TOP / "Documentation"
PATH = os.environ | {"PATH": f"{COMMAND.parent}:{os.environ['PATH']}"}


def output(*args, **options):
    return subprocess.check_output(args, text=True, **options)


def options_in(text):
    return set(re.findall(r"--[a-z][a-z-]*", text))


def declared(text, heading):
    section = re.search(f"^{heading}:\n(.*?)\n\n", text, re.M | re.S)
    return set(re.findall(r"^  (?:-., )?(--\S+)", section[1], re.M)) if section else set()


@pytest.fixture(scope="module")
def helps():
    names = re.findall(r"^  (\w+) ", output(COMMAND, "--help"), re.M)
    return {name: output(COMMAND, name, "--help") for name in names}


@pytest.fixture
def patterns(srcdrv):
    refusal = srcdrv("columns", "pattern:", "--chip", "ks0644", status=2).stderr
    return refusal.split("one of ")[1].strip().split(", ")


def test_help_has_every_setting_and_examples_with_real_options(srcdrv, helps, patterns):
    rails = ["--vgh", 18, "--vgl", -7]
    keys = srcdrv("config", "--chip", "ks0644", "--gate", "nv1047", *rails).keys()
    assert declared(helps["config"], "Settings") == {f"--{key}" for key in [*keys, "config"]}
    assert all(name in helps["columns"] for name in patterns)
    for name, text in helps.items():
        examples = text.split("Examples:\n")[1]
        assert f"srcdrv {name}" in examples
        assert options_in(examples) <= declared(text, "Options") | declared(text, "Settings")


def test_man_page_lists_what_there_is(helps, patterns):
    source = MAN_PAGE.read_text().replace("\\-", "-")
    sections = dict(re.findall(r'^\.SH "?([A-Z ]+)"?\n(.*?)(?=^\.SH)', source, re.M | re.S))
    listed = {}
    for part in sections["SUBCOMMANDS"].split(".SS ")[1:]:
        for name in re.findall("[a-z]+", part.split("\n")[0]):
            listed[name] = options_in(part)
    shared = options_in(sections["SHARED OPTIONS"])
    real = {name: declared(text, "Options") for name, text in helps.items()}
    assert listed == {name: options - shared for name, options in real.items()}
    assert shared <= set().union(*real.values())
    assert options_in(sections["SETTINGS"]) == declared(helps["config"], "Settings")
    assert all(name in sections["INPUT"] for name in patterns)


def test_man_page_formats_without_warnings():
    done = subprocess.run(["groff", "-man", "-ww", "-Tutf8", MAN_PAGE], capture_output=True)
    assert b"EXIT STATUS" in re.sub(b".\b", b"", done.stdout) and not done.stderr


def test_reference_lists_what_there_is(helps, patterns):
    text = (DOCS / "command.md").read_text()
    assert set(re.findall(r"^\| `(\w+)` \|", text.split("\n## ")[0], re.M)) == set(helps)
    assert re.findall(r"^\| `([\w-]+)`", text.split("| Pattern |")[1], re.M) == patterns


def test_links_lead_to_files_and_headings():
    pages = [TOP / "README.md", *DOCS.glob("*.md")]
    linked = set()
    for page in pages:
        for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
            target = (page.parent / path).resolve() if path else page
            assert target.exists(), (page.name, path)
            linked.add(target)
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
                names = [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]
                assert anchor in names, (page.name, path, anchor)
    assert linked >= set(pages)


def test_library_page_lists_every_function():
    header = (TOP / "include/srcdrv/srcdrv.h").read_text()
    names = r"srcdrv_\w+\(\)"
    assert set(re.findall(names, (DOCS / "library.md").read_text())) == set(
        re.findall(names, header)
    )


def complete(line, cwd=None):
    words = ["srcdrv", *line.split(" ")]
    script = f"""
        . {shlex.quote(str(TOP / "userspace/completion.bash"))}
        COMP_WORDS=({shlex.join(words)}) COMP_CWORD={len(words) - 1}
        _srcdrv srcdrv {shlex.join([words[-1], words[-2]])}
        echo "${{COMPREPLY[@]}}"
    """
    return set(output("bash", "-c", script, env=PATH, cwd=cwd).split())


def test_completion_offers_what_there_is(helps, patterns, tmp_path):
    assert complete("") == {*helps, "--help", "--version"}
    for name, text in helps.items():
        options = declared(text, "Options") | declared(text, "Settings")
        assert complete(f"{name} --") == options | {"--help"}
    assert complete("plan --chip ") == set(CHIPS)
    assert complete("plan --chip = ks") == {"ks0644"}
    assert complete("columns pattern : ") == set(patterns)
    assert complete("columns --line ") == set()
    (tmp_path / "panel.conf").touch()
    assert complete("columns -c pa", tmp_path) == {"panel.conf"}
    inputs = {"panel.conf", *(f"pattern:{name}" for name in patterns)}
    assert complete("columns pa", tmp_path) == complete("check --expect pa", tmp_path) == inputs
    assert complete("check --json pa", tmp_path) == {"panel.conf"}


@pytest.mark.parametrize(
    "words",
    ["config --order", "config --inversion", "config --glass", "config --data-invert"]
    + ["dts --dpi-format", "render pattern:grey -o a.png --mode 8x8 --view"],
)
def test_completed_values_are_accepted(srcdrv, words):
    values = complete(words + " ")
    assert len(values) > 1
    for value in values:
        srcdrv(*words.split(), value, "--chip", "s6c0668")


def test_tutorial(tmp_path):
    blocks = re.findall(r"```console\n(.*?)```", (DOCS / "tutorial.md").read_text(), re.S)
    steps = re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", "".join(blocks), re.M)
    assert len(steps) > 10
    for command, shown in steps:
        printed = output("bash", "-c", command, stderr=subprocess.STDOUT, env=PATH, cwd=tmp_path)
        pattern = re.escape(re.sub(" +", " ", shown))
        pattern = re.sub(r"(?m)^\\\.\\\.\\\.\\\n", r"(.*\\n)*", pattern).replace(r"\.\.\.", ".*")
        assert re.fullmatch(pattern, re.sub(" +", " ", printed)), f"{command}\n{printed}"
