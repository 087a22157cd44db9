"""Drum counters: wheels set in their windows and frame."""

from random import choice, choices, gauss, randint, uniform

import cv2
import numpy as np

from core.photos.rows import Pixels
from training.paint import (
    Colour,
    Panel,
    box,
    chance,
    colour,
    filled,
    ink_for,
    overlap,
    red,
    scaled,
    stamp,
)
from training.wheels import Wheels, drawn_wheels, photographed_wheels, wheel_positions


def _window_cover(width: int, height: int, radius: float) -> Pixels:
    """Returns the stencil of what a window with rounded corners hides."""
    rows, columns = np.abs(np.indices((height, width)) - np.array([[[height - 1]], [[width - 1]]]) / 2)
    beyond = np.hypot(np.maximum(columns - width / 2 + radius, 0), np.maximum(rows - height / 2 + radius, 0))
    return np.asarray(np.clip(beyond - radius + 0.5, 0, 1) * 255, np.uint8)


def _sunk(wheel: Pixels, depths: Pixels, darkness: float) -> Pixels:
    """Shades a wheel with the shadow of the window's left, right, upper and lower edges."""
    left, right, above, below = (max(0, round(depth + gauss(0, 0.6))) for depth in depths)
    shadow = np.full(wheel.shape[:2], 255, np.uint8)
    shadow[above : len(wheel) - below, left : wheel.shape[1] - right] = 0
    stamp(wheel, cv2.blur(shadow, (2, 2)), 0, 0, (0, 0, 0), darkness)
    return wheel


def _set_in_windows(picture: Pixels, wheels: list[Pixels], lefts: list[float], top: int) -> None:
    height, width = wheels[0].shape[:2]
    outline, radius = choice((None, None, colour(0, 255))), uniform(0.15, 0.5) * width * chance(0.25)
    depths = np.array([choice((0, uniform(0, 3.5))) for _ in range(4)])
    darkness = uniform(0.3, 0.9) * chance(0.4)
    for left, wheel in zip(lefts, wheels, strict=True):
        if darkness:
            wheel = _sunk(wheel.copy(), depths, darkness)
        under, over = overlap(picture, wheel, left, top)
        if radius:
            hidden = _window_cover(over.shape[1], len(over), radius) / np.float32(255)
            over = cv2.blendLinear(under, over, hidden, 1 - hidden)
        elif outline:
            box(picture, left - 1, top - 1, wheel.shape[1] + 1, height + 1, outline, 1)
        under[:] = over


def _add_glints(picture: Pixels, joints: list[float], top: int, height: int) -> None:
    """Adds the light caught by the wheels' rims and by the teeth between them."""
    tone, y, length = colour(70, 255), top + uniform(0, height * 0.6), uniform(2, height * 0.6)
    for x in joints:
        for _ in range(randint(0, 3)):
            size = choice(((uniform(0, 1.5), length), (uniform(1, 5), uniform(0, 2))))
            box(picture, x + uniform(-4, 2), y + uniform(-5, 8), *size, scaled(tone, uniform(0.5, 1)))


def drum_panel(makes: list[Wheels], plate: Colour) -> Panel:
    decimals = choices((0, 1, 2, 3), (32, 54, 11, 3))[0]
    digits, positions = wheel_positions(decimals)
    photographed = chance(0.22)
    if photographed:
        wheels = photographed_wheels(choices(makes, [len(make) for make in makes])[0], digits, positions)
        level = len(wheels[0]) / 2
    else:
        wheels, level = drawn_wheels(positions, decimals)
    height, width = wheels[0].shape[:2]
    gap = choice((uniform(0, 5), uniform(2, 12), uniform(5, 26), uniform(10, 22)))
    side, rim, apart = uniform(3, 16), randint(2, 16), choice((0, 0, uniform(0, 14)))
    whole = len(digits) - decimals
    lefts = [side + place * (width + gap) + apart * (place >= whole) for place in range(len(digits))]
    frame = choice((plate, plate, colour(0, 60), colour(0, 60), colour(40, 240)))
    picture = filled(round(lefts[-1] + wheels[-1].shape[1] + side), height + 2 * rim, frame)
    if decimals and chance(0.9 if photographed else 0.5):
        start, inset = lefts[whole] - gap / 2, uniform(0, rim - 2)
        tone = red() if chance(0.72) else ink_for(frame)
        box(
            picture,
            start,
            inset,
            picture.shape[1] - start - 2,
            len(picture) - 2 * inset - 1,
            tone,
            choice((-1, -1, 2, 4)),
        )
    if chance(0.4):
        # One long window, through which the gears between the wheels show.
        between = choice(
            (colour(0, 50), colour(30, 150), scaled(tuple(wheels[0][height // 2, 0] * 1.0), 0.9))
        )
        box(picture, side - 2, rim, lefts[whole - 1] + width - side + 4, height - 1, between)
    _set_in_windows(picture, wheels, lefts, rim)
    if chance(0.3):
        _add_glints(picture, [left - gap / 2 for left in lefts[1:]], rim, height)
    if chance(0.15):
        # The wheels mirror a lamp as one level streak.
        streak = np.outer(np.hanning(randint(4, 14)) * 255, np.ones(round(lefts[-1] + width - side)))
        y = rim + uniform(0, height - 8)
        stamp(picture, streak.astype(np.uint8), side, y, (255, 255, 255), uniform(0.15, 0.6))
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
            randint(2, 4),
            randint(3, 12),
            ink_for(frame),
        )
    if chance(0.25):
        box(picture, 0, 0, picture.shape[1] - 1, len(picture) - 1, colour(0, 255), randint(1, 4))
    return Panel(picture, "drum", digits, [left + width / 2 for left in lefts], rim + level, decimals)
