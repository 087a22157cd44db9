"""What surrounds a display: the nameplate, the case and the wall."""

import math
from functools import cache
from random import choice, randint, uniform

import cv2
import numpy as np

from core.photos.rows import Pixels
from training import glyphs
from training.paint import (
    Colour,
    Panel,
    box,
    chance,
    clouds,
    colour,
    filled,
    grain,
    ink_for,
    paste,
    red,
    resized,
    scaled,
    stamp,
)

WALL_SIDE = 320


def plate_colour() -> Colour:
    return choice(
        (colour(150, 255), colour(150, 255), colour(100, 240, 0.35), colour(5, 80), colour(40, 220, 0.9))
    )


def _barcode(height: float) -> Pixels:
    bars = (grain(randint(40, 110), 1)[:, :, 0] > 0).astype(np.uint8) * 255
    return resized(bars, bars.shape[1] * uniform(1.2, 3), height)


def _add_fitting(picture: Pixels, x: int, y: int, ink: Colour) -> None:
    """Draws one of the things on a meter that are not text: lamps, screws, slots, terminals, scales."""
    sort, size = randint(0, 6), randint(5, 26)
    if sort == 0:
        cv2.circle(picture, (x, y), size, colour(0, 255, 1.0), -1, cv2.LINE_AA)
        cv2.circle(picture, (x, y), size + randint(0, 5), ink, randint(1, 3), cv2.LINE_AA)
    elif sort == 1:
        box(
            picture,
            x,
            y,
            uniform(20, 300),
            uniform(4, 70),
            choice((ink, colour(0, 255, 0.7))),
            choice((-1, 1, 2)),
        )
    elif sort == 2:
        stamp(picture, _barcode(uniform(12, 50)), x, y, ink)
    elif sort == 3:
        pitch, tone, rounded = size * uniform(1.3, 2.6), colour(0, 255, 0.4), chance(0.5)
        if chance(0.5):
            box(picture, x - size, y - size, pitch * 7, size * 3, colour(0, 70))
        for place in range(randint(3, 8)):
            if rounded:
                cv2.circle(picture, (round(x + place * pitch), y), size * 2 // 3, tone, choice((-1, 3)))
            else:
                box(picture, x + place * pitch, y, size * 0.8, size * 1.5, tone)
    elif sort == 4:
        box(picture, x - 200, y, uniform(200, 600), uniform(0, 3), ink)
    elif sort == 5:
        stamp(picture, glyphs.handwriting(uniform(20, 60)), x, y, colour(0, 140, 0.9), uniform(0.4, 1))
    else:
        text, paper = glyphs.phrase(uniform(14, 40)), choice((colour(180, 255, 0.5), colour(0, 120, 0.9)))
        box(picture, x - 8, y - 8, text.shape[1] + 16, len(text) + 16, paper)
        stamp(picture, text, x, y, ink_for(paper))


def nameplate(width: int, height: int, paper: Colour) -> Pixels:
    picture, ink = filled(width, height, paper), ink_for(paper)
    y, busy = uniform(-10, 20), uniform(0.3, 1)
    while y < height:
        size = choice((uniform(8, 16), uniform(10, 24), uniform(12, 38)))
        x = uniform(-30, width / 2)
        while x < width and chance(busy):
            text = glyphs.phrase(size)
            stamp(picture, text, x, y, ink)
            x += text.shape[1] + uniform(20, 200)
        y += size * uniform(1.2, 2.2)
    for _ in range(randint(0, 2 + width * height // 22000)):
        _add_fitting(picture, randint(-40, width), randint(0, height), ink)
    return picture


def _add_neighbour(plate: Pixels, x: float, level: float, ink: Colour) -> None:
    """Draws a slot, pointer, screw or lamp in line with the digits, which is not one more of them."""
    sort, width, height = randint(0, 3), uniform(4, 20), uniform(20, 50)
    x, tone = x + uniform(0, 22 - width), choice((ink, red(), colour(0, 255, 0.6)))
    if sort == 0:
        box(plate, x, level - height / 2, width, height, tone)
        box(plate, x + width / 3, level - height / 3, width / 3, height / 1.5, colour(0, 255, 0.5))
    elif sort == 1:
        box(plate, x - 8, level - 1, uniform(12, 30), uniform(1, 4), tone)
    elif sort == 2:
        middle = (round(x + width / 2), round(level + uniform(-8, 8)))
        cv2.circle(plate, middle, round(width / 2 + 3), tone, choice((-1, 2, 3)), cv2.LINE_AA)
    else:
        box(plate, x - 6, level - height / 2, width + 6, height, tone, choice((-1, 2, 4)))


def mount(plate: Pixels, panel: Panel, corner: complex, paper: Colour) -> None:
    """Sets the panel into the plate, with the captions that stand right beside a counter."""
    height, width = panel.picture.shape[:2]
    x, y, ink, clear = corner.real, corner.imag, ink_for(paper), uniform(0, 22)
    box(plate, x - clear * 2, y - clear, width + 4 * clear, height + 2 * clear, paper)
    if chance(0.55):
        unit = glyphs.word(choice(("kWh", "kWh", "kW·h", "KWH", "кВт·ч")), uniform(14, 34))
        box(plate, x + width, y, unit.shape[1] + 16, height, paper)
        stamp(plate, unit, x + width + uniform(1, 14), y + (height - len(unit)) * uniform(0.2, 0.9), ink)
    if panel.kind == "print" and chance(0.6):
        prefix = glyphs.word(choice(("No.", "Nr", "S/N", "N°", "SL NO", "A")), uniform(18, 32))
        stamp(plate, prefix, x - prefix.shape[1], y + (height - len(prefix)) / 2, ink)
    if panel.kind == "print" and chance(0.4):
        stamp(plate, resized(_barcode(30), width, 30), x, choice((y - 30, y + height)), ink)
    if panel.kind == "drum" and chance(0.5):
        size = uniform(7, 14)
        level = choice((y - size - 2, y + height + 2))
        box(plate, x, level - 2, width, size + 4, paper)
        for place, middle in enumerate(panel.middles):
            power = len(panel.middles) - panel.decimals - place - 1
            weight = glyphs.word(str(10**power), size)
            weight = resized(weight, min(weight.shape[1], width / len(panel.middles) - 4), size)
            stamp(plate, weight, x + middle - weight.shape[1] / 2, level, ink)
    if chance(0.25):
        _add_neighbour(plate, choice((x + width, x + width, x - 26)), y + panel.level, ink)
    paste(plate, panel.picture, x, y)
    if chance(0.06):
        # A flat's number, written on the cover.
        scrawl = glyphs.handwriting(uniform(25, 55))
        beside = choice((x - scrawl.shape[1] - uniform(0, 15), x + width + uniform(0, 15)))
        stamp(plate, scrawl, beside, y + uniform(-20, 15), colour(0, 140, 0.9), uniform(0.5, 1))


def encase(plate: Pixels) -> Pixels:
    """Draws the edges of the cover over the plate's margin."""
    height, width = plate.shape[:2]
    tone = colour(0, 255, 0.2)
    for inset in range(0, randint(1, 22), 4):
        box(plate, inset, inset, width - 2 * inset, height - 2 * inset, scaled(tone, uniform(0.5, 1.3)), 5)
    return plate


def _wall() -> Pixels:
    side = WALL_SIDE
    picture = filled(side, side, colour(20, 255, 0.5))
    for _ in range(choice((2, 8, 30, 150, 600))):
        tone = colour(0, 255, choice((0.2, 0.2, 0.8)))
        x, y, size, sort = randint(0, side), randint(0, side), round(3 / uniform(0.02, 1)), randint(0, 4)
        if sort == 0:
            cv2.ellipse(
                picture, (x, y), (size, randint(1, size)), uniform(0, 180), 0, 360, tone, -1, cv2.LINE_AA
            )
        elif sort == 1:
            box(picture, x, y, size * uniform(0.2, 4), size * uniform(0.2, 4), tone, choice((-1, -1, 1, 2)))
        elif sort == 2:
            start = uniform(0, 360)
            axes = (size * 5, randint(1, size * 5))
            cv2.ellipse(picture, (x, y), axes, 0, start, start + 120, tone, randint(1, 6), cv2.LINE_AA)
        elif sort == 3:
            angle = choice((0, math.pi / 2, uniform(0, math.pi)))
            end = (round(x + size * 9 * math.cos(angle)), round(y + size * 9 * math.sin(angle)))
            cv2.line(picture, (x, y), end, tone, randint(1, 4), cv2.LINE_AA)
        elif chance(0.15):
            _add_fitting(picture, x, y, tone)
    texture = sum(clouds(side, side, size) * uniform(0, 1) ** 2 * 22 for size in (2, 5, 14, 50))
    return np.asarray(np.clip(picture + np.asarray(texture)[:, :, None], 0, 255), np.uint8)


@cache
def _walls() -> list[Pixels]:
    return [_wall() for _ in range(700)]


def wall(width: int, height: int) -> Pixels:
    x, y = randint(0, WALL_SIDE - width), randint(0, WALL_SIDE - height)
    return choice(_walls())[y : y + height, x : x + width, :: choice((1, -1))].copy()
