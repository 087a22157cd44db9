"""What would make the next photo easier to read."""

from typing import Literal

import cv2
import numpy as np

from core.photos.rows import STRIP_HEIGHT, STRIP_WIDTH, Pixels, Row, cut_out

Advice = Literal["closer", "glare", "blur", "no_meter"]

_SMALL_DIGITS = 20
_BURNT_OUT = 245
_SOFT_EDGES = 0.3


def advise(picture: Pixels, row: Row) -> Advice | None:
    if row.height < _SMALL_DIGITS:
        return "closer"
    strip = cut_out(picture, row.stretched(1, 1.2), STRIP_WIDTH, STRIP_HEIGHT)
    if (strip.min(axis=2) > _BURNT_OUT).mean() > 0.04:
        return "glare"
    grey = cv2.cvtColor(strip, cv2.COLOR_RGB2GRAY).astype(np.float32)
    fine, coarse = (np.std(grey - cv2.GaussianBlur(grey, (0, 0), spread)) for spread in (1, 4))
    return "blur" if fine < coarse * _SOFT_EDGES else None
