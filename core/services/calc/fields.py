"""The values that a calculation accepts. Each is bounded, and none passes through a float."""

import re
from collections.abc import Callable, Collection
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Any, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, Field, PlainValidator, StrictBool, WithJsonSchema

from core.rules.errors import RuleError
from core.rules.months import Month
from core.rules.steps import Step
from core.rules.tariffs import GROUPS
from core.rules.units import rounded
from core.rules.yerevan import yerevan_date

# The national calendar is known only between these, with room for a period to run on.
FIRST_YEAR, LAST_YEAR = 2000, 2095
LARGEST = 10**12
MAX_ITEMS = 1000
_MOST_DAYS_LATE = 100_000
MAX_DAYS = 1000

_NUMBER = r"[+-]?[0-9]{1,30}(\.[0-9]{1,30})?([eE][+-]?[0-9]{1,2})?"
DAY_FORM = r"[0-9]{4}-[0-9]{2}-[0-9]{2}([T ].{5,30})?"
MONTH_FORM = r"[0-9]{4}-(0[1-9]|1[0-2])"

Item = TypeVar("Item")

# A calculation's own fields, and its steps.
Outcome = tuple[dict[str, Any], tuple[Step, ...]]


class Input(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


def need(value: Item | None, field: str) -> Item:
    if value is None:
        raise RuleError("required", field)
    return value


def exactly_one(**alternatives: object) -> None:
    if sum(value is not None for value in alternatives.values()) != 1:
        raise RuleError("exactly_one", next(iter(alternatives)), choices=", ".join(alternatives))


def _number(*, places: int, signed: bool = False, largest: int = LARGEST) -> Callable[[object], Decimal]:
    def read(value: object) -> Decimal:
        if type(value) is int or (isinstance(value, str) and re.fullmatch(_NUMBER, value)):
            value = Decimal(value)
        if not isinstance(value, Decimal) or not value.is_finite():
            raise RuleError("not_number", "")
        if value < 0 and not signed:
            raise RuleError("negative", "")
        if value > largest:
            raise RuleError("too_large", "", limit=largest)
        if value < -largest:
            raise RuleError("too_small", "", limit=-largest)
        if value != value.quantize(Decimal(1).scaleb(-places)):
            raise RuleError("too_precise" if places else "not_whole", "", places=places)
        # Written anew, so that neither 0e-999999 nor -0 reaches a message.
        return rounded(value.normalize(), min(places, max(-int(value.as_tuple().exponent), 0)))

    return read


def _days(value: object, largest: int = MAX_DAYS) -> int:
    return int(_number(places=0, largest=largest)(value))


def _check_year(year: int) -> None:
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise RuleError("year_out_of_range", "", first=FIRST_YEAR, last=LAST_YEAR)


def _month(value: object) -> Month:
    try:
        month = Month.parse(value if isinstance(value, str) else "")
    except ValueError:
        raise RuleError("not_month", "") from None
    _check_year(month.year)
    return month


def _day(value: object) -> date:
    """Parses a date, or the Yerevan date of a moment. A moment with no offset is Yerevan's."""
    moment = None
    if isinstance(value, str) and re.fullmatch(DAY_FORM, value):
        with suppress(ValueError):
            moment = datetime.fromisoformat(value)
    if moment is None:
        raise RuleError("not_date", "")
    _check_year(moment.year)
    return yerevan_date(moment) if moment.tzinfo else moment.date()


def one_of(choices: Collection[str]) -> Any:
    def read(value: object) -> str:
        # A method such as 94.1 is easily sent as a number.
        if not isinstance(value, str | Decimal | int) or str(value) not in choices:
            raise RuleError("not_one_of", "", choices=", ".join(choices))
        return str(value)

    return PlainValidator(read, json_schema_input_type=Literal[tuple(choices)])


_NUMBER_SCHEMA = WithJsonSchema(
    {"anyOf": [{"type": "string", "pattern": f"^{_NUMBER}$"}, {"type": "number"}]}
)
_KEYED = Field(max_length=MAX_ITEMS, json_schema_extra={"additionalProperties": False})

Kwh = Annotated[Decimal, PlainValidator(_number(places=3)), _NUMBER_SCHEMA]
Money = Annotated[Decimal, PlainValidator(_number(places=2)), _NUMBER_SCHEMA]
SignedMoney = Annotated[Decimal, PlainValidator(_number(places=2, signed=True)), _NUMBER_SCHEMA]
Number = Annotated[Decimal, PlainValidator(_number(places=12)), _NUMBER_SCHEMA]
SignedNumber = Annotated[Decimal, PlainValidator(_number(places=12, signed=True)), _NUMBER_SCHEMA]
Rate = Annotated[Decimal, PlainValidator(_number(places=6, largest=10**6)), _NUMBER_SCHEMA]
Days = Annotated[int, PlainValidator(_days), _NUMBER_SCHEMA]
DaysLate = Annotated[int, PlainValidator(lambda value: _days(value, _MOST_DAYS_LATE)), _NUMBER_SCHEMA]
Day = Annotated[
    date,
    PlainValidator(_day),
    WithJsonSchema({"type": "string", "pattern": f"^{DAY_FORM}$", "examples": ["2026-05-05"]}),
]
YearMonth = Annotated[
    Month,
    PlainValidator(_month),
    WithJsonSchema({"type": "string", "pattern": f"^{MONTH_FORM}$", "examples": ["2026-04"]}),
]
GroupName = Annotated[str, one_of(GROUPS)]
Items = Annotated[list[Item], Field(max_length=MAX_ITEMS)]
ByMonth = Annotated[dict[YearMonth, Item], _KEYED]
ByDay = Annotated[dict[Day, Item], _KEYED]
Overrides = ByDay[StrictBool]
