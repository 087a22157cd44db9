"""Things on a meter that could be taken for its register."""

from random import choice, randint, uniform

import cv2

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
    register_digits,
    resized,
    stamp,
)


def slotted_panel(plate: Colour) -> Panel:
    """Draws terminals, vents, switches or a word: a row of like things, with no digit among them."""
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
    """Draws a maker's name or a legend."""
    word, side, rim = glyphs.name(DIGIT_HEIGHT * uniform(0.9, 1.3)), randint(4, 30), randint(3, 16)
    paper = choice((plate, plate, colour(0, 255, 0.9)))
    picture = filled(word.shape[1] + 2 * side, len(word) + 2 * rim, paper)
    stamp(picture, word, side, rim, ink_for(paper))
    return Panel(
        picture, "nothing", [0, 0], [side + word.shape[1] * at for at in (0.25, 0.75)], len(picture) / 2
    )


def printed_panel(plate: Colour) -> Panel:
    """Draws a serial number or a sticker."""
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
