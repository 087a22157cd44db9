"""How the previous reading and the decimals choose among the digits that were seen."""

import numpy as np
import pytest

from core.photos.decoding import best_guess, plausibility
from core.photos.recognising import Glance
from core.photos.rows import Row


def glance(*digits, marked=0):
    """Each digit is a figure, or the chances of several. The last `marked` look like fraction digits."""
    classes, places = np.zeros((2 * len(digits), 11)), np.zeros((2 * len(digits), 3))
    classes[1::2, 0] = 1
    for place, digit in enumerate(digits):
        for figure, chance in (digit if isinstance(digit, dict) else {digit: 1}).items():
            classes[2 * place, figure + 1] = chance
        places[2 * place, 0] = 9 if place >= len(digits) - marked else -9
    return Glance(Row(0, 100, 20), classes, places, {"lcd": 1.0, "drum": 0.0})


def guess(seen, previous=(), decimals=0):
    return best_guess([seen], previous=previous, decimals=decimals)


def test_repeated_digits_stay_apart():
    assert guess(glance(0, 1, 1, 1, 7)).reading == 1117


def test_the_previous_reading_settles_a_doubtful_digit():
    seen = glance({7: 0.7, 1: 0.3}, 2, 2, 7, 0)
    assert guess(seen).reading == 72270
    assert guess(seen, [12100]).reading == 12270


def test_the_previous_reading_does_not_settle_a_digit_that_fits_either_way():
    assert guess(glance(1, 2, 2, 7, {0: 0.6, 8: 0.4}), [12100]).share == pytest.approx(0.6, abs=0.01)


def test_the_previous_reading_invents_no_digit():
    assert guess(glance({7: 0.995, 1: 0.005}, 2, 2, 7, 0), [12100]).reading == 72270
    assert guess(glance(2, 2, 7, 0), [12100]).reading == 2270


@pytest.mark.parametrize(("marked", "decimals"), [(1, 1), (0, 1), (1, None)])
def test_tenths_are_dropped_when_told_or_seen(marked, decimals):
    assert guess(glance(4, 5, 4, 0, 9, marked=marked), decimals=decimals).reading == 4540


def test_an_unseen_tenths_wheel_does_not_cost_the_units():
    assert guess(glance(0, 4, 5, 4, 0), [4400], decimals=1).reading == 4540


def test_two_digits_are_no_reading():
    assert guess(glance(4, 2)) is None


def test_any_register_makes_a_reading_plausible():
    assert plausibility(5100, [12000, 5000]) == plausibility(12100, [12000, 5000]) == 1
    assert plausibility(4999, [12000, 5000]) < plausibility(7000, [12000, 5000]) < 1
