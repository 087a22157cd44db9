"""Colours, textures and stencils. All chance comes from the seeded `random` module."""

import colorsys
from dataclasses import dataclass
from functools import cache
from random import choice, randint, random, uniform
from typing import Literal

import cv2
import numpy as np

from core.photos.rows import Pixels, Row

Colour = tuple[float, float, float]
DIGIT_HEIGHT = 32


@dataclass
class Panel:
    """A drawn display, or something that could be taken for one."""

    picture: Pixels
    kind: Literal["nothing", "print", "lcd", "drum"]
    digits: list[int]
    middles: list[float]
    level: float
    decimals: int = 0

    def row(self) -> Row:
        half_pitch = (self.middles[-1] - self.middles[0]) / (len(self.middles) - 1) / 2
        left, right = self.middles[0] - half_pitch, self.middles[-1] + half_pitch
        return Row(complex(left, self.level), complex(right, self.level), DIGIT_HEIGHT)


def chance(probability: float) -> bool:
    return random() < probability


def register_digits(count: int) -> list[int]:
    zeros = min(choice((0, 0, 0, 1, 1, 2, 3, 4)), count - 1)
    return [0] * zeros + [randint(0, 9) for _ in range(count - zeros)]


def colour(low: float, high: float, saturation: float = 0.15, hue: float | None = None) -> Colour:
    shade = random() if hue is None else hue
    red, green, blue = colorsys.hsv_to_rgb(shade, uniform(0, saturation), uniform(low, high))
    return red, green, blue


def red() -> Colour:
    level = uniform(110, 250)
    return level, level * uniform(0.1, 0.5), level * uniform(0.1, 0.4)


def scaled(tone: Colour, factor: float) -> Colour:
    return min(255, tone[0] * factor), min(255, tone[1] * factor), min(255, tone[2] * factor)


def ink_for(paper: Colour) -> Colour:
    if chance(0.12):
        return colour(60, 230, 1.0)
    return colour(5, 80, 0.4) if sum(paper) > 330 else colour(160, 255)


def filled(width: int, height: int, tone: Colour) -> Pixels:
    picture = np.empty((height, width, 3), np.uint8)
    return cv2.rectangle(picture, (0, 0), (width, height), tone, -1)


def box(
    picture: Pixels, x: float, y: float, width: float, height: float, tone: Colour, line: int = -1
) -> None:
    cv2.rectangle(picture, (round(x), round(y)), (round(x + width), round(y + height)), tone, line)


def resized(picture: Pixels, width: float, height: float) -> Pixels:
    method = cv2.INTER_AREA if height < picture.shape[0] * 0.6 else cv2.INTER_LINEAR
    return cv2.resize(picture, (max(1, round(width)), max(1, round(height))), interpolation=method)


def overlap(picture: Pixels, patch: Pixels, x: float, y: float) -> tuple[Pixels, Pixels]:
    """Returns views of the parts of both that meet when the patch's corner is at (x, y)."""
    left, top = round(x), round(y)
    patch = patch[max(0, -top) :, max(0, -left) :]
    under = picture[max(0, top) :, max(0, left) :][: patch.shape[0], : patch.shape[1]]
    return under, patch[: under.shape[0], : under.shape[1]]


def paste(picture: Pixels, patch: Pixels, x: float, y: float) -> None:
    under, over = overlap(picture, patch, x, y)
    under[:] = over


def stamp(picture: Pixels, stencil: Pixels, x: float, y: float, tone: Colour, opacity: float = 1.0) -> None:
    under, over = overlap(picture, stencil, x, y)
    if over.size:
        share = over * np.float32(opacity / 255)
        under[:] = cv2.blendLinear(filled(over.shape[1], over.shape[0], tone), under, share, 1 - share)


@cache
def _noise() -> Pixels:
    return np.random.default_rng(0).standard_normal((1200, 1200, 3), np.float32)


def grain(width: int, height: int) -> Pixels:
    x, y = randint(0, 1200 - width), randint(0, 1200 - height)
    return _noise()[y : y + height, x : x + width]


def clouds(width: int, height: int, size: float) -> Pixels:
    """Returns smooth noise of about unit spread, whose blotches are about `size` pixels across."""
    coarse = grain(int(width / size) + 2, int(height / size) + 2)[:, :, 0]
    return cv2.resize(coarse, (width, height), interpolation=cv2.INTER_CUBIC)
