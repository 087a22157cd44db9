"""The ratio, zones and digits on a meter's first row, and the terms with which each row is judged."""

from datetime import date, timedelta
from operator import attrgetter

from core.imports.kinds.readings.rows import Card, Entry, Meter, day_of
from core.imports.report import Report
from core.rules.card_terms import FOR_GOOD, FROM_THE_START, METER_TERMS, CardTerms, TermsEntry, TermsHistory
from core.rules.units import from_wh, trimmed
from core.services.billing.changes.terms_planning import TermsChange
from locales import Text

_AFTER_EVERY_ID = 2**62


def describes_meters(card: Card) -> bool:
    return any(each.describes for each in card.entries)


def describe_meters(card: Card, report: Report) -> None:
    """Gives each meter what its first row says of it. A new one keeps the rest from the meter before it.

    Needs the card's whole history, and its rows placed.
    """
    handed_on: dict[str, int] = {}
    for meter in card.meters:
        _read_first_row(card, meter, report)
        handed_on = handed_on if meter.id is None else {}
        meter.inherited = {name: value for name, value in handed_on.items() if name not in meter.terms}
        if handed_on := handed_on | meter.terms:
            entries = _history(card).entries
            order, days = _AFTER_EVERY_ID + len(entries), (_installed(meter), _removed(card, meter))
            described = TermsEntry(order, "meter", *days, None, None, *map(handed_on.get, METER_TERMS))
            card.history = TermsHistory([*entries, described])


def _read_first_row(card: Card, meter: Meter, report: Report) -> None:
    first = min(
        (each for each in card.entries if each.meter is meter), key=attrgetter("day", "row"), default=None
    )
    stored = [each.day for each in card.stored if each.meter_id == meter.id]
    if first is None or not first.describes or first.day > min(stored, default=first.day):
        return
    if stored and not meter.installed and first.day < min(stored):
        return  # Older history of the card's first meter must not reprice what follows it.
    meter.terms, first.describes = first.describes, None
    if (digits := meter.terms.pop("digits", meter.digits)) == meter.digits:
        return
    if stored:
        report.refuse(first.row, "digits", Text("terms.file.other_digits", value=meter.digits))
        return
    for each in card.meters[card.meters.index(meter) :]:
        if each is meter or each.id is None:
            each.digits, each.changed = digits, True


def check_description(card: Card, entry: Entry, report: Report) -> None:
    """Refuses a later row whose ratio, zones or digits are not those of its meter."""
    terms = terms_of(card, entry)
    present = {"ratio": terms.ratio, "zones": terms.zones, "digits": entry.meter.digits}
    for name, value in (entry.describes or {}).items():
        if value != present[name]:
            shown = trimmed(from_wh(terms.ratio)) if name == "ratio" else present[name]
            report.refuse(entry.row, name, Text("terms.file.not_a_first_row", value=shown))


def terms_of(card: Card, entry: Entry) -> CardTerms:
    """Returns the terms of the row's meter on the row's day."""
    if card.history is None:
        return CardTerms(card.group, 0, card.ratio, card.zones)
    day, removed = day_of(entry.day), _removed(card, entry.meter)
    zones = card.history.zones_read(day, installed=_installed(entry.meter), removed=removed)
    return card.history.on(min(day, removed - timedelta(days=1)))._replace(zones=zones)


def terms_changes(card: Card) -> list[TermsChange]:
    """Lists what the file says of the card's meters. A card's first meter holds from the card's start."""
    return [
        TermsChange(card.id, terms, _installed(meter), meter.serial, "file", new_meter=bool(meter.installed))
        for meter in card.meters
        for terms in (meter.inherited, meter.terms)
        if terms
    ]


def _removed(card: Card, meter: Meter) -> date:
    following = card.meters[card.meters.index(meter) + 1 :]
    return _installed(following[0]) if following else FOR_GOOD


def _installed(meter: Meter) -> date:
    return day_of(meter.installed) if meter.installed else FROM_THE_START


def _history(card: Card) -> TermsHistory:
    return card.history or TermsHistory.steady(CardTerms(card.group, 0, card.ratio, card.zones))
