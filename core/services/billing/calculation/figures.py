"""A month worked out, in the form in which the books store it: Wh, luma and thousandths as integers."""

import json
from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

from pydantic_core import to_json
from sqlalchemy import ColumnElement, Table

from core.rules.card_terms import Groups
from core.rules.metering import Mark, Part
from core.rules.netting import Sharing
from core.rules.steps import Step
from core.rules.suppliers import pricing_of
from core.storage.stored import stored, unscaled
from core.storage.tables.books import bills


class Figures(NamedTuple):
    """The numbers of one card's month, in stored units.

    The first four are the month's terms, as MonthTerms has them. A correction keeps `marginal`.
    """

    tariff_group: str
    zones: int
    ratio: int
    losses: int
    marginal: bool
    founder_id: int | None  # empty in a month that was not netted
    basis: str
    used_day: int
    used_night: int
    exported_day: int
    exported_night: int
    billed_day: int
    billed_night: int
    surplus_day: int
    surplus_night: int
    settled: int
    energy: int
    distribution: int
    closing_day: int | None  # empty where Luys estimated the month, or the meter reported it
    closing_night: int | None
    closing_export_day: int | None
    closing_export_night: int | None
    price_sheet: str
    workings: str

    @property
    def cost(self) -> int:
        return self.energy + self.distribution

    @property
    def billed_cost(self) -> int:
        """Returns what the billed kWh cost: their energy or, with another supplier, their distribution."""
        return self.cost if self.founder_id is None else self.energy

    @property
    def used(self) -> int:
        return self.used_day + self.used_night

    @property
    def use(self) -> tuple[int, int] | None:
        """Returns the Wh used by day and by night, or None if they were only estimated."""
        return None if self.basis == "estimated" else (self.used_day, self.used_night)

    @property
    def reported(self) -> bool:
        """Tells whether the meter gave the month's kWh itself."""
        return self.closing_day is None and self.basis == "read"

    @property
    def billed(self) -> int:
        return self.billed_day + self.billed_night

    @property
    def closing(self) -> tuple[int | None, ...]:
        return self.closing_day, self.closing_night, self.closing_export_day, self.closing_export_night

    def same_result(self, other: "Figures") -> bool:
        return self[:-2] == other[:-2]

    def as_row(self) -> dict[str, object]:
        """Returns the figures in drams and kWh, as an ordinary INSERT takes them."""
        return {name: unscaled(bills.c[name], value) for name, value in self._asdict().items()}


class Workings(NamedTuple):
    """The stored record that explains a month's figures.

    Steps that the parts or the prices can give again are not stored.
    """

    parts: Sequence[Part]
    steps: Sequence[Step]
    distributed: Sequence[int]
    sharing: Sharing  # of a netted month
    groups: Groups

    @property
    def pricing(self) -> str:
        return pricing_of(self.steps)


def figure_columns(table: Table) -> list[ColumnElement[Any]]:
    return [stored(table.c[name]) for name in Figures._fields]


def write_workings(
    parts: Sequence[Part],
    steps: Sequence[Step],
    distributed: Sequence[int],
    sharing: Sharing | None,
    groups: Groups,
) -> str:
    # Slices are plain tuples, which are written three times as fast as named ones.
    plain = [
        (*part[:3], part.opening[:], part.closing[:], *(part[5:] if part.ratio else ())) for part in parts
    ]
    more = (sharing, groups) if groups else (sharing,) if sharing else ()
    return to_json((plain, [step.to_json() for step in steps] if steps else (), distributed, *more)).decode()


def read_workings(written: str) -> Workings:
    fields: list[Any] = [*json.loads(written), (), ()]
    parts, steps, distributed, sharing, groups = fields[:5]
    return Workings(
        [
            Part(serial, digits, own, _mark(old), _mark(new), *more)
            for serial, digits, own, old, new, *more in parts
        ],
        [Step.from_json(step) for step in steps],
        distributed,
        sharing or "zone",  # Release 0.1 knew no other way, and did not name it.
        tuple((date.fromisoformat(day), group) for day, group in groups),
    )


def _mark(written: list[Any]) -> Mark:
    values, on, source, reading_id, between = written
    anchors = between and (_mark(between[0]), _mark(between[1]))
    return Mark(values, date.fromisoformat(on), source, reading_id, anchors)
