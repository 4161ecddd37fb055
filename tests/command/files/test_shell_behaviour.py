# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The command as a citizen of the shell: usage, pipes, full disks, interrupts and limits."""

import os
import resource
import signal
import subprocess
import time

import pytest
from conftest import COMMAND, PLAIN_COMMAND, TOP
from PIL import Image

WAVE = ["wave", "pattern:ramp", "--chip", "ks0644"]


def capped(limit, size):
    def apply():
        resource.setrlimit(limit, (size, size))
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))

    return apply


def test_version_and_help(srcdrv):
    assert srcdrv("--version").stdout == f"srcdrv {(TOP / 'VERSION').read_text()}"
    assert srcdrv(status=2).stderr == srcdrv("--help").stdout == srcdrv("help").stdout
    assert srcdrv("help", "wave").stdout == srcdrv("wave", "-h").stdout


@pytest.mark.parametrize(
    "args,cause",
    [
        ("colums", "did you mean 'columns'?"),
        ("plan --chpi ks0644", "did you mean '--chip'?"),
        ("plan -chip ks0644", "did you mean '--chip'?"),
        ("plan --chip s6c668", "did you mean 's6c0668'?"),
        ("plan --chip ks0644 --glass normaly-black", "did you mean 'normally-black'?"),
        ("plan --chip", "--chip needs a value"),
        ("check a.vcd --json=yes", "--json takes no value"),
        ("columns --chip ks0644", "an input is missing"),
        ("plan ks0644", "'ks0644' is one argument too many"),
        ("columns --chip ks0644 -- --help", "--help: No such file"),
        ("show pattern:bars --device /dev/null", "/dev/null: this is not a KMS device"),
        ("show pattern:bars --device missing", "missing: No such file"),
        ("show pattern:bars --device missing --seconds soon", "--seconds: 'soon' is not a number"),
    ],
)
def test_bad_usage(srcdrv, args, cause):
    done = srcdrv(*args.split(), status=2)
    assert cause in done.stderr and done.stderr.count("\n") == 1 and not done.stdout


def test_message_sends_no_control_characters_to_the_terminal(srcdrv):
    stderr = srcdrv("columns", "é\x1b[2J\n.png", "--chip", "ks0644", status=2).stderr
    assert stderr.startswith("srcdrv: é?[2J?.png: ")


@pytest.mark.parametrize("ignored", [False, True])
@pytest.mark.parametrize("args", [["chips"], ["bus", *WAVE[1:]], [*WAVE, "-o", "-"]])
def test_closed_pipe_ends_quietly(args, ignored):
    reader, writer = os.pipe()
    os.close(reader)
    # Python ignores SIGPIPE, and so do the programs that it does not restore it for.
    done = subprocess.run(
        [COMMAND, *args], stdout=writer, stderr=subprocess.PIPE, restore_signals=not ignored
    )
    os.close(writer)
    assert (done.returncode, done.stderr) == (0 if ignored else -signal.SIGPIPE, b"")


@pytest.mark.parametrize("args", [["chips"], ["columns", *WAVE[1:]], [*WAVE, "-o", "-"]])
def test_full_standard_output_is_an_error(args):
    with open("/dev/full", "w") as full:
        done = subprocess.run([COMMAND, *args], stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2
    assert done.stderr == "srcdrv: cannot write to standard output: No space left on device\n"


def contents(directory):
    return {path.name: path.read_text() for path in directory.iterdir()}


def test_failed_write_keeps_every_old_file(srcdrv, tmp_path):
    for name in "ab":
        (tmp_path / name).write_text("old")
    limit = capped(resource.RLIMIT_FSIZE, 100000)
    done = srcdrv(*WAVE, "-o", "a", "--codes", "b", status=2, preexec_fn=limit)
    assert "File too large" in done.stderr
    done = srcdrv(*WAVE, "--lines", 1, "-o", "a", "--codes", "/dev/full", status=2)
    assert "No space left" in done.stderr
    assert contents(tmp_path) == {"a": "old", "b": "old"}


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_interrupt_keeps_the_old_file(tmp_path, number):
    (tmp_path / "a").write_text("old")
    # Nobody reads the codes, so the command cannot finish.
    with subprocess.Popen(
        [COMMAND, *WAVE, "-o", "a", "--codes", "-"],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as process:
        while len(os.listdir(tmp_path)) < 2 and process.poll() is None:
            time.sleep(0.01)
        process.send_signal(number)
        assert process.wait() == -number
    assert contents(tmp_path) == {"a": "old"}


@pytest.mark.parametrize("exists", [False, True])
def test_output_goes_through_a_link(srcdrv, tmp_path, exists):
    (tmp_path / "links").mkdir()
    (tmp_path / "links/a").symlink_to("../real")
    if exists:
        (tmp_path / "real").touch(0o600)
    srcdrv(*WAVE, "--lines", 1, "-o", "links/a", umask=0o027)
    assert (tmp_path / "links/a").is_symlink() and "CLK2" in (tmp_path / "real").read_text()
    assert (tmp_path / "real").stat().st_mode & 0o777 == (0o600 if exists else 0o640)


@pytest.mark.parametrize(
    "args,cause",
    [
        ("config -c /dev/zero", "larger than the limit of 4 MiB"),
        ("columns /dev/zero", "not a PNG, JPEG, PPM, BMP, TIFF or GIF"),
        ("columns huge.ppm", "60000x60000 pixels is outside 1x1 to 8192x8192"),
        ("columns huge.png", "8193x1 pixels is outside"),
        ("columns huge.jpg", "8193x1 pixels is outside"),
        ("columns pattern:grey --mode 8192x8192", "out of memory for 8192x8192 pixels"),
    ],
)
def test_refusal_needs_little_memory(srcdrv, tmp_path, args, cause):
    (tmp_path / "huge.ppm").write_text("P6 60000 60000 255\n")
    for name in ["huge.png", "huge.jpg"]:
        Image.new("L", (8193, 1)).save(tmp_path / name)
    options = {"command": PLAIN_COMMAND, "preexec_fn": capped(resource.RLIMIT_AS, 100 << 20)}
    assert cause in srcdrv(*args.split(), "--chip", "ks0644", status=2, **options).stderr


def test_largest_picture_on_the_longest_cascade(srcdrv, tmp_path):
    Image.new("1", (8192, 8192), 1).save(tmp_path / "a.png")
    options = {"command": PLAIN_COMMAND, "preexec_fn": capped(resource.RLIMIT_AS, 360 << 20)}
    last = srcdrv("columns", "a.png", "--chip", "s6c0668", "--line", 8191, **options).rows()[-1]
    assert (last["column"], last["chip"], last["output"], last["code"]) == (24575, 64, 384, 63)


def test_a_descriptor_is_written_not_replaced(srcdrv, tmp_path):
    (tmp_path / "log").write_text("old\n")
    with open(tmp_path / "log", "a") as log:
        srcdrv("dts", "--chip", "ks0644", "-o", f"/dev/fd/{log.fileno()}", pass_fds=[log.fileno()])
    assert (tmp_path / "log").read_text() == "old\n" + srcdrv("dts", "--chip", "ks0644").stdout
