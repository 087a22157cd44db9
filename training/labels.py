"""A corner of an LCD around the label of a tariff zone, or around something like one."""

from dataclasses import replace
from random import choice, randint, uniform

import cv2
import numpy as np

from core.photos.rows import Pixels
from training import glyphs
from training.lcd import ZONE_LABELS, Segments, add_mark, any_legend, any_segments, behind_glass, zone_label
from training.paint import DIGIT_HEIGHT, Panel, chance, register_digits


def labelled_glass(zone: int) -> Panel:
    """Draws a display's glass with a zone's label.

    Zone 1 is day, 2 night and 0 neither. The panel's one middle and its level mark the label.
    """
    style = replace(any_segments(), dotted=chance(0.12))
    size = choice((uniform(8, 16), uniform(10, 22), uniform(16, DIGIT_HEIGHT)))
    label = _label(choice(ZONE_LABELS[zone]), style, size) if zone or chance(0.6) else _other(style, size)
    left, right, above, below = (choice((uniform(2, 12), uniform(40, 80), 80)) for _ in range(4))
    height, width = label.shape
    marks = np.zeros((round(above + height + below), round(left + width + right)), np.uint8)
    add_mark(marks, label, left, above)
    for side in ("left", "right", "above", "below"):
        if chance(0.55):
            other, gap = _other(style, uniform(8, 22)), uniform(2, 16)
            x, y = left + uniform(-other.shape[1], width), above + uniform(-len(other), height) / 2
            x = {"left": left - 3 - gap - other.shape[1], "right": left + width + 3 + gap}.get(side, x)
            y = {"above": above - gap - len(other), "below": above + height + gap}.get(side, y)
            add_mark(marks, other, x, y)
    return behind_glass(Panel(marks, "lcd", [], [left + width / 2], above + height / 2))


def _label(text: str, style: Segments, height: float) -> Pixels:
    if len(text) == 2 and text[0] == "T" and chance(0.25):
        return np.hstack([_segmented_t(style, round(height)), style.stencil(text[1], round(height))])
    label = zone_label(text, style, height)
    return _badge(label) if len(text) == 2 and height < 18 and chance(0.2) else label


def _segmented_t(style: Segments, height: int) -> Pixels:
    width, stroke = round(height * uniform(0.45, 0.8)), max(1, round(height * style.stroke))
    letter = np.zeros((height, width), np.uint8)
    letter[:stroke] = 255
    letter[stroke + randint(0, 1) :, (width - stroke) // 2 : (width + stroke) // 2] = 255
    return letter


def _badge(label: Pixels) -> Pixels:
    """Puts a label in a frame, or makes it light on a dark patch."""
    padded = np.pad(label, randint(2, 4))
    height, width = padded.shape
    if chance(0.4):
        return cv2.rectangle(padded, (0, 0), (width - 1, height - 1), (255,), 1)
    patch = np.full_like(padded, 255)
    if chance(0.5):
        oval = ((width / 2, height / 2), (width * 1.15, height * 1.15), 0)
        patch = cv2.ellipse(np.zeros_like(padded), oval, (255,), -1, cv2.LINE_AA)
    return cv2.subtract(patch, padded)


def _other(style: Segments, height: float) -> Pixels:
    sort = uniform(0, 1)
    if sort < 0.4:
        digits = "".join(map(str, register_digits(randint(4, 7))))
        point = len(digits) - randint(0, 2)
        return style.stencil(f"{digits[:point]}.{digits[point:]}".rstrip("."), DIGIT_HEIGHT)
    if sort < 0.5:
        return style.stencil("".join(choice("0125EPLodrCAU- ") for _ in range(randint(2, 5))), height)
    return glyphs.phrase(min(height, 18)) if sort < 0.6 else any_legend(style, min(height, 22))
