"""Staff's changes to one card's group, losses, ratio and zones: making, listing and taking them back."""

from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from sqlalchemy import select

from core.refusals import Conflict, NotFound, Refusal
from core.rules.card_terms import FROM_THE_START, TermsHistory
from core.rules.months import Month
from core.rules.tariffs import GROUPS
from core.rules.units import from_wh, to_wh
from core.services.approvals.acts import approvable
from core.services.billing.calculation.locks import lock_books
from core.services.billing.calculation.terms_history import baselines, load_histories
from core.services.billing.changes.terms_planning import TermsChange, loose_serial
from core.services.billing.changes.terms_recording import record_changes, take_back_entries
from core.services.billing.corrections.differences import Correction
from core.services.billing.corrections.posting import TERMS, correct_bills
from core.services.validation import check_day, check_number, checked_text
from core.storage.accounts import Account
from core.storage.audit import audit
from core.storage.tables.accounts import meters
from core.storage.tables.card_terms import card_terms
from core.storage.transaction import Transaction
from locales import Text

MAX_RATIO = MAX_LOSSES_KWH = Decimal(1_000_000)

_ROW = card_terms.c
_TAKING_BACK = card_terms.alias("taking_back")
_CHANGES = (
    select(_ROW.id, _ROW.starts, _ROW.ends, _ROW.tariff_group, _ROW.losses_kwh, _ROW.ratio, _ROW.zones)
    .add_columns(_ROW.reason, _ROW.entered_at, _ROW.entered_by)
    .add_columns(_TAKING_BACK.c.entered_at, _TAKING_BACK.c.entered_by, _TAKING_BACK.c.reason)
    .outerjoin_from(card_terms, _TAKING_BACK, _TAKING_BACK.c.takes_back_id == _ROW.id)
    .where(_ROW.origin.in_(("stated", "file", "meter")))
    .order_by(_ROW.id.desc())
)


@dataclass(frozen=True, slots=True)
class TermsPeriod:
    """The terms that hold from `starts`, or from the card's start, until the next period."""

    starts: date | None
    group: str
    losses_kwh: Decimal
    ratio: Decimal
    zones: int


@dataclass(frozen=True, slots=True)
class RecordedChange:
    """A change as it was entered. It has an `ends` if it is for a meter that was removed on that day."""

    id: int
    starts: date | None
    ends: date | None
    group: str | None
    losses_kwh: Decimal | None
    ratio: Decimal | None
    zones: int | None
    reason: str
    entered_at: datetime
    entered_by: str
    taken_back_at: datetime | None
    taken_back_by: str | None
    taken_back_because: str | None


async def list_periods(tx: Transaction, *, account_id: int) -> list[TermsPeriod]:
    """Lists the card's terms through time, oldest first."""
    history = await _history(tx, account_id)
    return [
        TermsPeriod(None if day == FROM_THE_START else day, group, from_wh(losses_wh), from_wh(ratio), zones)
        for day, (group, losses_wh, ratio, zones) in history.periods()
    ]


async def zones_in(tx: Transaction, *, account: Account, month: Month) -> int:
    """Returns the most zones that the card had in a month."""
    return (await _history(tx, account.id)).in_month(month).zones


async def _history(tx: Transaction, account_id: int) -> TermsHistory:
    history = (await load_histories(tx, [account_id])).get(account_id)
    return history or TermsHistory((await baselines(tx, [account_id]))[account_id])


async def list_changes(tx: Transaction, *, account_id: int) -> list[RecordedChange]:
    """Lists the changes to the card's terms, newest first, with those that were taken back."""
    return [RecordedChange(*row) for row in await tx.execute(_CHANGES.where(_ROW.account_id == account_id))]


@approvable("terms_change", credits_only=True)
async def change_terms(
    tx: Transaction,
    *,
    account: Account,
    starts: date | None = None,
    group: str | None = None,
    losses_kwh: Decimal | None = None,
    ratio: Decimal | None = None,
    zones: int | None = None,
    meter: str | None = None,
    reason: str,
) -> Correction:
    """Changes the terms that are given, and corrects the billed months that `starts` reaches.

    With `meter`, a serial, the ratio and zones are that meter's alone.
    """
    tx.actor.require("supervisor")
    terms = checked_terms(group=group, losses_kwh=losses_kwh, ratio=ratio, zones=zones)
    if not terms:
        raise Refusal(Text("terms.none_given"), field="group")
    if starts:
        check_day(starts, "starts")
    reason = checked_text(reason, "reason")
    await lock_books(tx, [account.id])
    serials = await tx.execute(select(meters.c.serial).where(meters.c.account_id == account.id))
    if meter and loose_serial(meter) not in map(loose_serial, serials.scalars()):
        raise Refusal(Text("terms.no_such_meter", serial=meter), field="meter")
    (plan,) = await record_changes(tx, [TermsChange(account.id, terms, starts, meter, reason=reason)])
    if not plan.changed:
        raise Conflict(Text("terms.meter_gone" if plan.outdated else "terms.no_change"), field="starts")
    return await correct_bills(tx, account_id=account.id, cause=TERMS)


@approvable("terms_taken_back", credits_only=True)
async def take_back_change(tx: Transaction, *, account: Account, change_id: int, reason: str) -> Correction:
    """Takes back a mistaken change, and corrects the billed months as if it had never been made."""
    tx.actor.require("supervisor")
    reason = checked_text(reason, "reason")
    await lock_books(tx, [account.id])
    changes = {each.id: each for each in await list_changes(tx, account_id=account.id)}
    if change_id not in changes:
        raise NotFound(Text("terms.no_such_change"), field="change_id")
    if changes[change_id].taken_back_at:
        raise Conflict(Text("terms.taken_back_already"))
    await take_back_entries(tx, [change_id], reason=reason, origin="taken_back")
    await audit(
        tx, "terms.taken_back", account_id=account.id, starts=changes[change_id].starts, reason=reason
    )
    return await correct_bills(tx, account_id=account.id, cause=TERMS)


def checked_terms(
    *,
    group: str | None = None,
    losses_kwh: Decimal | None = None,
    ratio: Decimal | None = None,
    zones: int | None = None,
) -> dict[str, str | int]:
    """Returns the terms that are given, in stored form, or refuses one that no card can have."""
    terms: dict[str, str | int] = {}
    if group is not None:
        if group not in GROUPS:
            raise Refusal(Text("books.not_one_of", choices=", ".join(GROUPS)), field="group")
        terms["group"] = group
    if losses_kwh is not None:
        check_number(losses_kwh, "losses_kwh", places=3, limit=MAX_LOSSES_KWH)
        terms["losses_wh"] = to_wh(losses_kwh)
    if ratio is not None:
        check_number(ratio, "ratio", places=3, limit=MAX_RATIO)
        if ratio <= 0:
            raise Refusal(Text("terms.ratio_not_positive"), field="ratio")
        terms["ratio"] = to_wh(ratio)
    if zones is not None:
        if zones not in {1, 2}:
            raise Refusal(Text("books.not_one_of", choices="1, 2"), field="zones")
        terms["zones"] = zones
    return terms
