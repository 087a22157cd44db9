"""Exact money (to the luma, 0.01 AMD) and energy (to the Wh), rounded half away from zero."""

from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction

Exact = Decimal | Fraction | int

_LUMA = Decimal("0.01")


def divide_rounding(numerator: int, denominator: int) -> int:
    """Returns the nearest whole quotient, a half going away from zero. The denominator is positive."""
    whole = (2 * abs(numerator) + denominator) // (2 * denominator)
    return whole if numerator >= 0 else -whole


def rounded(value: Exact, places: int) -> Decimal:
    numerator, denominator = value.as_integer_ratio()
    return Decimal(f"{divide_rounding(numerator * 10**places, denominator)}e-{places}")


def money(value: Exact) -> Decimal:
    """Rounds drams to the luma, always with two places: 1094.40."""
    if value and type(value) is Decimal and value.same_quantum(_LUMA):  # Most amounts are rounded already.
        return value
    return rounded(value, 2)


def energy(value: Exact) -> Decimal:
    """Rounds kWh to the Wh, with no idle zeros: 30, 242.5, 33.334."""
    return trimmed(rounded(value, 3))


def trimmed(value: Decimal) -> Decimal:
    # normalize() alone would print 300 as 3E+2.
    whole = int(value)
    return Decimal(whole) if whole == value else value.normalize()


def to_wh(kwh: Exact) -> int:
    numerator, denominator = kwh.as_integer_ratio()
    return divide_rounding(numerator * 1000, denominator)


def from_wh(wh: int) -> Decimal:
    return trimmed(Decimal(wh).scaleb(-3))


def to_luma(amount: Exact) -> int:
    numerator, denominator = amount.as_integer_ratio()
    return divide_rounding(numerator * 100, denominator)


def from_luma(luma: int) -> Decimal:
    return Decimal(luma).scaleb(-2)


def percent_of(whole: Exact, percent: Exact) -> Fraction:
    return Fraction(whole) * Fraction(percent) / 100


def mean(values: Collection[Exact]) -> Fraction:
    return sum((Fraction(value) for value in values), Fraction()) / len(values)
