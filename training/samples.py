"""Pictures with the answers that each network should give for them."""

import cmath
import math
from collections.abc import Iterator
from random import choice, choices, gauss, randint, uniform

import cv2
import numpy as np

from core.photos.rows import (
    DETECTOR_HEIGHT,
    DETECTOR_REACH,
    DETECTOR_STRIDE,
    FRAME_WIDTH,
    KINDS,
    STRIP_ACROSS,
    STRIP_ALONG,
    STRIP_HEIGHT,
    STRIP_WIDTH,
    Pixels,
    Row,
)
from training.camera import photograph
from training.decoys import printed_panel, slotted_panel, worded_panel
from training.drums import drum_panel
from training.labels import labelled_glass
from training.lcd import lcd_panel
from training.paint import DIGIT_HEIGHT, Colour, Panel, chance, paste, resized
from training.scenes import encase, mount, nameplate, plate_colour, wall
from training.wheels import Wheels

Sample = tuple[Pixels, ...]
IGNORED = -100
MOST_DIGITS = 10
SCENE_WIDTH, SCENE_HEIGHT = 160, 112
ZONE_WIDTH, ZONE_HEIGHT = 112, 56


def _project(matrix: Pixels, point: complex) -> complex:
    x, y, depth = matrix @ (point.real, point.imag, 1)
    return complex(x / depth, y / depth)


def _shift(by: complex) -> Pixels:
    return np.array([[1, 0, by.real], [0, 1, by.imag], [0, 0, 1]])


def _projected_row(matrix: Pixels, row: Row) -> Row:
    left, right = _project(matrix, row.left), _project(matrix, row.right)
    upright = _project(matrix, row.point(0, 0.5)) - _project(matrix, row.point(0, -0.5))
    return Row(left, right, abs((upright / (right - left)).imag) * abs(right - left))


def _warp(picture: Pixels, matrix: Pixels, onto: Pixels, border: int) -> Pixels:
    between_centres = _shift(-0.5 - 0.5j) @ matrix @ _shift(0.5 + 0.5j)
    return cv2.warpPerspective(picture, between_centres, onto.shape[1::-1], onto, borderMode=border)


def _display(makes: list[Wheels], paper: Colour) -> Panel:
    return lcd_panel() if chance(0.42) else drum_panel(makes, paper)


def _decoy(paper: Colour) -> Panel:
    return choices((printed_panel, worded_panel, slotted_panel), (5, 3, 2))[0](paper)


def _mounted(panel: Panel, paper: Colour, margin: complex) -> Pixels:
    height, width = panel.picture.shape[:2]
    plate = nameplate(width + 2 * int(margin.real), height + 2 * int(margin.imag), paper)
    mount(plate, panel, margin, paper)
    return plate


def _strip_view(row: Row) -> Pixels:
    """Returns the transform from the plate to a strip, as badly aimed as the detector may aim it."""
    error = choice((0.4, 1, 1, 1.8))
    left = row.left + complex(gauss(0, 0.055 * error) * row.length, gauss(0, 0.1 * error) * row.height)
    right = row.right + complex(gauss(0, 0.055 * error) * row.length, gauss(0, 0.1 * error) * row.height)
    seen = Row(left, right, row.height * math.exp(gauss(0, 0.12 * error))).stretched(
        STRIP_ALONG, STRIP_ACROSS
    )
    lean, taper = gauss(0, 0.11) * seen.height / seen.length / 2, gauss(0, 0.03)
    signs = ((-1, -1), (1, -1), (1, 1), (-1, 1))
    corners = [seen.point(x / 2 + y * lean, y * (0.5 + x * taper)) for x, y in signs]
    source = np.array([(corner.real, corner.imag) for corner in corners], np.float32)
    target = (np.array(signs, np.float32) + 1) / 2 * np.array((STRIP_WIDTH, STRIP_HEIGHT), np.float32)
    return cv2.getPerspectiveTransform(source, target)


def _strip_answers(panel: Panel, matrix: Pixels, kind: str) -> Sample:
    """Returns a strip's training targets.

    They are, per frame the class and (is fraction, level, log height); then the digits in order, and the
    kind.
    """
    frames = (np.arange(STRIP_WIDTH // FRAME_WIDTH) + 0.5) * FRAME_WIDTH
    classes, places = np.zeros(len(frames), np.int64), np.zeros((3, len(frames)), np.float32)
    shown = np.zeros(MOST_DIGITS, np.int64)
    if kind == "nothing":
        return classes + IGNORED, places, shown, np.array(0)
    points = [_project(matrix, complex(middle, panel.level)) for middle in panel.middles]
    pitch = (points[-1] - points[0]).real / (len(points) - 1)
    height = _projected_row(matrix, panel.row()).height
    count = 0
    for place, (digit, point) in enumerate(zip(panel.digits, points, strict=True)):
        distance = np.abs(frames - point.real)
        classes[(distance < pitch * 0.36) & (classes == 0)] = IGNORED
        if 2 < point.real < STRIP_WIDTH - 2:
            near = distance <= max(pitch * 0.2, FRAME_WIDTH / 2)
            classes[near] = shown[count] = digit + 1
            count += 1
            fraction = place >= len(points) - panel.decimals
            log_height = math.log(height * STRIP_ACROSS / STRIP_HEIGHT)
            places[:, near] = np.array([[fraction], [point.imag / STRIP_HEIGHT - 0.5], [log_height]])
    return classes, places, shown, np.array(KINDS.index(kind))


def strips(makes: list[Wheels]) -> Iterator[Sample]:
    margin = 70 + 26j
    while True:
        paper, sort = plate_colour(), uniform(0, 1)
        if sort < 0.86:
            panel = _display(makes, paper)
        else:
            panel = _decoy(paper) if sort < 0.988 else lcd_panel(clock=True)
        plate = _mounted(panel, paper, margin)
        for _ in range(3):
            matrix = _strip_view(panel.row())
            strip = np.empty((STRIP_HEIGHT, STRIP_WIDTH, 3), np.uint8)
            strip = _warp(plate, matrix @ _shift(-margin), strip, cv2.BORDER_REPLICATE)
            kind: str = panel.kind
            if chance(0.05):
                _end_at_register(strip, _projected_row(matrix, panel.row()))
            if chance(0.05):
                strip, kind = _no_register(strip, panel), "nothing"
            # The more digits share a strip, the less blur they bear.
            blur = float(np.interp(len(panel.digits), (5, 9), (1.75, 1.15)))
            yield photograph(strip, blur=blur), *_strip_answers(panel, matrix, kind)


def _end_at_register(strip: Pixels, row: Row) -> None:
    """Ends a strip beside its register.

    The photo's edge passes close by the first or last digit, and a cut repeats it beyond.
    """
    if chance(0.6):
        edge = max(0, round(row.left.real + uniform(-8, 7)))
        strip[:, :edge] = strip[:, edge : edge + 1]
    else:
        edge = min(STRIP_WIDTH - 1, round(row.right.real + uniform(-4, 8)))
        strip[:, edge:] = strip[:, edge : edge + 1]


def _no_register(strip: Pixels, panel: Panel) -> Pixels:
    # Other digits are digits upside down too.
    if {3, 4, 7} & set(panel.digits) and chance(0.5):
        return strip[::-1, ::-1]
    if chance(0.35):
        return resized(wall(randint(50, 250), randint(16, 50)), STRIP_WIDTH, STRIP_HEIGHT)
    plate = nameplate(randint(100, 320), randint(24, 60), plate_colour())
    return resized(plate, STRIP_WIDTH, STRIP_HEIGHT)


def _meter(makes: list[Wheels]) -> tuple[Pixels, Row]:
    paper = plate_colour()
    panel = _display(makes, paper)
    height, width = panel.picture.shape[:2]
    left, right, above, below = randint(25, 150), randint(40, 170), randint(25, 150), randint(40, 260)
    plate = nameplate(left + width + right, above + height + below, paper)
    for _ in range(choice((1, 2, 2, 3))):
        serial, scale = _decoy(paper).picture, uniform(0.5, 1.3)
        serial = resized(serial, serial.shape[1] * scale, len(serial) * scale)
        paste(
            plate, serial, uniform(0, left + width), choice((above - 70, above + height + uniform(10, below)))
        )
    corner = complex(left, above)
    mount(encase(plate), panel, corner, paper)
    row = panel.row()
    return plate, Row(row.left + corner, row.right + corner, row.height)


def _scene_view(row: Row, *, aimed: bool) -> tuple[Pixels, float]:
    stretch = math.exp(gauss(0, 0.18))
    scale = min(math.exp(uniform(math.log(7.5), math.log(19))) / DIGIT_HEIGHT, 140 / row.length / stretch)
    turn = cmath.rect(1, choice((gauss(0, 0.06), gauss(0, 0.15), uniform(-0.6, 0.6))))
    if not aimed:
        turn *= choice((1, 1, 1j, -1j))
    rotation = np.array([[turn.real, -turn.imag, 0], [turn.imag, turn.real, 0], [0, 0, 1]])
    tilt = np.array(
        [[scale * stretch, gauss(0, 0.1) * scale, 0], [0, scale, 0], [gauss(0, 3e-4), gauss(0, 3e-4), 1]]
    )
    slack = max(6, (SCENE_WIDTH - row.length * scale * stretch) / 2)
    # A close-up may lose the ends of its register.
    slack += row.length * scale * 0.25 * chance(0.25)
    target = complex(SCENE_WIDTH / 2 + uniform(-slack, slack), uniform(14, SCENE_HEIGHT - 14))
    focus = row.centre + (0 if aimed else complex(uniform(-100, 100), uniform(120, 220)))
    return _shift(target) @ rotation @ tilt @ _shift(-focus), scale


def _scene_answers(row: Row) -> Sample:
    """Returns a scene's training targets.

    They are, per cell: on the row (1), off it (0) or at its edge (-1); and the way to both ends, with log
    height.
    """
    rows, columns = np.indices((SCENE_HEIGHT // DETECTOR_STRIDE, SCENE_WIDTH // DETECTOR_STRIDE))
    cells = (columns + 0.5 + (rows + 0.5) * 1j) * DETECTOR_STRIDE
    offset = (cells - row.centre) / row.direction
    along, across = np.abs(offset.real) / row.length, np.abs(offset.imag)
    marks = np.where((along < 0.55) & (across < row.height * 0.5 + 5), -1, 0)
    upright = row.direction.real > 0.5
    if not upright:
        marks[:] = 0
    elif 0 < row.centre.real < SCENE_WIDTH and 4 < row.centre.imag < SCENE_HEIGHT - 4:
        marks[(along < 0.3) & (across < max(row.height * 0.3, 4.5))] = 1
    left, right = (row.left - cells) / DETECTOR_REACH, (row.right - cells) / DETECTOR_REACH
    ways = [
        left.real,
        left.imag,
        right.real,
        right.imag,
        np.full(cells.shape, math.log(row.height / DETECTOR_HEIGHT)),
    ]
    return marks.astype(np.float32), np.array(ways, np.float32)


def scenes(makes: list[Wheels]) -> Iterator[Sample]:
    while True:
        plate, row = _meter(makes)
        halved = resized(plate, plate.shape[1] / 2, len(plate) / 2)
        to_plate = np.diag((plate.shape[1] / halved.shape[1], len(plate) / len(halved), 1))
        for _ in range(4):
            matrix, scale = _scene_view(row, aimed=chance(0.87))
            source = halved if scale > 0.36 else cv2.GaussianBlur(halved, (3, 3), 0.7)
            scene = _warp(source, matrix @ to_plate, wall(SCENE_WIDTH, SCENE_HEIGHT), cv2.BORDER_TRANSPARENT)
            seen = _projected_row(matrix, row)
            yield photograph(scene, blur=max(0.5, scale * 2.4)), *_scene_answers(seen)


def zone_labels(makes: list[Wheels]) -> Iterator[Sample]:
    margin, middle = 30 + 20j, complex(ZONE_WIDTH, ZONE_HEIGHT) / 2
    while True:
        zone = choice((0, 0, 0, 1, 1, 2, 2))
        panel = labelled_glass(zone)
        plate = _mounted(panel, plate_colour(), margin)
        focus = complex(panel.middles[0], panel.level) + margin
        for _ in range(2):
            # With no zone to keep in sight, the view strays over the digits and the frame.
            aim = focus + complex(uniform(-12, 12), uniform(-8, 8)) * (1 if zone else choice((1, 1, 4)))
            scale = math.exp(gauss(0, 0.08))
            view = np.array(
                [[scale * uniform(0.8, 1.2), gauss(0, 0.1), 0], [gauss(0, 0.03), scale, 0], [0, 0, 1]]
            )
            patch = np.empty((ZONE_HEIGHT, ZONE_WIDTH, 3), np.uint8)
            patch = _warp(plate, _shift(middle) @ view @ _shift(-aim), patch, cv2.BORDER_REPLICATE)
            yield photograph(patch, blur=0.9), np.array(zone)
