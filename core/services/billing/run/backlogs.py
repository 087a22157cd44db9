"""The past months of cards that have never been billed. Another system may have billed them already."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sqlalchemy import ColumnElement, case, exists, func, select

from core.rules.errors import RuleError
from core.rules.metering import counts_from
from core.rules.months import Month
from core.services.billing.calculation.calculator import Hold
from core.services.billing.calculation.cards import COUNTS
from core.services.billing.calculation.external_months import ExternalMonths, load_external_months
from core.services.billing.calculation.loaded_card import Card
from core.services.billing.ledger.holds import BACKLOG
from core.services.staff.alerts import raise_alert, withdraw_alert
from core.storage.columns import month_key, month_of
from core.storage.tables.accounts import accounts
from core.storage.tables.books import bills, held_bills
from core.storage.tables.cases import staff_alerts
from core.storage.tables.quantities import quantities
from core.storage.tables.readings import readings
from core.storage.transaction import Transaction
from core.storage.withdrawals import QUANTITY_STANDS
from locales import Text

# The scheduler bills at most this many months of a card that states no first month.
LONGEST_BACKLOG = 3

_CARD = accounts.c
_ALERT = "backlog:"
_RANGES_NAMED = 12
_NEVER_BILLED = ~exists().where(bills.c.account_id == _CARD.id)
_OWN_READINGS = readings.c.account_id == _CARD.id, COUNTS
_OWN_QUANTITIES = quantities.c.account_id == _CARD.id, QUANTITY_STANDS


@dataclass(frozen=True, slots=True)
class Backlog:
    """Never-billed cards that have the same months to bill. The scheduler leaves those that are `held`."""

    first: Month
    last: Month
    held: bool
    cards: int


def _is_too_long(first: Month, last: Month) -> bool:
    return first <= last - LONGEST_BACKLOG


def backlog_holds(
    circles: Sequence[Sequence[int]], cards: Mapping[int, Card], through: int
) -> dict[int, Hold]:
    """Returns the holds of the cards whose backlog is too long, and of their groups."""
    holds = {}
    for circle in circles:
        own = {}
        for card in (cards[each] for each in circle):
            first = card.known_from and card.external.own_from(card.known_from)
            if card.last or card.bill_from or not first:
                continue
            if _is_too_long(month_of(first), month_of(min(through, card.final_month or through))):
                own[card.id] = Hold(first, RuleError(BACKLOG, "bill_from"))
        for card in (cards[each] for each in circle if own):
            if (month := card.due_from or through) <= through and not card.finished:
                for_others = Hold(month, RuleError("held.group", "card", month=month_of(month)))
                holds[card.id] = own.get(card.id, for_others)
    return holds


def has_long_backlog(through: Month, external: ExternalMonths) -> ColumnElement[bool]:
    """Returns the condition on a card that the scheduler holds it, whether or not it has come to it yet."""
    too_old = month_of(external.own_through(month_key(through))) - LONGEST_BACKLOG
    oldest_billed = month_of(external.own_through(month_key(too_old))) + 1
    read = exists().where(*_OWN_READINGS, readings.c.taken_on < (oldest_billed - 1).last_day)
    reported = exists().where(*_OWN_QUANTITIES, quantities.c.month < oldest_billed)
    return _CARD.bill_from.is_(None) & _NEVER_BILLED & (read | reported)


async def list_backlogs(tx: Transaction, *, through: Month) -> list[Backlog]:
    """Returns the past months that never-billed cards would be billed for, the oldest first."""
    read = select(func.min(readings.c.taken_on)).where(*_OWN_READINGS).scalar_subquery()
    reported = select(func.min(quantities.c.month)).where(*_OWN_QUANTITIES).scalar_subquery()
    unstated = _CARD.bill_from.is_(None)  # Only these cards' readings are looked up.
    firsts = case((unstated, read)).label("read"), case((unstated, reported)).label("reported")
    starts = select(_CARD.bill_from, _CARD.final_month, *firsts)
    each = starts.where(_NEVER_BILLED, _CARD.withdrawn_at.is_(None)).subquery()
    counts, external = Counter[tuple[int, int, bool]](), await load_external_months(tx)
    for stated, final, day, month, count in await tx.execute(select(each, func.count()).group_by(*each.c)):
        known = [one for one in (day and Month.of(counts_from(day)), month) if one]
        first, last = stated or min(known, default=None), min(through, final or through)
        own_first = first and external.own_from(month_key(first))
        first, last = (
            month_of(own_first) if own_first else None,
            month_of(external.own_through(month_key(last))),
        )
        if first and first <= last:
            counts[month_key(first), month_key(last), not stated and _is_too_long(first, last)] += count
    return [
        Backlog(month_of(first), month_of(last), held, count)
        for (first, last, held), count in sorted(counts.items())
    ]


def describe_backlogs(backlogs: Sequence[Backlog]) -> list[Text]:
    lines = [
        Text(
            "golive.backlog.held" if each.held else "golive.backlog.billed",
            count=each.cards,
            months=str(each.first) if each.first == each.last else f"{each.first} – {each.last}",
        )
        for each in backlogs[:_RANGES_NAMED]
    ]
    if more := sum(each.cards for each in backlogs[_RANGES_NAMED:]):
        lines.append(Text("golive.backlog.more", count=more))
    if any(each.held for each in backlogs):
        lines.append(Text("golive.backlog.way_out"))
    return lines


async def is_held_for_backlog(tx: Transaction, *, account_id: int) -> bool:
    """Tells whether the card waits for a first month, its own or perhaps that of another in its group."""
    held = select(held_bills.c.cause).where(held_bills.c.account_id == account_id)
    return await tx.scalar(held) in (BACKLOG, "held.group")


async def alert_of_backlogs(tx: Transaction) -> int:
    """Keeps one alert open while cards are held for their backlog. Returns how many, if it has raised it."""
    held = select(func.count(), func.max(held_bills.c.since)).where(held_bills.c.cause == BACKLOG)
    count, newest = (await tx.execute(held)).one()
    alert = staff_alerts.c
    standing = await tx.scalar(
        select(alert.key).where(alert.dismissed_at.is_(None), alert.key.startswith(_ALERT))
    )
    if standing and not count:
        await withdraw_alert(tx, key=standing)
    if standing or not count:
        return 0
    raised = await raise_alert(tx, key=_ALERT + newest.isoformat(), text=Text("golive.backlog.alert"))
    return int(count) if raised else 0
