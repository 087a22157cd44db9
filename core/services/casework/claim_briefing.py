"""What Luys already knows about a disputed bill, and an answer drafted from it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from core.formats.steps import explain_step
from core.rules.metering import counts_from
from core.rules.months import Month
from core.rules.units import trimmed
from core.services.billing.ledger.bills import Bill
from core.services.cases.records import Case
from core.services.cases.remedies import disputed_month
from core.services.cases.text_limits import LONGEST_FROM_STAFF
from core.services.cases.timeline import timeline
from core.services.casework.filled_answers import customer_language
from core.services.explanations.bill import REGISTER_STEPS, BillExplanation, explain_bill, shown_bill
from core.services.photos.store import Photo, photo_by_id
from core.services.readings.listing import EnteredReading, list_readings
from core.services.readings.photo_figures import verdict_on
from core.storage.accounts import account_by_id
from core.storage.transaction import Transaction
from locales import Language, Text

FindingKind = Literal[
    "readings", "estimate", "claimed", "photo", "band", "last_month", "last_year", "corrected"
]


@dataclass(frozen=True, slots=True)
class Finding:
    kind: FindingKind
    lines: tuple[Text, ...]
    notable: bool = False  # it may be why the customer wrote
    # A reader's figure is a guess until a person has looked, so it is not put to the customer.
    in_draft: bool = True

    @property
    def title(self) -> Text:
        return Text(f"briefing.title.{self.kind}")


@dataclass(frozen=True, slots=True)
class ClaimBriefing:
    month: Month
    findings: tuple[Finding, ...]
    language: Language  # the customer's
    draft: str  # states the facts, and leaves the decision to staff


async def claim_briefing(tx: Transaction, *, case: Case) -> ClaimBriefing | None:
    """Returns the briefing on a billing claim, or None for another kind of case or a card with no bill."""
    tx.actor.require("agent")
    if case.kind != "billing_error":
        return None
    account = await account_by_id(tx, case.account_id)
    if not await shown_bill(tx, account=account):
        return None
    explained = await explain_bill(tx, account=account, month=await disputed_month(tx, case))
    bill = explained.bill
    sent = dict.fromkeys(each for event in await timeline(tx, case=case) for each in event.photo_ids)
    photos = [await photo_by_id(tx, account_id=account.id, photo_id=each) for each in sent]
    readings = await list_readings(tx, account_id=account.id, limit=None)
    findings = (
        *_quantity(explained),
        *_claimed(case, bill),
        *_photos(bill, photos, readings),
        *_band(explained),
        *_comparisons(explained),
        *(
            Finding("corrected", each.lines[:1], True)
            for each in explained.sections
            if each.kind == "corrected"
        ),
    )
    language = await customer_language(tx, account)
    return ClaimBriefing(bill.month, findings, language, _draft(bill, findings, language))


def _quantity(explained: BillExplanation) -> Iterator[Finding]:
    bill = explained.bill
    if bill.basis == "read":
        if lines := tuple(explain_step(each) for each in bill.steps if each.name in REGISTER_STEPS):
            yield Finding("readings", (Text("briefing.read"), *lines))
        return
    how = [line for each in explained.sections if each.kind == "quantity" for line in each.lines]
    basis = Text("briefing.interpolated" if bill.basis == "interpolated" else "briefing.estimated")
    yield Finding("estimate", (basis, *how), notable=True)


def _closing(bill: Bill) -> dict[str, Decimal]:
    """Returns the registers with which the bill ends: the last meter's, if it was changed."""
    last = [each for each in bill.registers if each.meter == bill.registers[-1].meter]
    return {each.register: each.closing for each in last if each.register in ("day", "night")}


def _written(values: Sequence[Decimal]) -> str:
    return " / ".join(f"{trimmed(value):f}" for value in values)


def _claimed(case: Case, bill: Bill) -> Iterator[Finding]:
    billed = _closing(bill)
    claimed = {
        zone: value
        for zone, value in (case.claimed.registers if case.claimed else {}).items()
        if zone in billed
    }
    if not (case.claimed and claimed):
        return
    taken_on = case.claimed.taken_on or bill.month.end
    # A lower reading from before the bill's end is no evidence against the bill.
    lower = taken_on >= bill.month.end and any(value < billed[zone] for zone, value in claimed.items())
    figures = {
        "claimed": _written([*claimed.values()]),
        "billed": _written([billed[zone] for zone in claimed]),
    }
    line = Text("briefing.claimed_lower" if lower else "briefing.claimed", day=taken_on, **figures)
    yield Finding("claimed", (line,), notable=lower)


def _photos(bill: Bill, sent: Sequence[Photo], readings: Sequence[EnteredReading]) -> Iterator[Finding]:
    """Compares the photos behind the bill's readings with those readings, and the case's with the bill."""
    days = {day for each in bill.registers for day in (each.opening_on, each.closing_on)}
    judged: list[tuple[Text, bool]] = []
    for reading in readings:
        if reading.status == "accepted" and {reading.taken_on, counts_from(reading.taken_on)} & days:
            values = [*reading.values.values()]
            for photo in reading.photos:
                if photo.reading is not None:
                    differs = verdict_on(photo.reading, reading.values) == "corrected"
                    key = "briefing.photo.differs" if differs else "briefing.photo.agrees"
                    line = Text(key, seen=photo.reading, day=reading.taken_on, entered=_written(values))
                    judged.append((_with_doubt(line, photo), differs))
    closing = _closing(bill)
    for photo in sent:
        billed = [closing[photo.zone]] if photo.zone and photo.zone in closing else [*closing.values()]
        if photo.reading is None or not billed:
            judged.append((Text("briefing.photo.unread", at=photo.received_at), False))
            continue
        # With no zone on the display, it is taken for the register that it is nearest to.
        seen = photo.reading
        nearest = min(billed, key=lambda value: abs(value - seen))
        lower = seen < int(nearest)
        key = "briefing.photo.lower" if lower else "briefing.photo.not_lower"
        judged.append((_with_doubt(Text(key, seen=seen, at=photo.received_at, billed=nearest), photo), lower))
    if judged:
        lines, doubts = zip(*judged, strict=True)
        yield Finding("photo", lines, notable=any(doubts), in_draft=False)


def _with_doubt(line: Text, photo: Photo) -> Text:
    return line if photo.confident else Text("briefing.photo.unsure", line=line)


def _band(explained: BillExplanation) -> Iterator[Finding]:
    steps = [each for each in explained.bill.steps if each.name.startswith("band_")]
    if above_lowest := [each for each in steps if each.name not in ("band_none", "band_lowest")]:
        dearer = any(each.band > 0 for each in explained.comparisons)
        notable = dearer or (not explained.comparisons and above_lowest[0].name != "band_blocks")
        yield Finding("band", tuple(map(explain_step, above_lowest)), notable)


def _comparisons(explained: BillExplanation) -> Iterator[Finding]:
    bill = explained.bill
    for each in explained.comparisons:
        kind: FindingKind = "last_year" if each.against == "last_year" else "last_month"
        yield Finding(kind, (Text("briefing.heading", title=each.section.title), *each.section.lines))
    if bill.overran or any(each.against == "last_year" for each in explained.comparisons):
        return
    if bill.last_year:  # Luys has that month's readings, but did not bill it.
        yield Finding(
            "last_year", (Text("briefing.last_year", then=bill.last_year.total, now=bill.used.total),)
        )
    else:
        yield Finding("last_year", (Text("briefing.no_last_year"),), in_draft=False)


def _draft(bill: Bill, findings: Sequence[Finding], language: Language) -> str:
    """Writes out the findings that fit into an answer with room to spare, the notable ones by preference."""
    opening = Text("briefing.draft.opening", month=bill.month, total=bill.total).render(language)
    room, kept = LONGEST_FROM_STAFF * 4 // 5 - len(opening), {}
    for place, finding in sorted(enumerate(findings), key=lambda each: not each[1].notable):
        paragraph = "\n".join(line.render(language) for line in finding.lines)
        if finding.in_draft and len(paragraph) < room:
            kept[place] = paragraph
            room -= len(paragraph) + 2
    return "\n\n".join([opening, *(kept[place] for place in sorted(kept))])
