# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Turns each kind of output into named items, so that two releases can be compared.

An item of the older output must be in the newer one, with the same value. The newer one may have
more items: keys, warnings, columns, rules, properties or wires.
"""

import hashlib
import io
import json
import re
from collections import defaultdict

from PIL import Image


def keys(text):
    """key=value lines, in comments too. Warnings share a line, and each is an item of its own."""
    items = {}
    for key, value in re.findall(r"^(?:# )?([\w-]+)=(.*)", text, re.M):
        if key == "warning":
            items |= {f"warning={part}": "present" for part in value.split("; ")}
        else:
            items[key] = value
    return items


def names(text):
    """Only the keys, for the results of a numerical search."""
    return dict.fromkeys(keys(text), "present")


def cells(text, row_name):
    header, *rows = (line.split(",") for line in text.splitlines())
    return {
        f"{row_name(number, row)}.{column}": value
        for number, row in enumerate(rows)
        for column, value in zip(header, row, strict=True)
    }


def table(text):
    """CSV whose rows are fixed. Scripts use cut, so a new column must come last."""
    header, *rows = text.splitlines()
    places = {f"column {place}": name for place, name in enumerate(header.split(","), 1)}
    return cells(text, lambda number, _: number) | places | {"rows": str(len(rows))}


def listing(text):
    """CSV that may gain rows, each named by its first cell."""
    return cells(text, lambda _, row: row[0])


def json_report(text):
    """Every value but "detail", which is prose. Rules are known by name, not by position."""

    def walk(path, value):
        if isinstance(value, list):
            value = {
                item.get("rule", place) if isinstance(item, dict) else place: item
                for place, item in enumerate(value)
            }
        if isinstance(value, dict):
            yield path, "present"
            for key in value.keys() - {"detail"}:
                yield from walk(f"{path}.{key}", value[key])
        else:
            yield path, json.dumps(value)

    return dict(walk("", json.loads(text)))


def verdicts(text):
    """The text report of "check": each rule's verdict, and the first word of the last line."""
    rows = re.findall(r"^([a-zA-Z]+) {2,}\S+ +([a-z-]+)", text, re.M)
    return {rule: verdict for verdict, rule in rows} | {"result": text.splitlines()[-1].split()[0]}


def devicetree(text):
    """Each node with its label, and each property, by path."""
    items, path = {}, []
    text = re.sub(r"/\*.*?\*/", "", text, flags=re.S).replace("&{/}", "root")
    for words, end in re.findall(r"([^{};]*)([{};])", text):
        words = " ".join(words.split())
        if end == "{":
            path.append(words)
        elif end == "}":
            path.pop()
        elif words:
            name, _, value = words.partition(" = ")
            items["/".join([*path, name])] = value or "present"
    return items


def digest(lines):
    return f"{len(lines)} with digest {hashlib.sha256(repr(lines).encode()).hexdigest()[:12]}"


def waveforms(text):
    """The time unit, and for each wire its changes."""
    header, body = text.split("$enddefinitions")
    wires = dict(re.findall(r"\$var \S+ 1 (\S+) (\S+)", header))
    changes, time = defaultdict(list), None
    for word in body.split():
        if word[0] == "#":
            time = word
        elif word[0] in "01xz":
            changes[word[1:]].append((time, word[0]))
    unit = re.search(r"\$timescale(.*?)\$end", header, re.S)[1].strip()
    return {name: digest(changes[code]) for code, name in wires.items()} | {"$timescale": unit}


def memory(text):
    """The words of a file for $readmemh."""
    return {"words": digest(re.sub("//.*", "", text).split())}


def labelled_picture(data):
    """The format and size of a picture with text, whose pixels depend on the fonts."""
    image = Image.open(io.BytesIO(data))
    return {"format": image.format, "size": f"{image.width}x{image.height}"}


def picture(data):
    """The pixels too, however they are compressed."""
    pixels = Image.open(io.BytesIO(data)).convert("RGB").getdata()
    return labelled_picture(data) | {"pixels": digest(list(pixels))}


def ports(text):
    """The direction and width of each port of a controller's top module."""
    head = re.search(r"^module srcdrv_tcon \((.*?)\);", text, re.S | re.M)[1]
    found = re.findall(r"(input|output) wire (?:\[(\d+):0\] )?(\w+)", head)
    return {name: f"{direction} of {int(top or 0) + 1}" for direction, top, name in found}


# The first suffix that matches counts. Pictures are given as bytes, and the rest as text.
PICTURE_SUFFIXES = (".png", ".ppm", ".bmp")
BY_SUFFIX = {
    "hex.v": memory,
    "hex.csv": memory,
    "labelled.png": labelled_picture,
    "png": picture,
    "ppm": picture,
    "bmp": picture,
    "conf": keys,
    "keys": keys,
    "names": names,
    "csv": table,
    "list": listing,
    "json": json_report,
    "verdicts": verdicts,
    "dtso": devicetree,
    "vcd": waveforms,
    "hex": memory,
}


def differences(name, old_text, new_text):
    """{item: (old value, new value or None)} for what a file of this name lost or changed."""
    plain_name = name.removesuffix(".gz")
    parse = next(BY_SUFFIX[suffix] for suffix in BY_SUFFIX if plain_name.endswith(f".{suffix}"))
    old, new = parse(old_text), parse(new_text)
    assert old, f"nothing in {name} would be compared"
    return {item: (value, new.get(item)) for item, value in old.items() if new.get(item) != value}
