"""Which prices hold when: the shipped tariffs under those that an operator has loaded."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Literal, get_args

from core.rules.errors import RuleError, refuse_negative
from core.rules.months import Month
from core.rules.parameters import read_data

Group = Literal["residential", "vulnerable", "lv", "mv6", "mv35", "hv110"]
GROUPS: tuple[str, ...] = get_args(Group)
HOUSEHOLDS = frozenset({"residential", "vulnerable"})

TariffKind = Literal["energy", "distribution", "surplus", "last_resort"]
TARIFF_KINDS: tuple[str, ...] = get_args(TariffKind)


@dataclass(frozen=True, slots=True, kw_only=True)
class Tariff:
    """One band, in AMD a kWh with VAT. It begins where the band below ends, which `over_kwh` may confirm.

    A tariff of another kind than energy may have no group, and then holds for each that has none of its own.
    """

    starts: date
    kind: str
    group: str | None = None
    over_kwh: Decimal | None = None
    up_to_kwh: Decimal | None = None
    day: Decimal
    night: Decimal | None = None
    source: str | None = None
    certainty: str = "operator"


# The bands of one kind, group and first day, lowest first.
BandTable = tuple[Tariff, ...]


def check_group(group: str) -> None:
    if group not in GROUPS:
        raise RuleError("not_one_of", "group", choices=", ".join(GROUPS))


def check_tariff(row: Tariff) -> None:
    if row.kind not in TARIFF_KINDS:
        raise RuleError("not_one_of", "kind", choices=", ".join(TARIFF_KINDS))
    if row.group is not None or row.kind == "energy":
        check_group(row.group or "")
    refuse_negative(day=row.day, night=row.night)
    if row.up_to_kwh is not None and row.kind != "energy":
        raise RuleError("bands_only_for_energy", "up_to_kwh")
    if row.up_to_kwh is not None and row.up_to_kwh <= 0:
        raise RuleError("not_positive", "up_to_kwh")
    if row.kind == "surplus" and row.night not in (None, row.day):
        raise RuleError("one_surplus_price", "night")


def band_table(rows: Sequence[Tariff]) -> BandTable:
    """Orders the rows of one kind, group and first day, refusing them unless each quantity has one price."""
    for row in rows:
        check_tariff(row)
    bands = sorted(rows, key=lambda row: (row.up_to_kwh is None, row.up_to_kwh or 0))
    starts = bands[0].starts
    if len({band.up_to_kwh for band in bands}) < len(bands):
        raise RuleError("band_duplicate", "up_to_kwh", starts=starts)
    edge = Decimal(0)
    for band in bands:
        if band.over_kwh is not None and band.over_kwh != edge:
            code = "band_gap" if band.over_kwh > edge else "band_overlap"
            raise RuleError(code, "over_kwh", starts=starts, edge=edge, over=band.over_kwh)
        edge = band.up_to_kwh or edge
    if bands[-1].up_to_kwh is not None:
        raise RuleError("band_no_open_end", "up_to_kwh", starts=starts, edge=edge)
    return tuple(bands)


def band_tables(rows: Iterable[Tariff]) -> dict[tuple[str, str | None, date], BandTable]:
    grouped = defaultdict(list)
    for row in rows:
        grouped[row.kind, row.group, row.starts].append(row)
    return {key: band_table(bands) for key, bands in grouped.items()}


@cache
def shipped_tariffs() -> tuple[Tariff, ...]:
    return tuple(
        Tariff(
            starts=row["from"],
            kind="energy",
            group=row["group"],
            up_to_kwh=Decimal(row["up_to_kwh"]) if "up_to_kwh" in row else None,
            day=row["day"],
            night=row["night"],
            source=row["source"],
            certainty=row["certainty"],
        )
        for row in read_data("tariffs.toml")["energy"]
    )


@cache
def _shipped_tables() -> dict[tuple[str, str | None, date], BandTable]:
    return band_tables(shipped_tariffs())


class TariffBook:
    """All tariff tables, shipped and the operator's.

    An operator's table replaces, whole, the shipped one of the same kind, group and first day.
    """

    def __init__(self, operator_rows: Iterable[Tariff] = ()) -> None:
        self.tables = _shipped_tables() | band_tables(operator_rows)

    def in_force(self, kind: str, group: str, day: date) -> BandTable | None:
        for owner in (group, None):
            begun = [starts for starts in self._first_days(kind, owner) if starts <= day]
            if begun:
                return self.tables[kind, owner, max(begun)]
        return None

    def spans(
        self, kind: str, group: str, month: Month, start: date, end: date
    ) -> list[tuple[date, BandTable]]:
        """Returns the tables of the month's days from `start` to before `end`, each with its first day."""
        check_group(group)
        first_days = {*self._first_days(kind, group), *self._first_days(kind, None)}
        spans: list[tuple[date, BandTable]] = []
        for day in (start, *sorted(day for day in first_days if start < day < end)):
            table = self.in_force(kind, group, day)
            if table is None:
                raise RuleError(f"no_{kind}_tariff", "month", group=group, month=month)
            if not spans or _prices(table) != _prices(spans[-1][1]):
                spans.append((day, table))
        return spans

    def surplus_price(self, start: date, end: date, group: str | None = None) -> Decimal | None:
        """Returns the lowest surplus price dated inside a settlement period (§88.24).

        No price carries over.
        """
        for owner in (group, None):
            dated = [day for day in self._first_days("surplus", owner) if start <= day < end]
            if dated:
                return min(self.tables["surplus", owner, day][0].day for day in dated)
        return None

    def _first_days(self, kind: str, group: str | None) -> list[date]:
        return [key[2] for key in self.tables if key[:2] == (kind, group)]


def _prices(table: BandTable) -> list[tuple[Decimal | None, ...]]:
    return [(band.up_to_kwh, band.day, band.night) for band in table]
