"""A month's netting for an autonomous power producer, its points or its group (§88.15 to §88.23), in Wh."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from core.rules.errors import RuleError, refuse_negative
from core.rules.steps import Step, step
from core.rules.units import from_wh

# How payable kWh are shared among points. "zone" is only for months that were billed that way.
Sharing = Literal["total", "zone"]


class Zones(NamedTuple):
    day: int = 0
    night: int = 0

    @property
    def total(self) -> int:
        return self.day + self.night


@dataclass(frozen=True, slots=True)
class Point:
    card: str
    imported: Zones
    exported: Zones
    has_plant: bool


@dataclass(frozen=True, slots=True)
class Share:
    """One point's part of a month's netting.

    `distributed` is what the point pays the distribution tariff on.
    """

    payable: Zones
    distributed: Zones


@dataclass(frozen=True, slots=True)
class Netting:
    """The result of netting one month.

    `shares` follow `points`. `surplus` goes into the next month; `settled` is paid out instead.
    """

    points: tuple[Point, ...]
    carried: Zones
    imported: Zones
    exported: Zones
    payable: Zones
    shares: tuple[Share, ...]
    surplus: Zones
    settled: Zones
    sharing: Sharing

    def steps(self) -> tuple[Step, ...]:
        """Returns all the steps, every point's use included. They are not for a member of a group."""
        steps = [*self._carried_steps(), *self._flow_steps(), *self._outcome_steps(), *self._surplus_steps()]
        if len(self.points) > 1:
            for point, share in zip(self.points, self.shares, strict=True):
                steps.append(step("netting_point", "88.9", card=point.card))
                steps.extend(self._point_steps(point, share))
        return tuple(steps)

    def steps_for(self, card: str, *, founder: bool) -> tuple[Step, ...]:
        """Returns the steps that one card's bill may show.

        In a group of two, a total would give the neighbour's use away.
        """
        if len(self.points) == 1:
            return self.steps()
        index = [point.card for point in self.points].index(card)
        own = self._point_steps(self.points[index], self.shares[index])
        return (*self._carried_steps(), *own, *self._surplus_steps()) if founder else tuple(own)

    def _carried_steps(self) -> Iterator[Step]:
        if self.carried.total:
            yield _zoned("netting_carried", "88.18", self.carried)

    def _flow_steps(self) -> Iterator[Step]:
        for zone, imported, exported in zip(Zones._fields, self.imported, self.exported, strict=True):
            if imported or exported:
                yield step(
                    "netting_flow",
                    "88.17",
                    zone=zone,
                    exported=from_wh(exported),
                    imported=from_wh(imported),
                    flow=from_wh(exported - imported),
                )

    def _outcome_steps(self) -> Iterator[Step]:
        if not self.payable.total:
            yield step("netting_covered", "88.18")
            return
        short = _shortfall(self.imported, self.exported)
        covered = _covered(short, self.carried.total)
        if covered.total:
            yield _zoned("netting_pool", "88.17", covered)
        if offset := short.total - covered.total - self.payable.total:
            yield step("netting_offset", "88.21", kwh=from_wh(offset))
        yield _zoned("netting_payable", "88.21", self.payable)

    def _surplus_steps(self) -> Iterator[Step]:
        if self.settled.total:
            yield _zoned("netting_settled", "88.24", self.settled)
        elif self.surplus.total:
            yield _zoned("netting_surplus", "88.18", self.surplus)
        elif self.carried.total:
            yield step("netting_used_up", "88.17")

    def _point_steps(self, point: Point, share: Share) -> Iterator[Step]:
        yield _zoned("netting_own_import", "88.9", point.imported)
        if point.exported.total:
            yield _zoned("netting_own_export", "88.9", point.exported)
        if self.payable.total:
            name = "netting_share_of_total" if self.sharing == "total" else "netting_share"
            yield _zoned(name, "88.15", share.payable)
        else:
            yield step("netting_group_covered", "88.18")
        if share.distributed.total:
            yield _zoned("netting_distributed", "81.1", share.distributed)


def net_month(
    points: Sequence[Point], *, carried: Zones, settles: bool, sharing: Sharing = "total"
) -> Netting:
    """Nets one month's flows of these points. `settles` says that the month closes a settlement period."""
    _check(points, carried)
    imported = Zones(*map(sum, zip(*(point.imported for point in points), strict=True)))
    exported = Zones(*map(sum, zip(*(point.exported for point in points), strict=True)))
    total = carried.total + exported.total - imported.total
    if total >= 0:
        # Each zone keeps its own, and one that would go negative draws on the other.
        day = min(max(carried.day + exported.day - imported.day, 0), total)
        payable, left = Zones(), Zones(day, total - day)
    else:
        payable, left = _payable(_shortfall(imported, exported), carried.total, -total), Zones()
    surplus, settled = (Zones(), left) if settles else (left, Zones())
    shares = _shares(points, payable, sharing)
    return Netting(tuple(points), carried, imported, exported, payable, shares, surplus, settled, sharing)


def share_out(whole: int, weights: Sequence[int]) -> list[int]:
    """Divides a whole number in proportion, by largest remainder; a tie goes to the earlier weight."""
    if not whole:
        return [0] * len(weights)
    total = sum(weights)
    parts = [divmod(whole * weight, total) for weight in weights]
    shares = [quotient for quotient, _ in parts]
    for index in sorted(range(len(parts)), key=lambda index: -parts[index][1])[: whole - sum(shares)]:
        shares[index] += 1
    return shares


def _check(points: Sequence[Point], carried: Zones) -> None:
    if not points:
        raise RuleError("required", "members")
    if len({point.card for point in points}) < len(points):
        raise RuleError("repeated_card", "members")
    refuse_negative(surplus=min(carried))
    for point in points:
        refuse_negative(
            import_day=point.imported.day,
            import_night=point.imported.night,
            export_day=point.exported.day,
            export_night=point.exported.night,
        )


def _shortfall(imported: Zones, exported: Zones) -> Zones:
    return Zones(max(imported.day - exported.day, 0), max(imported.night - exported.night, 0))


def _covered(short: Zones, pool: int) -> Zones:
    day = min(short.day, pool)
    return Zones(day, min(short.night, pool - day))


def _payable(short: Zones, pool: int, deficit: int) -> Zones:
    covered = _covered(short, pool)
    day, night = short.day - covered.day, short.night - covered.night
    if day and night:
        return Zones(day, night)
    return Zones(deficit, 0) if day else Zones(0, deficit)


def _shares(points: Sequence[Point], payable: Zones, sharing: Sharing) -> tuple[Share, ...]:
    # Cards are text, yet 99 is lower than 100.
    ordered = sorted(
        points, key=lambda point: (len(point.card.lstrip("0")), point.card.lstrip("0"), point.card)
    )
    divide = _divide_by_total if sharing == "total" else _divide_by_zone
    shares = {
        point.card: Share(own, Zones() if point.has_plant else netted)
        for point, (own, netted) in zip(
            ordered, divide([point.imported for point in ordered], payable), strict=True
        )
    }
    return tuple(shares[point.card] for point in points)


def _divide_by_total(imports: Sequence[Zones], payable: Zones) -> Iterator[tuple[Zones, Zones]]:
    """Yields each point's payable Wh and the rest of its import, which keeps the import's mix of zones."""
    totals = share_out(payable.total, [imported.total for imported in imports])
    for imported, total, day in zip(imports, totals, share_out(payable.day, totals), strict=True):
        yield Zones(day, total - day), Zones(*share_out(imported.total - total, imported))


def _divide_by_zone(imports: Sequence[Zones], payable: Zones) -> Iterator[tuple[Zones, Zones]]:
    """Yields what `_divide_by_total` does, with each zone shared by that zone's imports alone."""
    days = share_out(payable.day, [imported.day for imported in imports])
    nights = share_out(payable.night, [imported.night for imported in imports])
    for imported, day, night in zip(imports, days, nights, strict=True):
        yield Zones(day, night), Zones(imported.day - day, imported.night - night)


def _zoned(name: str, provision: str, wh: Zones) -> Step:
    return step(name, provision, kwh=from_wh(wh.total), day=from_wh(wh.day), night=from_wh(wh.night))
