"""A row of digits in a picture, and the pixels that the networks see of it. Training shares this."""

import math
from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Pixels = NDArray[Any]

STRIP_WIDTH, STRIP_HEIGHT = 192, 32
# A strip shows this many times the row's length and height.
STRIP_ALONG, STRIP_ACROSS = 1.32, 1.7
FRAME_WIDTH = 4
DETECTOR_STRIDE = 8
# The units, in pixels, in which the detector gives a row's height and the way to its ends.
DETECTOR_HEIGHT, DETECTOR_REACH = 12, 32
ZONE_DIGIT_HEIGHT = 32
KINDS = ("nothing", "print", "lcd", "drum")


@dataclass(frozen=True)
class Row:
    """Where a row of digits lies in a picture.

    Points are x + yj. The ends are half a digit's pitch beyond the middles of the outer digits.
    """

    left: complex
    right: complex
    height: float

    @property
    def centre(self) -> complex:
        return (self.left + self.right) / 2

    @property
    def length(self) -> float:
        return abs(self.right - self.left)

    @property
    def direction(self) -> complex:
        return (self.right - self.left) / self.length

    def stretched(self, along: float, across: float, *, lowered: float = 0.0) -> "Row":
        centre = self.centre + self.direction * 1j * lowered * self.height
        half = (self.right - self.left) / 2 * along
        return Row(centre - half, centre + half, self.height * across)

    def point(self, along: float, across: float) -> complex:
        """Returns the point at these shares of the length and the height, counted from the centre."""
        return self.centre + self.direction * complex(along * self.length, across * self.height)

    def covers(self, other: "Row") -> bool:
        """Tells whether the other row lies within this one, give or take a digit."""
        ends = ((end - self.centre) / self.direction for end in (other.left, other.right))
        return all(abs(end.real) < self.length * 0.62 and abs(end.imag) < self.height * 0.6 for end in ends)

    def resembles(self, other: "Row") -> bool:
        """Tells whether both rows run the same way over the same digits."""
        misses = ((self.left - other.left) / self.direction, (self.right - other.right) / self.direction)
        return all(abs(miss.real) < self.length * 0.1 and abs(miss.imag) < self.height / 2 for miss in misses)


def cut_out(picture: Pixels, area: Row, width: int, height: int, lean: float = 0.0) -> Pixels:
    """Cuts an area out of the picture and straightens it. `lean` undoes a slant to the right."""
    # Sampled densely and then averaged, so that thin segments survive.
    dense_width = width * min(6, math.ceil(area.length / width))
    dense_height = height * min(6, math.ceil(area.height / height))
    along = area.direction * area.length / dense_width
    across = area.direction * (1j - lean) * area.height / dense_height
    origin = area.centre - (along * (dense_width - 1) + across * (dense_height - 1)) / 2 - (0.5 + 0.5j)
    matrix = np.array([[along.real, across.real, origin.real], [along.imag, across.imag, origin.imag]])
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    size = (dense_width, dense_height)
    dense = cv2.warpAffine(picture, matrix, size, flags=flags, borderMode=cv2.BORDER_REPLICATE)
    return cv2.resize(dense, (width, height), interpolation=cv2.INTER_AREA)


def even_contrast(picture: Pixels) -> Pixels:
    """Turns a picture into channels-first input in which a dim display stands out as much as a bright one."""
    levels = picture.astype(np.float32)
    detail = cv2.subtract(levels, cv2.blur(levels, (25, 25)))
    energy = cv2.transform(cv2.multiply(detail, detail), np.full((1, 3), 1 / 3, np.float32))
    spread = np.sqrt(np.maximum(cv2.blur(energy, (25, 25)), 0)) + np.float32(3)
    return np.ascontiguousarray(detail.transpose(2, 0, 1)) / spread
