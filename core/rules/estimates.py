"""Eight ways to estimate a month's use. Decision 517-N has none, so they are other regulators'."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Literal, get_args

from core.rules.errors import RuleError, refuse_negative
from core.rules.months import Month
from core.rules.parameters import whole_parameter
from core.rules.steps import Step, Value, step
from core.rules.units import energy, mean

EstimateMethod = Literal[
    "same_month",
    "same_month_3y",
    "trailing_12",
    "previous_month",
    "trend",
    "higher_of",
    "profile",
    "capacity",
]
ESTIMATE_METHODS: tuple[str, ...] = get_args(EstimateMethod)

_YEAR = 12


@dataclass(frozen=True, slots=True)
class Estimate:
    """A month's estimated kWh.

    `method` is the one that gave the figure, after any fallback. Both are None if none could.
    """

    kwh: Decimal | None
    method: str | None
    steps: tuple[Step, ...]


@dataclass(frozen=True, slots=True)
class _Known:
    month: Month
    history: Mapping[Month, Decimal]
    weights: Sequence[Decimal] | None
    max_kw: Decimal | None
    usage_factor: Decimal | None

    def number(self, name: str) -> int:
        return whole_parameter(f"estimate.{name}", self.month.start)

    def months_back(self, distances: Iterable[int]) -> dict[Month, Decimal]:
        months = (self.month - distance for distance in distances)
        return {month: self.history[month] for month in months if month in self.history}

    def last(self, months: int) -> dict[Month, Decimal]:
        return self.months_back(range(1, months + 1))

    @property
    def year_before(self) -> Decimal | None:
        return self.history.get(self.month - _YEAR)


# The exact kWh, and the values that the method's step shows.
_Found = tuple[Fraction, dict[str, Value]] | None


def estimate(
    *,
    method: str,
    month: Month,
    history: Mapping[Month, Decimal],
    weights: Sequence[Decimal] | None = None,
    max_kw: Decimal | None = None,
    usage_factor: Decimal | None = None,
) -> Estimate:
    """Estimates a month's kWh, falling back to another method where one cannot.

    `history` holds the kWh of the known months; zero is known. `weights` start with January.
    """
    known = _Known(month, history, weights, max_kw, usage_factor)
    _check(method, known)
    steps: list[Step] = []
    for tried in dict.fromkeys((method, "same_month" if method == "trend" else method, "trailing_12")):
        if found := _METHODS[tried](known):
            kwh = energy(found[0])
            return Estimate(kwh, tried, (*steps, step(f"estimate_{tried}", None, kwh=kwh, **found[1])))
        steps.append(step("estimate_fallback", None, estimate=tried))
    return Estimate(None, None, (step("estimate_none", None, month=month),))


def may_estimate(*, month: Month, estimated_months_running: int) -> bool:
    """Tells whether the month may be billed on an estimate, after that many estimated bills in a row."""
    return estimated_months_running < whole_parameter("estimate.max_months_running", month.start)


def _check(method: str, known: _Known) -> None:
    if method not in ESTIMATE_METHODS:
        raise RuleError("not_one_of", "method", choices=", ".join(ESTIMATE_METHODS))
    refuse_negative(
        history=min(known.history.values(), default=0), max_kw=known.max_kw, usage_factor=known.usage_factor
    )
    if known.usage_factor is not None and known.usage_factor > 1:
        raise RuleError("too_large", "usage_factor", limit=1)
    if known.weights is None:
        if method == "profile":
            raise RuleError("required", "weights")
    elif len(known.weights) != _YEAR:
        raise RuleError("wrong_length", "weights", count=_YEAR)
    else:
        refuse_negative(weights=min(known.weights))


def _same_month(known: _Known) -> _Found:
    if known.year_before is None:
        return None
    return Fraction(known.year_before), {"month": known.month - _YEAR}


def _same_month_3y(known: _Known) -> _Found:
    years = known.number("same_month_years")
    months = known.months_back(_YEAR * (year + 1) for year in range(years))
    return (mean(months.values()), {"years": years, "count": len(months)}) if months else None


def _trailing_12(known: _Known) -> _Found:
    span = known.number("trailing_months")
    months = known.last(span)
    return (mean(months.values()), {"months": span, "count": len(months)}) if months else None


def _previous_month(known: _Known) -> _Found:
    month, previous = known.month, known.month - 1
    used = known.history.get(previous)
    if used is None:
        return None
    return Fraction(used) * month.days / previous.days, {
        "used": used,
        "days": month.days,
        "previous_days": previous.days,
    }


def _trend(known: _Known) -> _Found:
    span = known.number("trend_months")
    recent = known.last(span).values()
    earlier = known.months_back(range(_YEAR + 1, _YEAR + span + 1)).values()
    if known.year_before is None or sum(map(bool, (*recent, *earlier))) < 2 * span:
        return None
    return Fraction(known.year_before) * mean(recent) / mean(earlier), {
        "used": known.year_before,
        "months": span,
        "recent": energy(sum(recent)),
        "earlier": energy(sum(earlier)),
    }


def _higher_of(known: _Known) -> _Found:
    span = known.number("higher_of_months")
    months = known.last(span)
    if known.year_before is None or not months:
        return None
    average = mean(months.values())
    return max(Fraction(known.year_before), average), {
        "used": known.year_before,
        "months": span,
        "average": energy(average),
    }


def _profile(known: _Known) -> _Found:
    months, weights = known.last(known.number("trailing_months")), known.weights or ()
    their_weight = sum((weights[month.number - 1] for month in months), Decimal(0))
    if not their_weight:
        return None
    used, weight = sum(months.values()), weights[known.month.number - 1]
    return Fraction(used) * Fraction(weight) / Fraction(their_weight), {
        "used": energy(used),
        "weight": weight,
        "their_weight": their_weight,
    }


def _capacity(known: _Known) -> _Found:
    if known.max_kw is None or known.usage_factor is None:
        return None
    hours = known.number("capacity_hours")
    return Fraction(known.max_kw) * Fraction(known.usage_factor) * hours, {
        "kw": known.max_kw,
        "factor": known.usage_factor,
        "hours": hours,
    }


_METHODS: dict[str, Callable[[_Known], _Found]] = {
    "same_month": _same_month,
    "same_month_3y": _same_month_3y,
    "trailing_12": _trailing_12,
    "previous_month": _previous_month,
    "trend": _trend,
    "higher_of": _higher_of,
    "profile": _profile,
    "capacity": _capacity,
}
