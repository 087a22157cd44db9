"""Stencils of words and digits: from Debian's fonts, and drawn as the strokes of engraved wheels."""

import math
from functools import cache
from pathlib import Path
from random import choice, choices, randint, uniform

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from core.photos.rows import Pixels
from training.paint import chance, resized

FONT_FOLDER = Path("/usr/share/fonts")
FAMILIES = (
    *("DejaVuSans*", "LiberationSans*", "LiberationMono*", "LiberationSerif-[RB]*", "NimbusSans*"),
    *("URWGothic*", "C059-[RB]*", "Roboto-[RMB]*", "RobotoCondensed*", "LeagueSpartan*", "routed-gothic*"),
    *("OSP-DIN*", "B612*", "osifont*", "OCRB.*", "OpenSans-*", "Lato-[RBM]*", "Jura*", "Play-*"),
)
WORDS = (
    *("kWh", "kW h", "kW·h", "230V", "220 V", "3x230/400V", "50Hz", "5(60)A", "10-40A", "imp/kWh", "1600"),
    *("No.", "Nr", "S/N", "Type", "CL 1", "IEC 62053-21", "METER", "SINGLE PHASE", "Static Energy Meter"),
    *("rev/kWh", "Made in", "KILOWATT HOURS", "2 WIRE", "CE", "M16", "600 r/kWh", "Property of"),
)
Point = tuple[float, float]


@cache
def _families() -> list[list[ImageFont.FreeTypeFont]]:
    files = sorted(path for path in FONT_FOLDER.rglob("*") if path.suffix in (".ttf", ".otf"))
    slanted = ("ital", "obli")
    upright = [path for path in files if not any(word in path.name.lower() for word in slanted)]
    families = []
    for pattern in FAMILIES:
        paths = [path for path in upright if path.match(pattern)]
        if not paths:
            raise SystemExit(f"No font matches {pattern}: install the packages in training/requirements.txt")
        families.append(
            [ImageFont.truetype(path, 48, layout_engine=ImageFont.Layout.BASIC) for path in paths]
        )
    return families


def any_font() -> ImageFont.FreeTypeFont:
    return choice(choice(_families()))


def lettering(text: str, font: ImageFont.FreeTypeFont) -> Pixels:
    left, top, right, bottom = font.getbbox(text)
    stencil = Image.new("L", (int(right - left) + 1, int(bottom - top) + 1))
    ImageDraw.Draw(stencil).text((-left, -top), text, font=font, fill=255)
    return _trimmed(np.asarray(stencil))


def _trimmed(stencil: Pixels) -> Pixels:
    x, y, width, height = cv2.boundingRect(stencil)
    return stencil[y : y + height, x : x + width] if width else stencil


def sized(stencil: Pixels, height: float, stretch: float = 1.0) -> Pixels:
    return resized(stencil, stencil.shape[1] * height / stencil.shape[0] * stretch, height)


@cache
def _word_in_fonts(text: str) -> list[Pixels]:
    return [lettering(text, any_font()) for _ in range(40)]


def word(text: str, height: float) -> Pixels:
    return sized(choice(_word_in_fonts(text)), height, uniform(0.75, 1.15))


def _made_up_word() -> str:
    if chance(0.45):
        return choice(WORDS)
    letters = "ABCDEFGHIJKLMNOPRSTUVWXYZ"
    alphabet = choice(("0123456789", "0123456789", letters, letters.lower(), letters + "0123456789-/."))
    return "".join(choices(alphabet, k=randint(2, 9)))


@cache
def _phrases() -> list[Pixels]:
    texts = (" ".join(_made_up_word() for _ in range(choice((1, 1, 2, 3, 4)))) for _ in range(2000))
    return [sized(lettering(text, any_font()), 26) for text in texts]


def phrase(height: float) -> Pixels:
    return sized(choice(_phrases()), height, uniform(0.75, 1.2))


@cache
def _names() -> list[Pixels]:
    texts = ("".join(choices("aabcdeeefghiklmnnooprrssttuuvwy", k=randint(4, 9))) for _ in range(600))
    return [lettering(choice((text, text.title(), text.upper(), text.upper())), any_font()) for text in texts]


def name(height: float) -> Pixels:
    return sized(choice(_names()), height, uniform(0.7, 1.2))


@cache
def _digit_sets() -> tuple[list[list[Pixels]], list[list[Pixels]]]:
    printed = [
        [lettering(str(digit), font) for digit in range(10)] for font in (any_font() for _ in range(250))
    ]
    return printed, [_engraved_digits() for _ in range(2500)]


def digit_set(height: float, width: float, *, engraved: bool) -> list[Pixels]:
    """Returns the ten digits in one style, with a zero of the given size."""
    digits = choice(_digit_sets()[engraved])
    return [resized(digit, digit.shape[1] * width / digits[0].shape[1], height) for digit in digits]


def _engraved_digits() -> list[Pixels]:
    thickness = randint(3, 12)
    # A broad nib: upright strokes heavier than level ones, or seldom the other way.
    nib = choice(((1, 1), (1, 1), (1, randint(2, 14 - thickness)), (randint(1, 3), 1)))
    stencils = []
    for strokes in _digit_strokes(squareness=uniform(0.3, 1.05), waist=uniform(0.42, 0.52)):
        stencil = np.zeros((84, 60), np.uint8)
        lines = [((np.array(stroke) * (34, 60) + 12) * 16).astype(np.int32) for stroke in strokes]
        cv2.polylines(stencil, lines, False, (255,), thickness, cv2.LINE_AA, 4)
        stencils.append(sized(_trimmed(cv2.dilate(stencil, np.ones(nib, np.uint8))), 44))
    return stencils


def _digit_strokes(*, squareness: float, waist: float) -> list[list[list[Point]]]:
    def arc(top: float, bottom: float, start: int, end: int, half_width: float = 0.5) -> list[Point]:
        """Returns part of a rounded box, in degrees clockwise from its right side."""
        angles = np.radians(np.linspace(start, end, 40))
        across, down = (
            np.sign(wave) * np.abs(wave) ** squareness for wave in (np.cos(angles), np.sin(angles))
        )
        return list(zip(0.5 + half_width * across, top + (bottom - top) * (1 + down) / 2, strict=True))

    belly, bar, stem = uniform(0.36, 0.46), uniform(0.65, 0.78), uniform(0.7, 0.8)
    hooked = [(0.0, 0.7), *arc(0, uniform(0.5, 0.9), 180, randint(275, 345))]
    swept = [(0.0, 0.7), (0.06, 0.42), (0.25, 0.18), (0.5, 0.05), (uniform(0.65, 0.85), 0.0)]
    tail = choice((hooked, hooked, [(0.03, 0.62), (uniform(0.5, 0.7), 0.0)], swept))
    flag = [(uniform(0.1, 0.3), uniform(0.1, 0.28)), (0.55, 0.0), (0.55, 1.0)]
    one = choice(([[(0.5, 0.0), (0.5, 1.0)]], [flag], [flag], [flag], [flag, [(0.15, 1.0), (0.95, 1.0)]]))
    two = [[*arc(0, 0.52, randint(180, 210), randint(375, 400)), (0, uniform(0.88, 1)), (0, 1), (1, 1)]]
    lower_bowl = arc(waist, 1, -95, randint(135, 180))
    round_three = [arc(0, waist, randint(180, 225), 455, 0.46), lower_bowl]
    flat_three = [[(0.05, 0), (0.95, 0), (0.42, waist)], lower_bowl]
    closed_four = [[(stem, 1), (stem, 0), (0, bar), (1.05, bar)]]
    open_four = [[(uniform(0.1, 0.55), 0), (0, bar), (1.05, bar)], [(stem, uniform(0.25, 0.5)), (stem, 1)]]
    five = [[(0.92, 0), (0.1, 0), (0.05, belly + 0.06), *arc(belly, 1, -125, randint(130, 170))]]
    six = [arc(belly, 1, 0, 360), tail]
    foot = uniform(0.15, 0.5)
    bend = choice(([], [(foot + 0.3, 0.35), (foot + 0.08, 0.7)]))
    seven = [[(0, choice((0, 0, 0.15))), (0, 0), (1, 0), *bend, (foot, 1)]]
    eight = [arc(0, waist, 0, 360, uniform(0.4, 0.5)), arc(waist, 1, 0, 360)]
    nine = [[(1 - x, 1 - y) for x, y in stroke] for stroke in six]
    three, four = choice((round_three, round_three, flat_three)), choice((closed_four, open_four))
    return [[arc(0, 1, 0, 360)], one, two, three, four, five, six, seven, eight, nine]


def handwriting(height: float) -> Pixels:
    digits = digit_set(height, height * uniform(0.4, 0.8), engraved=True)
    stencil = np.hstack([np.pad(choice(digits), ((8, 8), (3, 3))) for _ in range(randint(2, 5))])
    grid: Pixels = np.indices(stencil.shape, np.float32)
    rows, columns = grid
    wobble = height * 0.12 * np.sin(columns / uniform(5, 15) + uniform(0, math.tau))
    return cv2.remap(
        stencil, columns + (rows - height / 2) * uniform(0, 0.4), rows + wobble, cv2.INTER_LINEAR
    )
