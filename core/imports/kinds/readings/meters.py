"""Which meter each of a card's rows was read from, and which meters the rows bring."""

from collections.abc import Callable
from itertools import pairwise

from core.imports.kinds.readings.rows import Card, Entry, Meter, Stored, day_of, mark_of
from core.services.readings.meter_choice import meter_in_place
from locales import Text

Refuse = Callable[[Entry, Text], None]


def names_other_meters(card: Card) -> bool:
    serial = card.meters[0].serial
    return len(card.meters) > 1 or any(each.serial and each.serial != serial for each in card.entries)


def place_entries(card: Card, refuse: Refuse) -> None:
    """Assigns each row to its meter, adding the meters that are new. Needs the card's whole history."""
    known = list(card.meters)
    _match_loosely(card)
    _name_the_unnamed(card)
    _add_meters(card, refuse)
    by_serial = {meter.serial: meter for meter in card.meters}
    for entry in card.entries:
        if entry.serial is None:
            entry.meter = _in_place(card, entry, refuse)
        elif meter := by_serial.get(entry.serial):
            entry.meter = meter
            later = card.meters[card.meters.index(meter) + 1 :]
            removed = later[0].installed if later else None
            if not (meter.installed or entry.day) <= entry.day <= (removed or entry.day):
                refuse(entry, Text("imports.meter.not_in_place", serial=meter.serial, day=day_of(entry.day)))
    for old, new in pairwise(card.meters):
        if old not in known or new not in known:
            _check_handover(card, old, new, new if new not in known else old, refuse)


def _match_loosely(card: Card) -> None:
    """Matches the rows' serials to known ones, whatever their case and leading zeros.

    A serial in another case, or without its leading zeros, is no new meter.
    """
    serials = {meter.serial for meter in card.meters}
    loose = {serial.casefold().lstrip("0"): serial for serial in serials if serial}
    for entry in card.entries:
        if entry.serial and entry.serial not in serials:
            entry.serial = loose.setdefault(entry.serial.casefold().lstrip("0"), entry.serial)


def _name_the_unnamed(card: Card) -> None:
    """Gives a serial to a meter that has none.

    A card imported with no serial takes the first that its readings give, unless that row is a change.
    """
    named = [each for each in card.entries if each.serial]
    if len(card.meters) > 1 or card.meters[0].serial or not named:
        return
    first = min(named, key=lambda each: (each.day, each.row))
    others: list[Entry | Stored] = [*(each for each in card.entries if not each.serial), *card.stored]
    if not any(each.day == first.day and _shown(each) != _shown(first) for each in others):
        card.meters[0].serial, card.meters[0].changed = first.serial or "", True


def _shown(reading: Entry | Stored) -> list[int]:
    """Returns the registers with a blank as zero, which is how files may write a single zone's night."""
    return [value or 0 for value in reading.values]


def _days_read(card: Card, meter: Meter) -> list[int]:
    return [
        *(each.day for each in card.entries if each.serial == meter.serial),
        *(each.day for each in card.stored if each.meter_id == meter.id and each.counts),
    ]


def _add_meters(card: Card, refuse: Refuse) -> None:
    serials = {meter.serial for meter in card.meters}
    unknown: dict[str, list[Entry]] = {}
    for entry in sorted(card.entries, key=lambda each: (each.day, each.row)):
        if entry.serial and entry.serial not in serials:
            unknown.setdefault(entry.serial, []).append(entry)
    by_span = sorted(unknown, key=lambda serial: (unknown[serial][0].day, unknown[serial][-1].day))
    # History may begin on meters that were gone when the card was imported.
    for serial in reversed(by_span):
        oldest, entries = card.meters[0], unknown[serial]
        begun = min(_days_read(card, oldest), default=None)
        if begun is not None and entries[0].day < begun >= entries[-1].day:
            oldest.installed, oldest.changed = begun, True
            card.meters.insert(0, Meter(None, serial, oldest.digits, None, None))
            del unknown[serial]
    for serial in (each for each in by_span if each in unknown):
        newest, first = card.meters[-1], unknown[serial][0]
        if max(_days_read(card, newest), default=0) > first.day or newest.installed == first.day:
            refuse(first, Text("imports.meter.old_read_later", serial=serial))
        else:
            card.meters.append(Meter(None, serial, newest.digits, None, first.day))


def _in_place(card: Card, entry: Entry, refuse: Refuse) -> Meter:
    """Returns the meter in place on the row's day.

    On the day of a change, a row with no serial is the old meter's last, unless that has been given.
    """
    position = meter_in_place([each.installed for each in card.meters], entry.day)
    if position == 0 or card.meters[position].installed != entry.day:
        return card.meters[position]
    old, new = card.meters[position - 1 : position + 1]
    that_day = [each for each in card.entries if each.day == entry.day]
    opening = next((each for each in that_day if each.serial == new.serial), None)
    if opening is None:
        for each in card.stored:
            if (each.day, _shown(each)) == (entry.day, _shown(entry)):
                return new if each.meter_id == new.id else old
        refuse(entry, Text("imports.meter.which", day=day_of(entry.day)))
        return old
    closed = any(
        each.serial == old.serial or (not each.serial and each.row < opening.row) for each in that_day
    )
    return new if closed and entry.row > opening.row else old


def _check_handover(card: Card, old: Meter, new: Meter, brought: Meter, refuse: Refuse) -> None:
    """Refuses a change of meter that lacks the old meter's last reading.

    Without it, a mistyped serial would become a meter for good.
    """
    days = [*(each.day for each in card.entries if each.meter is old), *_days_read(card, old)]
    if new.installed and mark_of(new.installed) not in map(mark_of, days):
        first = next(each for each in card.entries if each.serial == brought.serial)
        refuse(first, Text("imports.meter.no_final", serial=new.serial, day=day_of(new.installed)))
