"""Drum counters, drawn or composed of photographed wheels, and the printed numbers that resemble them."""

import csv
import tarfile
from collections import defaultdict
from pathlib import Path
from random import choice, choices, gauss, randint, uniform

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
    colour,
    filled,
    ink_for,
    paste,
    red,
    register_digits,
    resized,
    scaled,
    stamp,
)

# Photographs of one make's wheels, by position in tenths of a digit.
Wheels = dict[int, list[Pixels]]


def load_wheels(archive: Path) -> list[Wheels]:
    with tarfile.open(archive) as packed:
        files = {
            Path(entry.name).name: file.read() for entry in packed if (file := packed.extractfile(entry))
        }
    makes: dict[str, Wheels] = defaultdict(lambda: defaultdict(list))
    for line in csv.DictReader(files["labels.csv"].decode().splitlines()):
        crop = cv2.imdecode(np.frombuffer(files[line["file"]], np.uint8), cv2.IMREAD_COLOR_RGB)
        if crop is not None and "lcd" not in line["group"]:
            position = round(float(line["value"]) * 10) % 100
            makes[line["group"]][position].append(resized(crop, 32, 54))
    return [dict(make) for make in makes.values() if all(_near(make, digit) for digit in range(10))]


def _near(wheels: Wheels, position: float) -> list[Pixels]:
    return [crop for step in (-1, 0, 1) for crop in wheels.get((round(position * 10) + step) % 100, [])]


def _wheel_positions(decimals: int) -> tuple[list[int], list[float]]:
    """The digits shown and where each wheel stands: a wheel moves while its right neighbour passes 9."""
    digits = register_digits(choice((4, 4, 5, 5, 5, 5, 5, 6, 6, 7)) + decimals)
    if chance(0.12):
        nines = choice((1, 1, 1, 2, 3))
        digits[-nines:] = [9] * nines
    turn = uniform(0, 0.88) if chance(0.75 if decimals else 0.4) else 0.0
    play = uniform(0, 0.11)
    positions = []
    for digit in reversed(digits):
        positions.append(digit + turn + (0 if turn else gauss(0, play)))
        turn = turn if digit == 9 else 0.0
    return digits, positions[::-1]


def _drawn_wheel(
    stencils: list[Pixels], position: float, size: tuple[int, int], step: float, tones: tuple[Colour, Colour]
) -> Pixels:
    width, height = size
    wheel = filled(width, height, tones[0])
    for digit in range(round(position) - 1, round(position) + 2):
        stencil = stencils[digit % 10]
        y = (height - len(stencil)) / 2 + (digit - position) * step
        stamp(wheel, stencil, (width - stencil.shape[1]) / 2, y, tones[1])
    return wheel


def _drawn_wheels(positions: list[float], decimals: int) -> tuple[list[Pixels], float]:
    """The wheels, and the level of their digits."""
    digit_width = DIGIT_HEIGHT * uniform(0.42, 0.78)
    stencils = glyphs.digit_set(DIGIT_HEIGHT, digit_width, engraved=chance(0.5))
    width, height = round(digit_width * uniform(1.15, 1.9)), round(DIGIT_HEIGHT * uniform(1.08, 2.2))
    step = DIGIT_HEIGHT * uniform(1.15, 1.6) * choice((1, 1, 1, -1))
    dark, light = colour(0, 75, 0.3), colour(150, 255, 0.25)
    tones = (dark, light) if chance(0.75) else (light, dark)
    fraction_tones = choice(
        ((red(), light), (red(), light), (light, red()), (dark, red()), tones, tones, tones[::-1])
    )
    from_middle = np.abs(np.linspace(-1, 1, height) + uniform(-0.3, 0.3))
    curvature = np.clip(1 - uniform(0, 0.6) * from_middle**2, 0.1, 1).astype(np.float32)[:, None, None]
    shrink = uniform(0.6, 0.9) if decimals and chance(0.15) else 1.0
    small = [glyphs.sized(stencil, DIGIT_HEIGHT * shrink) for stencil in stencils]
    # Seen from above or below, all the digits sit off the middle of their windows.
    hidden = randint(0, (height - DIGIT_HEIGHT) // 2 + 3) if chance(0.45) else 0
    top = choice((0, hidden))
    wheels = []
    for place, position in enumerate(positions):
        fraction = place >= len(positions) - decimals
        own, digits, apart = (fraction_tones, small, step * shrink) if fraction else (tones, stencils, step)
        wheel = _drawn_wheel(digits, position, (width, height), apart, own)
        if place == len(positions) - 1 and chance(0.5):
            wheel = np.hstack([wheel, filled(randint(2, 7), height, own[0])])
            for y in np.arange(uniform(0, 4), height, uniform(3.5, 6)):
                box(wheel, wheel.shape[1] - choice((5, 5, 5, 8)), y, 8, 0.7, own[1])
        wheel = (wheel * (curvature * uniform(0.85, 1))).astype(np.uint8)
        wheels.append(wheel[top : top + height - hidden])
    return wheels, height / 2 - top


def _photographed_wheels(make: Wheels, digits: list[int], positions: list[float]) -> list[Pixels]:
    width, trim, negative, grey = randint(24, 38), randint(0, 7), chance(0.2), chance(0.4)
    wheels = []
    for digit, position in zip(digits, positions, strict=True):
        crop = choice(_near(make, min(position, digit + 0.7)) or _near(make, digit))
        crop = resized(crop[trim : 54 - trim], width, 54 - 2 * trim)
        if grey or negative:
            crop = cv2.cvtColor(crop[:, :, 1], cv2.COLOR_GRAY2RGB)
        wheels.append(255 - crop if negative else crop)
    if chance(0.6):
        wheels = [cv2.normalize(wheel, wheel.copy(), 20, 230, cv2.NORM_MINMAX) for wheel in wheels]
    return wheels


def _in_oval(wheel: Pixels, frame: Colour) -> Pixels:
    height, width = wheel.shape[:2]
    cover = np.full((height, width), 255, np.uint8)
    cv2.ellipse(cover, ((width / 2, height / 2), (width * 1.1, height * 1.1), 0), (0,), -1, cv2.LINE_AA)
    stamp(wheel, cover, 0, 0, frame)
    return wheel


def _add_glints(picture: Pixels, joints: list[float], top: int, height: int) -> None:
    """Light caught by the wheels' rims and by the teeth between them."""
    tone, y, length = colour(70, 255), top + uniform(0, height * 0.6), uniform(2, height * 0.6)
    for x in joints:
        for _ in range(randint(0, 3)):
            size = choice(((uniform(0, 1.5), length), (uniform(1, 5), uniform(0, 2))))
            box(picture, x + uniform(-4, 2), y + uniform(-5, 8), *size, scaled(tone, uniform(0.5, 1)))


def drum_panel(makes: list[Wheels], plate: Colour) -> Panel:
    decimals = choices((0, 1, 2, 3), (32, 54, 11, 3))[0]
    digits, positions = _wheel_positions(decimals)
    photographed = chance(0.28)
    if photographed:
        wheels = _photographed_wheels(choices(makes, [len(make) for make in makes])[0], digits, positions)
        level = len(wheels[0]) / 2
    else:
        wheels, level = _drawn_wheels(positions, decimals)
    height, width = wheels[0].shape[:2]
    gap = choice((uniform(0, 5), uniform(2, 12), uniform(5, 26)))
    side, rim, apart = uniform(3, 16), randint(2, 16), choice((0, 0, uniform(0, 12)))
    whole = len(digits) - decimals
    lefts = [side + place * (width + gap) + apart * (place >= whole) for place in range(len(digits))]
    frame = choice((plate, plate, colour(0, 60), colour(0, 60), colour(40, 240)))
    picture = filled(round(lefts[-1] + wheels[-1].shape[1] + side), height + 2 * rim, frame)
    if decimals and chance(0.9 if photographed else 0.5):
        start, inset = lefts[whole] - gap / 2, uniform(0, rim - 2)
        tone = red() if chance(0.8) else ink_for(frame)
        box(
            picture,
            start,
            inset,
            picture.shape[1] - start - 2,
            len(picture) - 2 * inset - 1,
            tone,
            choice((-1, -1, 2)),
        )
    if chance(0.4):
        # One long window, through which the gears between the wheels show.
        between = choice(
            (colour(0, 50), colour(30, 150), scaled(tuple(wheels[0][height // 2, 0] * 1.0), 0.9))
        )
        box(picture, side - 2, rim, lefts[whole - 1] + width - side + 4, height - 1, between)
    outline, oval = choice((None, None, colour(0, 255))), chance(0.06)
    for left, wheel in zip(lefts, wheels, strict=True):
        paste(picture, _in_oval(wheel, frame) if oval else wheel, left, rim)
        if outline:
            box(picture, left - 1, rim - 1, wheel.shape[1] + 1, height + 1, outline, 1)
    if chance(0.3):
        _add_glints(picture, [left - gap / 2 for left in lefts[1:]], rim, height)
    if chance(0.4):
        shadow = np.full((randint(3, height // 2), round(lefts[-1] + width - side)), 255, np.uint8)
        stamp(
            picture,
            shadow,
            side,
            choice((rim, rim, rim + height - len(shadow))),
            (0, 0, 0),
            uniform(0.2, 0.7),
        )
    if decimals and chance(0.35):
        box(
            picture,
            lefts[whole] - (gap + apart) / 2 - 2,
            rim + height * uniform(0.7, 1),
            3,
            randint(3, 8),
            ink_for(frame),
        )
    if chance(0.25):
        box(picture, 0, 0, picture.shape[1] - 1, len(picture) - 1, colour(0, 255), randint(1, 4))
    return Panel(picture, "drum", digits, [left + width / 2 for left in lefts], rim + level, decimals)


def slotted_panel(plate: Colour) -> Panel:
    """Terminals, vents, switches or a word: a row of like things, with no digit among them."""
    count, width = randint(4, 9), randint(8, 30)
    pitch, rim, sort = width + randint(2, 22), randint(3, 16), randint(0, 3)
    picture = filled(pitch * count + 16, DIGIT_HEIGHT + 2 * rim, choice((plate, colour(0, 60))))
    cell, mark, level = colour(0, 255, 0.4), colour(0, 255, 0.4), len(picture) // 2
    middles = [8 + (place + 0.5) * pitch for place in range(count)]
    for middle in middles:
        box(picture, middle - width / 2, rim, width, DIGIT_HEIGHT, cell)
        if sort == 0:
            cv2.circle(picture, (round(middle), level), width // 3, mark, choice((-1, 2)), cv2.LINE_AA)
        elif sort == 1:
            box(picture, middle - width / 3, level + choice((-12, 2)), width / 1.5, 10, mark)
        elif sort == 2:
            letter = resized(glyphs.word(choice("ACEFHKLMNPRTUVWXYaehkmnr"), 26), width - 2, 26)
            stamp(picture, letter, middle - width / 2 + 1, level - 13, ink_for(cell))
    return Panel(picture, "nothing", [0] * count, middles, level)


def worded_panel(plate: Colour) -> Panel:
    """A maker's name or a legend."""
    word, side, rim = glyphs.name(DIGIT_HEIGHT * uniform(0.9, 1.3)), randint(4, 30), randint(3, 16)
    paper = choice((plate, plate, colour(0, 255, 0.9)))
    picture = filled(word.shape[1] + 2 * side, len(word) + 2 * rim, paper)
    stamp(picture, word, side, rim, ink_for(paper))
    return Panel(
        picture, "nothing", [0, 0], [side + word.shape[1] * at for at in (0.25, 0.75)], len(picture) / 2
    )


def printed_panel(plate: Colour) -> Panel:
    """A serial number or a sticker."""
    digits = register_digits(randint(4, 10))
    width = DIGIT_HEIGHT * uniform(0.45, 0.8)
    stencils = glyphs.digit_set(DIGIT_HEIGHT, width, engraved=chance(0.15))
    pitch, side, rim = width * uniform(1.05, 1.35), uniform(4, 40), randint(3, 16)
    paper = choice((plate, plate, plate, colour(170, 255, 0.4)))
    ink = ink_for(paper)
    picture = filled(round(2 * side + pitch * len(digits)), DIGIT_HEIGHT + 2 * rim, paper)
    middles = [side + (place + 0.5) * pitch for place in range(len(digits))]
    for middle, digit in zip(middles, digits, strict=True):
        stamp(picture, stencils[digit], middle - stencils[digit].shape[1] / 2, rim, ink)
    if chance(0.25):
        box(picture, 0, 0, picture.shape[1] - 1, len(picture) - 1, ink, 2)
    return Panel(picture, "print", digits, middles, len(picture) / 2)
