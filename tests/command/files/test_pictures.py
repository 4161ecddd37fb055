# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Images and patterns, seen through the codes of an 8-bit chip."""

import io
import os
import random
import struct
import threading
import zlib

import pytest
from PIL import Image

# Start and step of x and of y in each pass of an interlaced PNG.
ADAM7 = [
    (0, 8, 0, 8), (4, 8, 0, 8), (0, 4, 4, 8), (2, 4, 0, 4), (0, 2, 2, 4), (1, 2, 0, 2), (0, 1, 1, 2)
]  # fmt: skip
CHANNELS = {0: 1, 2: 3, 3: 1, 4: 2, 6: 4}
DEPTHS = {0: [1, 2, 4, 8, 16], 2: [8, 16], 3: [1, 2, 4, 8], 4: [8, 16], 6: [8, 16]}


@pytest.fixture
def pixels(srcdrv):
    def read(name, *args, **options):
        rows = srcdrv("columns", name, "--chip", "ks0644", *args, **options).rows()
        codes = [row["code"] for row in rows]
        return list(zip(codes[::3], codes[1::3], codes[2::3], strict=True))

    return read


def to_8_bits(sample, depth):
    return int((f"{sample:0{depth}b}" * 8)[:8], 2)


def pack(samples, depth):
    bits = "".join(f"{sample:0{depth}b}" for sample in samples)
    bits += "0" * (-len(bits) % 8)
    return int(bits, 2).to_bytes(len(bits) // 8, "big")


def png(rows, kind, depth, interlaced=False, extra=(), size=None):
    passes = ADAM7 if interlaced else [(0, 1, 0, 1)]
    lines = [row[x::dx] for x, dx, y, dy in passes for row in rows[y::dy]]
    data = b"".join(b"\0" + pack(sum(line, ()), depth) for line in lines if line)
    width, height = size or (len(rows[0]), len(rows))
    header = struct.pack(">IIBBBBB", width, height, depth, kind, 0, 0, interlaced)
    chunks = [(b"IHDR", header), *extra, (b"IDAT", zlib.compress(data)), (b"IEND", b"")]
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(body)) + name + body + struct.pack(">I", zlib.crc32(name + body))
        for name, body in chunks
    )


def jpeg(mode="RGB", **options):
    image = Image.frombytes("RGB", (24, 16), random.Random(1).randbytes(24 * 16 * 3))
    file = io.BytesIO()
    image.convert(mode).save(file, "JPEG", **options)
    return file.getvalue()


@pytest.mark.parametrize("interlaced", [False, True])
@pytest.mark.parametrize("kind,depth", [(k, d) for k in DEPTHS for d in DEPTHS[k]])
def test_png_of_every_kind(pixels, tmp_path, kind, depth, interlaced):
    rng = random.Random(kind * 100 + depth)
    rows = [
        [tuple(rng.getrandbits(depth) for _ in range(CHANNELS[kind])) for _ in range(11)]
        for _ in range(5)
    ]
    palette = [rng.randbytes(4) for _ in range(1 << min(depth, 8))]
    # Stored values count as they are, whatever gamma the file declares.
    extra = [(b"gAMA", struct.pack(">I", 100000))]
    if kind == 3:
        extra.append((b"PLTE", b"".join(entry[:3] for entry in palette)))
        extra.append((b"tRNS", bytes(entry[3] for entry in palette)))

    def shown(pixel):
        values = [to_8_bits(sample, depth) for sample in pixel]
        if kind == 3:
            values = list(palette[pixel[0]])
        alpha = values.pop() if len(values) % 2 == 0 else 255
        return tuple(round(value * alpha / 255) for value in (values * 3)[:3])

    (tmp_path / "a.png").write_bytes(png(rows, kind, depth, interlaced, extra))
    assert pixels("a.png", "--line", 4) == [shown(pixel) for pixel in rows[4]]


def test_png_colour_key_is_black(pixels, tmp_path):
    key = [(b"tRNS", struct.pack(">3H", 1, 2, 3))]
    (tmp_path / "a.png").write_bytes(png([[(1, 2, 3), (1, 2, 4)]], 2, 8, extra=key))
    assert pixels("a.png") == [(0, 0, 0), (1, 2, 4)]


@pytest.mark.parametrize("progressive", [False, True])
@pytest.mark.parametrize("mode", ["RGB", "L", "CMYK"])
def test_jpeg_matches_pillow(pixels, tmp_path, mode, progressive):
    (tmp_path / "a.jpg").write_bytes(jpeg(mode, progressive=progressive, subsampling=0))
    reference = Image.open(tmp_path / "a.jpg").convert("RGB")
    wanted = [value for x in range(24) for value in reference.getpixel((x, 9))]
    assert list(sum(pixels("a.jpg", "--line", 9), ())) == pytest.approx(wanted, abs=2)


@pytest.mark.parametrize(
    "data,wanted",
    [
        (b"P6 1 1 255\r\nab", [(10, 97, 98)]),
        (b"P6 2 1 255\n\n \x00#\xff\t", [(10, 32, 0), (35, 255, 9)]),
        (b"P6\n# by hand\n1 # wide\n1\n65535\n\x12\x34\xff\xff\x00\xff", [(0x12, 255, 0)]),
        (b"P3\r\n1 1\r\n1000\r\n0 500 1000", [(0, 128, 255)]),
        (b"P3 1 1 31 3 16 31\n", [(0b00011000, 0b10000100, 255)]),
        (b"P5 2 1 1023\n\x03\xff\x02\x03", [(255,) * 3, (128,) * 3]),
        (b"P2 2 1 1 1 0", [(255,) * 3, (0,) * 3]),
        (b"P1 2 1 10", [(0,) * 3, (255,) * 3]),
        (b"P4 9 1\n\x7f\x00", [(255,) * 3, *[(0,) * 3] * 7, (255,) * 3]),
    ],
)
def test_netpbm(pixels, tmp_path, data, wanted):
    (tmp_path / "a.ppm").write_bytes(data)
    assert pixels("a.ppm") == wanted


@pytest.mark.parametrize("name", ["a.jpg", "a.vcd", "no extension"])
def test_content_decides_not_the_name(pixels, tmp_path, name):
    (tmp_path / name).write_bytes(png([[(1, 2, 3)]], 2, 8))
    assert pixels(name) == [(1, 2, 3)]


def test_pipes(pixels, tmp_path):
    assert pixels("-", input="P3 1 1 255 1 2 3") == [(1, 2, 3)]
    os.mkfifo(tmp_path / "fifo")
    data = png([[(4, 5, 6)]], 2, 8)
    threading.Thread(target=(tmp_path / "fifo").write_bytes, args=[data], daemon=True).start()
    assert pixels("fifo") == [(4, 5, 6)]


NOISE = Image.frombytes("RGBA", (13, 5), random.Random(2).randbytes(13 * 5 * 4))


def saved(kind, image=None, **options):
    file = io.BytesIO()
    (image or NOISE.convert("RGB")).save(file, kind, **options)
    return file.getvalue()


@pytest.mark.parametrize(
    "kind,mode,options",
    [
        *[(kind, mode, {}) for kind in ("BMP", "TIFF") for mode in ("1", "L", "P", "RGB")],
        ("TIFF", "RGB", {"compression": "tiff_lzw"}),
        ("TIFF", "RGB", {"big_tiff": True}),
        ("TIFF", "RGBA", {}),
        ("GIF", "P", {}),
        ("GIF", "P", {"transparency": 3}),
        ("GIF", "L", {"save_all": True, "append_images": [Image.new("L", NOISE.size)]}),
    ],
)
def test_bmp_tiff_and_gif_match_pillow(pixels, tmp_path, kind, mode, options):
    image = NOISE if mode == "RGBA" else NOISE.convert("RGB").convert(mode)
    (tmp_path / "a").write_bytes(saved(kind, image, **options))
    black = Image.new("RGBA", NOISE.size, "black")
    wanted = Image.alpha_composite(black, Image.open(tmp_path / "a").convert("RGBA"))
    for y in 0, 4:
        assert pixels("a", "--line", y) == [wanted.getpixel((x, y))[:3] for x in range(13)]


@pytest.mark.parametrize("height,first", [(2, (6, 5, 4)), (-2, (3, 2, 1))])
def test_bmp_as_a_test_bench_writes_it(pixels, tmp_path, height, first):
    # No sizes in the headers, and a fourth byte of zero that is no alpha.
    header = struct.pack("<2s8xI IiiHH24x", b"BM", 54, 40, 1, height, 1, 32)
    (tmp_path / "a").write_bytes(header + bytes([1, 2, 3, 0, 4, 5, 6, 0]))
    assert pixels("a") == [first]


def jpeg_of_many_scans():
    head, scan = jpeg("L", progressive=True).split(b"\xff\xda")[:2]
    # A scan that claims the full precision of its coefficients may come again and again.
    return head + (b"\xff\xda" + scan[:7] + b"\0" + scan[8:]) * 200


BAD_IMAGES = {
    "the file is empty": b"",
    "not a PNG, JPEG, PPM, BMP, TIFF or GIF": b"BMW is not a picture of any kind",
    "BMP image cannot be decoded (it is cut short)": saved("BMP")[:-1],
    "TIFF image cannot be decoded": saved("TIFF")[:-9],
    "GIF image cannot be decoded": saved("GIF")[:-20],
    "9000x1 pixels is outside": saved("BMP", Image.new("1", (9000, 1))),
    "1x9000 pixels is outside": saved("TIFF", Image.new("1", (1, 9000))),
    "9000x2 pixels is outside": saved("GIF", Image.new("1", (9000, 2))),
    "PNG image is damaged or cut short": png([[(1, 2, 3)] * 9] * 9, 2, 8)[:50],
    "JPEG image cannot be decoded": jpeg()[:-60],
    "limit of 100 scans": jpeg_of_many_scans(),
    "cut short at pixel 1 of line 0": b"P6 2 1 255\nabcd",
    "not a number at pixel 0": b"P2 2 1 255 x 1 2",
    "sample 16 at pixel 0 of line 0 is above": b"P2 1 1 15 16",
    "maxval of 65536": b"P2 1 1 65536 0",
    "0x1 pixels is outside": b"P2 0 1 255 ",
    "8193x1 pixels is outside 1x1 to 8192x8192": b"P6 8193 1 255\n",
    "2000000000x2000000000 pixels": png([[(0,)]], 0, 8, size=(2 * 10**9, 2 * 10**9)),
    "ends in CR LF": b"P6\r\n1 1\r\n255\r\nabc",
    "PPM header": b"P6 99999999999999999999 1 255\n",
}


@pytest.mark.parametrize("cause", BAD_IMAGES)
def test_bad_image_is_refused_with_its_cause(srcdrv, tmp_path, cause):
    (tmp_path / "bad").write_bytes(BAD_IMAGES[cause])
    done = srcdrv("columns", "bad", "--chip", "ks0644", status=2)
    assert done.stderr.startswith("srcdrv: bad: ") and cause in done.stderr
    assert not done.stdout


@pytest.mark.parametrize(
    "args,cause",
    [
        (["a.pgm", "--mode", "640x480"], "the image is 2x1, but the mode is 640x480"),
        (["a.pgm", "--line", "1"], "--line: '1' is not a whole number from 0 to 0"),
        (["b.png"], "b.png: No such file"),
        (["."], "Is a directory"),
        (["bars"], "did you mean 'pattern:bars'?"),
        (["pattern:gray"], "did you mean 'pattern:grey'?"),
        (["pattern:grey:256"], "from 0 to 255"),
        (["pattern:bars:1"], "takes no level"),
    ],
)
def test_bad_input_is_refused(srcdrv, tmp_path, args, cause):
    (tmp_path / "a.pgm").write_text("P2 2 1 1 1 0")
    assert cause in srcdrv("columns", *args, "--chip", "ks0644", status=2).stderr


def test_plain_patterns(pixels):
    white, black = (255,) * 3, (0,) * 3
    names = ["white", "yellow", "cyan", "lime", "magenta", "red", "blue", "black"]
    bars = [Image.new("RGB", (1, 1), name).getpixel((0, 0)) for name in names]
    assert pixels("pattern:bars", "--mode", "8x1") == bars
    assert pixels("pattern:ramp") == [(x // 4,) * 3 for x in range(1024)]
    assert pixels("pattern:ramp", "--mode", "2x1") == [black, white]
    assert pixels("pattern:grey", "--mode", "1x1") == [(128,) * 3]
    assert pixels("pattern:grey:7", "--mode", "1x1") == [(7,) * 3]
    assert pixels("pattern:checker", "--mode", "3x2", "--line", 1) == [black, white, black]
    assert pixels("pattern:border", "--mode", "3x3", "--line", 1) == [white, black, white]
    assert pixels("pattern:border", "--mode", "3x3", "--line", 2) == [white] * 3


def test_walking_bit_raises_each_wire_alone(srcdrv):
    rows = srcdrv("bus", "pattern:walking-bit", "--chip", "ks0644").rows()
    seen = {(lane, row[f"lane{lane}"]) for row in rows for lane in range(6)}
    assert seen == {(lane, 1 << bit & 255) for lane in range(6) for bit in range(9)}


WIRINGS = [[], ["--mirror", "yes", "--offset", 7, "--order", "gbr", "--outputs", 384]]


@pytest.mark.parametrize("wiring", WIRINGS)
def test_chip_edges_marks_the_outer_outputs(srcdrv, wiring):
    for row in srcdrv("columns", "pattern:chip-edges", "--chip", "ks0644", *wiring).rows():
        edge = row["output"] <= 3 or row["output"] >= 400
        assert row["code"] == (255 if edge else 0 if row["chip"] % 2 else 64)


@pytest.mark.parametrize("wiring", WIRINGS)
@pytest.mark.parametrize("inversion", ["dot", "column", "2line", "1+2line"])
def test_flicker_lights_one_polarity(srcdrv, wiring, inversion):
    settings = ["--chip", "ks0644", "--mode", "200x4", "--inversion", inversion, *wiring]
    for line in (1, 2):
        rows = srcdrv("columns", "pattern:flicker", "--line", line, *settings).rows()
        assert {(row["polarity"], row["code"]) for row in rows} == {("+", 128), ("-", 0)}
