"""The wheels of a drum counter, drawn or photographed."""

import csv
import tarfile
from collections import defaultdict
from pathlib import Path
from random import choice, gauss, randint, uniform

import cv2
import numpy as np

from core.photos.rows import Pixels
from training import glyphs
from training.paint import (
    DIGIT_HEIGHT,
    Colour,
    box,
    chance,
    clouds,
    colour,
    filled,
    red,
    register_digits,
    resized,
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


def wheel_positions(decimals: int) -> tuple[list[int], list[float]]:
    """Returns the digits shown and where each wheel stands.

    A wheel moves while its right neighbour passes 9.
    """
    digits = register_digits(choice((4, 4, 5, 5, 5, 5, 5, 6, 6, 7)) + decimals)
    if chance(0.16):
        nines = choice((1, 1, 1, 2, 3))
        digits[-nines:] = [choice((9, 9, 9, 0))] * nines
    turn = uniform(0, 0.88) if chance(0.75 if decimals else 0.4) else 0.0
    play = uniform(0, 0.11)
    # Slack in the gears leaves a wheel short of its digit just after a carry.
    lag = uniform(0, 0.3) if turn < 0.5 and chance(0.5) else 0.0
    positions, carried = [], False
    for digit in reversed(digits):
        positions.append(digit + turn + (0 if turn else gauss(0, play) - lag * carried))
        carried = digit == 0 and (carried or len(positions) == 1)
        turn = turn * uniform(0.75, 1) if digit == 9 else 0.0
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


def _on_cylinder(wheel: Pixels, radius: float, aside: float) -> Pixels:
    """Bends a wheel onto a cylinder.

    It is foreshortened towards the top and bottom, and `aside` off the middle of its window.
    """
    height, width = wheel.shape[:2]
    rows, columns = np.indices((height, width), np.float32)
    arcs = np.arcsin(np.clip((rows - height / 2) / radius, -1, 1)) * radius + height / 2
    return cv2.remap(wheel, columns - aside, arcs, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)


def _with_scale(wheel: Pixels, tones: tuple[Colour, Colour]) -> Pixels:
    """Adds the fine divisions on the last wheel, which blur into a bar like a 1."""
    wheel = np.hstack([wheel, filled(randint(1, 8), len(wheel), tones[0])])
    inset, weight = choice((0, 0, randint(1, 4))), choice((0.4, 0.7, 1.4))
    for y in np.arange(uniform(0, 4), len(wheel), uniform(2.5, 6)):
        length = choice((4, 4, 4, 4, 8))
        box(wheel, wheel.shape[1] - inset - length, y, length, weight, tones[1])
    return wheel


def _weathered(wheel: Pixels, ground: Colour, wear: float) -> Pixels:
    """Fades a wheel's paint in blotches."""
    height, width = wheel.shape[:2]
    faded = np.clip(clouds(width, height, uniform(4, 14)) * wear + wear * 0.6, 0, 0.8)
    stamp(wheel, (faded * 255).astype(np.uint8), 0, 0, ground)
    return wheel


def drawn_wheels(positions: list[float], decimals: int) -> tuple[list[Pixels], float]:
    """Draws the wheels, and returns them with the level of their digits."""
    digit_width = DIGIT_HEIGHT * uniform(0.36, 0.78)
    stencils = glyphs.digit_set(DIGIT_HEIGHT, digit_width, engraved=chance(0.55))
    width, height = round(digit_width * uniform(1.12, 2.1)), round(DIGIT_HEIGHT * uniform(1.05, 2.2))
    step = DIGIT_HEIGHT * uniform(1.15, 1.6) * choice((1, 1, 1, -1))
    dark, light = colour(0, 75, 0.3), colour(150, 255, 0.25)
    tones = (dark, light) if chance(0.7) else (light, dark)
    fraction_tones = choice(
        ((red(), light), (red(), light), (light, red()), (dark, red()), tones, tones, tones[::-1])
    )
    from_middle = np.abs(np.linspace(-1, 1, height) + uniform(-0.3, 0.3))
    curvature = np.clip(1 - uniform(0, 0.8) * from_middle**2, 0.1, 1).astype(np.float32)[:, None, None]
    radius, wear = height * uniform(0.6, 1.5), choice((0, 0, uniform(0.05, 0.35)))
    # The wheels lie deep behind their windows, so each is seen from a different side.
    room = (width - digit_width) / 2 + 1.5
    asides = np.linspace(uniform(-room, room), uniform(-room, room), len(positions)) * choice((0, 0.5, 1))
    dimmest = choice((0.85, 0.85, 0.55))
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
        wheel = _on_cylinder(wheel, radius, float(asides[place]))
        if wear:
            wheel = _weathered(wheel, own[0], wear)
        if place == len(positions) - 1 and chance(0.55):
            wheel = _with_scale(wheel, own)
        wheel = (wheel * (curvature * uniform(dimmest, 1))).astype(np.uint8)
        wheels.append(wheel[top : top + height - hidden])
    return wheels, height / 2 - top


def photographed_wheels(make: Wheels, digits: list[int], positions: list[float]) -> list[Pixels]:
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
