"""Liquid-crystal displays: seven-segment registers with their codes, units and icons."""

from dataclasses import dataclass, replace
from random import choice, choices, randint, uniform

import cv2
import numpy as np

from core.photos.rows import Pixels
from training import glyphs
from training.paint import (
    DIGIT_HEIGHT,
    Colour,
    Panel,
    box,
    chance,
    clouds,
    colour,
    filled,
    overlap,
    register_digits,
    resized,
    scaled,
    stamp,
)

DIGITS_LIT = "abcdef bc abdeg abcdg bcfg acdfg acdefg abc abcdefg abcdfg"
LETTERS_LIT = "defg adefg abefg def cdeg bcdeg eg adef abcefg bcdef g"
LIT = dict(zip("0123456789tEPLodrCAU-", f"{DIGITS_LIT} {LETTERS_LIT}".split(), strict=True))
VARIANTS = (("6", "cdefg", 0.07), ("7", "abcf", 0.35), ("9", "abcfg", 0.16))
ZONE_LABELS = (
    (
        "1.8.0",
        "1.8.0",
        "2.8.0",
        "2.8.1",
        "2.8.2",
        "1.8.3",
        "1.6.1",
        "1.7.0",
        "T3",
        "T4",
        "T",
        "L1",
        "L2",
        "18",
    ),
    ("T1", "1.8.1"),
    ("T2", "1.8.2"),
)
# A character display's digits: seven rows of five dots, each row a base-32 figure.
DOTTED = (
    "ehjlphe",
    "4c4444e",
    "eh1248v",
    "v2421he",
    "26aiv22",
    "vgu11he",
    "68guhhe",
    "v124888",
    "ehhehhe",
    "ehhf12c",
)
CODES = ("01", "02", "03", "1", "2", "4", "12", "08", "E", "P", "C.1", "tod", "0.9.1", "A", "11", "21")
LEGENDS = ("CUM", "TOTAL", "L1 L2 L3", "OK", "MD", "+A", "+P", "123", "R Y B", "kvarh", "IMP", "SUM", "»")


@dataclass(frozen=True)
class Segments:
    """One style of digit. Sizes are shares of the digit's height."""

    width: float
    pitch: float
    stroke: float
    level_stroke: float  # of the level bars, as a share of the upright ones'
    gap: float
    slant: float
    bevel: float
    variants: dict[str, str]  # the bars of digits that makes light differently
    unevenness: float  # how much fainter a bar may be than the rest
    dotted: bool

    def stencil(self, text: str, height: float) -> Pixels:
        """Draws text in this style of segments.

        It is drawn at twice the size and shrunk; the first digit's middle is half a pitch plus a pad in.
        """
        unit = height * 2
        pad = 0.2
        places = sum(character not in ".:" for character in text)
        stencil = np.zeros((round(unit), round((places * self.pitch + 2 * pad) * unit)), np.uint8)
        shapes, x = self._shapes(), pad + (self.pitch - self.width) / 2
        for character in text:
            lit = {**LIT, ".": ".", ":": ":;", **self.variants}.get(character, "")
            dotted = self.dotted and character.isdigit()
            for shape in self._dots(int(character)) if dotted else (shapes[name] for name in lit):
                corners = np.add(shape, (x, 0)) * unit * 8
                strength = 255 * (1 - uniform(0, self.unevenness))
                cv2.fillConvexPoly(stencil, corners.astype(np.int32), (strength,), 8, 3)
            x += 0 if character in ".:" else self.pitch
        return resized(stencil, stencil.shape[1] / 2, height)

    def _dots(self, digit: int) -> list[Pixels]:
        dot = np.array([(0, 0), (1, 0), (1, 1), (0, 1)]) * (0.85 - self.gap * 4)
        return [
            np.add(dot, (column, row)) * (self.width / 5, 1 / 7)
            for row, figure in enumerate(DOTTED[digit])
            for column in range(5)
            if int(figure, 32) & 16 >> column
        ]

    def _shapes(self) -> dict[str, Pixels]:
        half, gap, tip = self.stroke / 2, self.gap, self.stroke / 2 * self.bevel

        def bar(start: float, end: float, level: float, weight: float = 1.0) -> Pixels:
            start, end = start + gap, end - gap
            along = (start, start + tip, end - tip, end, end - tip, start + tip)
            return np.array([along, level + half * weight * np.array((0, -1, -1, 0, 1, 1))]).T

        left, right, top, bottom = half, self.width - half, half, 1 - half
        shapes = {
            name: bar(left, right, y, self.level_stroke)
            for name, y in (("a", top), ("g", 0.5), ("d", bottom))
        }
        for upper, lower, x in (("f", "e", left), ("b", "c", right)):
            shapes[upper], shapes[lower] = bar(top, 0.5, x)[:, ::-1], bar(0.5, bottom, x)[:, ::-1]
        dot = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * max(half, 0.045)
        for name, y in ((".", 0.95), (":", 0.3), (";", 0.7)):
            shapes[name] = dot + np.array(((self.width - self.pitch) / 2, y))
        return {name: shape + np.outer(0.5 - shape[:, 1], (self.slant, 0)) for name, shape in shapes.items()}


def any_segments() -> Segments:
    width = uniform(0.32, 0.68)
    return Segments(
        width=width,
        pitch=width + uniform(0.08, 0.28),
        stroke=width * uniform(0.09, 0.32),
        level_stroke=choice((1, uniform(0.35, 1.2))),
        gap=choice((-0.03, -0.015, 0, 0.01, 0.02, 0.03)),
        slant=choice((0, uniform(0, 0.2))),
        bevel=uniform(0.3, 1.3),
        variants={digit: bars for digit, bars, share in VARIANTS if chance(share)},
        unevenness=choice((0, 0, uniform(0, 0.5))),
        dotted=chance(0.06),
    )


def _glass_and_ink() -> tuple[Colour, Colour]:
    if chance(0.05):
        return colour(5, 70, 0.9), colour(170, 255, 0.9)
    if chance(0.55):
        glass = colour(70, 215, 0.35, hue=uniform(0.1, 0.55))
    else:
        glass = colour(140, 255, choice((0.6, 1.0)), hue=uniform(0.05, 0.7))
        if chance(0.4):
            least = min(glass)
            glass = (glass[0] - least * (glass[0] == least), glass[1], glass[2] - least * (glass[2] == least))
    if chance(0.15):
        return glass, (glass[0] * uniform(0.1, 0.6), glass[1] * uniform(0.3, 0.7), uniform(0.7, 1) * glass[2])
    return glass, scaled(glass, choice((uniform(0.03, 0.5), uniform(0.1, 0.7))))


def lcd_panel(*, clock: bool = False) -> Panel:
    """Draws an LCD that shows a register, or with `clock` a time of day, which is no reading."""
    style, unit = any_segments(), DIGIT_HEIGHT
    digits = register_digits(choice((3, 4, 5, 5, 5, 6, 6, 6, 7, 7, 8, 8, 9)))
    decimals = min(choice((0, 0, 1, 1, 2, 2, 3)), len(digits) - 1)
    whole, fraction = (
        "".join(map(str, part)) for part in np.split(np.array(digits), [len(digits) - decimals])
    )
    if clock:
        whole = ":".join(f"{randint(0, top):02}" for top in (23, 59, 59)[: randint(2, 3)])
        digits, decimals, fraction = [int(digit) for digit in whole if digit != ":"], 0, ""
    pitch = style.pitch * unit
    small = uniform(0.42, 0.85) if chance(0.3) else 1.0
    left, right = choice((uniform(4, 20), uniform(20, 110))), choice((uniform(4, 20), uniform(20, 60)))
    above, below = (choice((uniform(3, 12), uniform(12, 32))) for _ in range(2))
    point = left + len(digits[: len(digits) - decimals]) * pitch
    end = point + decimals * pitch * small
    marks = np.zeros((round(above + unit + below), round(end + right)), np.uint8)

    add_mark(marks, style.stencil(whole + ("." if decimals else ""), unit), left - 0.2 * unit, above)
    if decimals:
        top = above + unit * (1 - small) * chance(0.85)
        add_mark(marks, style.stencil(fraction, unit * small), point - 0.2 * unit * small, top)
        if small < 0.62 and top > above and chance(0.6):
            add_mark(
                marks, glyphs.word(choice(("kWh", "kW h", "kW")), unit * (0.9 - small)), point + 1, above
            )
        elif chance(0.1):
            box(marks, point, above - 3, end - point + 2, unit + 6, (255, 255, 255), 1)
    if small == 1 and chance(0.3):
        blanks = int(left // pitch)
        ghost = style.stencil("8." * (len(digits) + blanks), unit) * uniform(0.04, 0.24)
        add_mark(marks, ghost.astype(np.uint8), left - blanks * pitch - 0.2 * unit, above)

    middles = [left + (place + 0.5) * pitch for place in range(len(digits) - decimals)]
    middles += [point + (place + 0.5) * pitch * small for place in range(decimals)]
    panel = Panel(marks, "nothing" if clock else "lcd", digits, middles, above + unit / 2, decimals)
    _add_legends(panel, style, left=left, end=end)
    return behind_glass(panel)


def add_mark(marks: Pixels, stencil: Pixels, x: float, y: float) -> None:
    under, over = overlap(marks, stencil, x, y)
    np.maximum(under, over, out=under)


def any_legend(style: Segments, height: float) -> Pixels:
    sort = uniform(0, 1)
    if sort < 0.45:
        return glyphs.word(choice((*LEGENDS, "kWh", "kWh", "kWh", "kW h", "кВт·ч")), height)
    if sort < 0.65:
        return style.stencil(choice(CODES), height)
    if sort < 0.8:
        return 255 - np.pad(glyphs.word(choice("123RYB+"), height * 0.7), 2)
    icon = np.zeros((round(height), round(height * uniform(0.6, 1.5))), np.uint8)
    corners = [(randint(0, icon.shape[1]), randint(0, icon.shape[0])) for _ in range(randint(3, 5))]
    return cv2.fillPoly(icon, [np.array(corners, np.int32)], (255,), cv2.LINE_AA)


def zone_label(text: str, style: Segments, height: float) -> Pixels:
    if text[0] not in "TL":
        roomy = replace(style, pitch=max(style.pitch, style.width + 0.2))
        return roomy.stencil(text, height) if chance(0.75) else glyphs.word(text, height)
    if len(text) == 1 or chance(0.5):
        return glyphs.word(text, height)
    letter = glyphs.word(text[0], height * uniform(0.6, 1)) if chance(0.8) else style.stencil("t", height)
    letter = letter if text[0] == "T" else glyphs.word("L", height)
    digit = style.stencil(text[1], height) if chance(0.7) else glyphs.word(text[1], height * uniform(0.6, 1))
    tallest = max(len(letter), len(digit))
    return np.hstack([np.pad(part, ((tallest - len(part), 0), (0, 1))) for part in (letter, digit)])


def _add_column(marks: Pixels, style: Segments, x: float, top: float, *, leftwards: bool) -> None:
    """Adds units or phase marks, stacked right against the digits."""
    y, size = top + uniform(-4, 8), uniform(9, 18)
    for _ in range(randint(1, 3)):
        if leftwards:
            stencil = glyphs.word(choice(("L1", "L2", "L3", "I1", "I2", "R", "B", "P", "+", "»")), size)
            stencil = 255 - np.pad(stencil, 2) if chance(0.5) else stencil
        else:
            stencil = glyphs.word(choice(("kWh", "kW h", "kW", "k", "h")), size)
            stencil = stencil if chance(0.8) else any_legend(style, min(size, 11))
        add_mark(marks, stencil, x - stencil.shape[1] * leftwards, y)
        y += len(stencil) + uniform(1, 8)


def _add_legends(panel: Panel, style: Segments, *, left: float, end: float) -> None:
    marks, unit = panel.picture, DIGIT_HEIGHT
    top, bottom = panel.level - unit / 2, panel.level + unit / 2
    height, width = marks.shape
    # Free areas around the register: x, y, width, height.
    areas: list[tuple[float, float, float, float]]
    areas = [(2, top, left - uniform(6, 16), unit), (end + 2, top, width - end - 3, unit)]
    areas += [(2, 1, width - 4, top - 3), (2, bottom + 2, width - 4, height - bottom - 3)]
    areas = [area for area in areas if area[2] > 14 and area[3] > 8]
    label_area = (
        choices(areas, [4 if area[1] == top and area[0] == 2 else 1 for area in areas])[0] if areas else None
    )
    for area in areas:
        x, y, room, headroom = area
        size = uniform(8, min(headroom, 23))
        stencils = [any_legend(style, size) for _ in range(choice((0, 1, 1, 2, 3)))]
        if area[1] == top and area[0] > 2 and chance(0.8):
            stencils = [glyphs.word(choice(("kWh", "kW h")), min(size, room / 2.6))]
        if area[1] == top and chance(0.35):
            _add_column(marks, style, x if x > 2 else x + room, top, leftwards=x == 2)
            continue
        if area is label_area and chance(0.5):
            text = choice(ZONE_LABELS[randint(0, 2)])
            stencils.insert(0, zone_label(text, style, max(size, min(11, headroom))))
        for stencil in stencils:
            spare = room - stencil.shape[1]
            if spare < 0:
                continue
            skip, drop = uniform(0, spare) * uniform(0.2, 1), uniform(0, max(0, headroom - len(stencil)))
            add_mark(marks, stencil, x + skip, y + drop)
            x, room = x + skip + stencil.shape[1] + 6, spare - skip - 6


def behind_glass(panel: Panel) -> Panel:
    marks = panel.picture
    height, width = marks.shape
    glass, ink = _glass_and_ink()
    rim = randint(1, 9)
    picture = filled(
        width + 2 * rim, height + 2 * rim, choice((colour(5, 90), colour(60, 255), scaled(glass, 1.4)))
    )
    box(picture, rim, rim, width, height, glass)
    if chance(0.4):
        shadow = np.full((randint(3, 18), width), 255, np.uint8)
        stamp(picture, shadow, rim, rim, (0, 0, 0), uniform(0.1, 0.55))
    if chance(0.35):
        # Segments throw a shadow on the reflector behind them.
        stamp(
            picture,
            cv2.blur(marks, (3, 3)),
            rim + uniform(-3, 3),
            rim + uniform(-1, 3),
            ink,
            uniform(0.1, 0.4),
        )
    if chance(0.3):
        # Seen at an angle, the segments fade towards one side.
        fade = np.clip(1 - np.abs(clouds(width, height, uniform(25, 120))) * uniform(0.1, 0.5), 0.25, 1)
        marks = (marks * fade).astype(np.uint8)
    stamp(picture, marks, rim, rim, ink)
    return replace(
        panel,
        picture=picture,
        middles=[middle + rim for middle in panel.middles],
        level=panel.level + rim,
    )
