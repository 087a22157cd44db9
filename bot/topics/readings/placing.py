"""Which register a photographed number belongs to: by the display, else by the previous readings."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import product

from bot.parsing.readings import Values
from bot.topics.readings.draft import Draft, Sight
from bot.topics.readings.meanings import is_plausible, is_total
from bot.topics.readings.totals import is_sum_among
from core.services.photos.intake import ReceivedPhoto
from core.services.readings.meter_state import MeterState
from core.services.readings.photo_figures import verdict_on


def registers_for(state: MeterState, draft: Draft, value: Decimal, zone: str | None) -> list[str]:
    """Returns the registers that a photo's number may belong to.

    A clue that would leave none is passed over.
    """
    labelled = [register for register in state.wanted if zone and register.endswith(zone)]
    believable = [register for register in state.wanted if is_plausible(state, {register: value})]
    # Some displays name the tariff in force and not the register shown, so a clash leaves both open.
    both = [register for register in labelled if register in believable]
    possible = both or [*believable, *labelled] or list(state.wanted)
    for clue in (
        lambda register: register in draft.values and int(draft.values[register]) == int(value),
        lambda register: register not in draft.values,
    ):
        possible = list(filter(clue, possible)) or possible
    return possible


def agree(sights: Sequence[Sight], values: Values) -> bool:
    """Tells whether each photo shows one of the values, or their total."""
    return all(verdict_on(sight.number, values) in ("confirmed", "total") for sight in sights)


def contradiction(state: MeterState, typed: Values, photos: Sequence[ReceivedPhoto]) -> Values | None:
    """Returns the caption's values with the photo's number in them, if the reader is sure of another."""
    if len(photos) > len(typed):
        return None
    for photo in photos:
        if photo.confident and photo.reading is not None and verdict_on(photo.reading, typed) == "corrected":
            seen = Decimal(photo.reading)
            nearest = min((abs(value - seen), name) for name, value in typed.items())[1]
            if is_plausible(state, {nearest: seen}):
                return typed | {nearest: seen}
    return None


def as_total(state: MeterState, draft: Draft, sight: Sight, photos: Sequence[ReceivedPhoto]) -> Values | None:
    """Finds a photo of the total register. Returns what its number would be taken for otherwise.

    Any of the `photos` that came with it may bear that out, even one that the reader is unsure of.
    """
    value = Decimal(sight.number)
    possible = registers_for(state, draft, value, sight.zone)
    shown = [photo.reading or 0 for photo in photos] + [each.number for each in draft.sights]
    if is_sum_among(state, sight.number, [*shown, *map(int, draft.values.values())]):
        return {possible[0]: value}
    totals = [name for name in possible if is_total(state, name, value, named=bool(sight.zone))]
    if any(is_plausible(state, {name: value}) for name in possible if name not in totals):
        return None
    return {totals[0]: value} if totals else None


def placings(state: MeterState, draft: Draft, new: Sequence[Sight]) -> tuple[list[Sight], list[Values]]:
    """Returns the sights that can stand together, and each way of giving them a register apiece.

    A second photo of a register replaces the first. An album may also hold a display of no use, such as the
    total.
    """
    earlier = [sight for sight in draft.sights if sight.zone or _is_believable(state, sight)]
    latest_first = [*{sight.number: sight for sight in (*earlier, *new)}.values()][::-1]
    sights = sorted(latest_first, key=lambda sight: not (sight.zone or _is_believable(state, sight)))
    kept: dict[Sight, list[str]] = {}
    for sight in sights:
        more = kept | {sight: registers_for(state, draft, Decimal(sight.number), sight.zone)}
        if _ways(more):
            kept = more
    in_order = {sight: kept[sight] for sight in (*earlier, *new) if sight in kept}
    return list(in_order), _ways(in_order)


def _ways(possible: dict[Sight, list[str]]) -> list[Values]:
    return [
        {register: Decimal(sight.number) for register, sight in zip(chosen, possible, strict=True)}
        for chosen in product(*possible.values())
        if len(set(chosen)) == len(chosen)
    ]


def _is_believable(state: MeterState, sight: Sight) -> bool:
    return any(is_plausible(state, {register: Decimal(sight.number)}) for register in state.wanted)
