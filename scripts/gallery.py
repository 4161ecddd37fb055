# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""gallery.py SRCDRV FILE.png: draw one test card as each mistake of the manual's table shows it.

Run it with the Python of `scripts/venv.sh tests`, which has Pillow.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

WIDTH, HEIGHT = 256, 144
ACROSS, GAP, CAPTION = 4, 10, 48
GLASS = ["--chip", "ks0644", "--vcc", "3.3", "--gate", "nv1047"]
GLASS += ["--mode", f"20 {WIDTH} 300 340 600 {HEIGHT} 150 152 170"]
# Each symptom, and the options that bring it about.
MISTAKES = {
    "Right": "",
    "Mirrored": "--controller mirror=yes",
    "Pairs of pixels swapped": "--mirror yes --controller mirror=no --controller shift=right",
    "Shifted sideways": "--controller start-delay=9",
    "Shifted, colours rotated": "--controller offset=40",
    "Upside down": "--controller scan=reverse",
    "Shifted up or down": "--controller gate-offset=12",
    "A ghost of the line below": "--inversion column --row-delay 12us --controller row-delay=1us",
    "Red and blue swapped": "--controller order=bgr",
    "A negative": "--controller glass=normally-black",
    "Grain, and flicker": "--vcom 5.8",
    "Fading towards the bottom": "--load-ohms 150k --load-pf 200",
}


def test_card() -> Image.Image:
    card = Image.new("RGB", (WIDTH, HEIGHT), "#707070")
    draw = ImageDraw.Draw(card)
    for i, colour in enumerate(["red", "lime", "blue", "white"]):
        draw.rectangle((12 + 58 * i, 54, 69 + 58 * i, 82), colour)
    for x in range(12, WIDTH - 12):
        draw.line((x, 88, x, 106), (x, x, x))
    for step in range(0, 24, 4):
        draw.line((12, 112 + step, 120, 112 + step), "white")
    for step in range(0, 110, 5):
        draw.line((134 + step, 112, 137 + step, 132), "black")
    draw.text((12, 4), "Top left", "white", ImageFont.load_default(40))
    draw.rectangle((0, 0, WIDTH - 1, HEIGHT - 1), outline="yellow", width=2)
    return card


def caption(options: str) -> str:
    """A line for the glass's settings, and one for the controller's."""
    glass, *controller = (part.strip() for part in options.split("--controller"))
    lines = [glass] if glass else []
    if controller:
        lines.append(" ".join(["controller", *controller]))
    return "\n".join(lines)


def main(srcdrv: str, output: str) -> None:
    down = -(-len(MISTAKES) // ACROSS)
    size = (ACROSS * (WIDTH + GAP) + GAP, down * (HEIGHT + CAPTION + GAP) + GAP)
    sheet = Image.new("RGB", size, "white")
    draw = ImageDraw.Draw(sheet)
    with tempfile.TemporaryDirectory() as folder:
        card, seen = Path(folder, "card.png"), Path(folder, "seen.png")
        test_card().save(card)
        for i, (symptom, options) in enumerate(MISTAKES.items()):
            command = [srcdrv, "render", str(card), *GLASS, *options.split(), "--bare"]
            subprocess.run([*command, "-o", str(seen)], check=True)
            x = GAP + i % ACROSS * (WIDTH + GAP)
            y = GAP + i // ACROSS * (HEIGHT + CAPTION + GAP)
            with Image.open(seen) as picture:
                sheet.paste(picture, (x, y))
            draw.text((x, y + HEIGHT + 2), symptom, "black", ImageFont.load_default(15))
            draw.text((x, y + HEIGHT + 20), caption(options), "#555555", ImageFont.load_default(11))
    sheet.save(output, optimize=True)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
