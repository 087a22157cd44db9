"""Entering whom a customer feeds and through what (§28), and the annex's newer values."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from decimal import Decimal

from sqlalchemy import insert, select, update

from core.formats.json_values import plain
from core.formats.steps import refusing_rule_errors
from core.refusals import Conflict, NotFound, Refusal
from core.rules.feeding import COUNTS, Equipment, Values, check_equipment
from core.rules.months import Month
from core.services.approvals.acts import approvable
from core.services.billing.calculation.card_loads import (
    Feeding,
    SubCustomer,
    hosts_of,
    in_force,
    load_feedings,
)
from core.services.billing.calculation.cards import load_cards
from core.services.billing.calculation.locks import lock_books
from core.services.billing.corrections.differences import Correction
from core.services.billing.corrections.posting import correct_bills
from core.services.billing.corrections.rechecks import queue_imported, queue_rechecks
from core.services.validation import check_day, check_number, checked_text
from core.storage.accounts import Account, account_by_card, account_by_id
from core.storage.audit import audit
from core.storage.columns import month_key
from core.storage.entries import enter, take_back, taken_back
from core.storage.tables.books import bills
from core.storage.tables.feeding import feeding_values, feedings, sub_customers
from core.storage.tables.imported_bills import imported_bills
from core.storage.transaction import Transaction
from locales import Text

MOST_SUB_CUSTOMERS, MOST_EQUIPMENT, LARGEST_COUNT = 1000, 50, 1000

_CAUSE = "feeding"


async def list_feedings(tx: Transaction, *, account_id: int) -> list[Feeding]:
    """Returns the host's arrangements, newest first, with those that were taken back."""
    return list((await load_feedings(tx, [account_id])).get(account_id, ()))[::-1]


async def host_of(tx: Transaction, *, account: Account, month: Month) -> Account | None:
    """Returns the card through whose equipment this one is fed in a month."""
    for host_id, own in (await load_feedings(tx, await hosts_of(tx, [account.id]))).items():
        if (feeding := in_force(own, month)) and account.card in feeding.cards:
            host = await account_by_id(tx, host_id)
            if host.final_month is None or month <= host.final_month:
                return host
    return None


@approvable("feeding", credits_only=True)
async def set_feeding(
    tx: Transaction,
    *,
    account: Account,
    since: Month,
    cards: Sequence[str],
    equipment: Sequence[Equipment] = (),
    losses_billed: bool = True,
    reason: str,
) -> Correction:
    """Enters the host's whole arrangement from a month on, and corrects the billed months that it reaches.

    With no `cards`, the feeding ends.
    """
    tx.actor.require("supervisor")
    check_day(since.start, "since")
    reason, cards = checked_text(reason, "reason"), sorted(set(cards))
    fed = await _checked_cards(tx, account, cards)
    await lock_books(tx, [account.id, *(each.id for each in fed)])
    host = (await load_cards(tx, [account.id]))[account.id]
    equipment = _checked_equipment(equipment, cards, host.terms_in(month_key(since)).group) if cards else ()
    present = in_force(host.feedings, since)
    closed = [each.closed_on is not None for each in fed]
    if present and cards:
        was = present.cards, [each.was_closed for each in present.sub_customers], present.equipment
        unchanged = (*was, present.losses_billed) == (cards, closed, equipment, losses_billed)
    else:
        unchanged = not cards and not (present and present.cards)
    if unchanged:
        raise Conflict(Text("duties.no_change", month=since), field="since")
    async with tx.connection.begin_nested():
        listed = [SubCustomer(each.id, each.card, was) for each, was in zip(fed, closed, strict=True)]
        await _store(tx, account.id, since, listed, equipment, losses_billed, reason)
        await _refuse_two_hosts(tx, account)
    await audit(tx, "terms.feeding", account_id=account.id, starts=since.start, reason=reason)
    return await correct_bills(tx, account_id=account.id, cause=_CAUSE)


@approvable("feeding_taken_back", credits_only=True)
async def take_back_feeding(tx: Transaction, *, account: Account, entry_id: int, reason: str) -> Correction:
    """Takes back a mistaken arrangement, and corrects the bills and payouts as if it had never been made."""
    tx.actor.require("supervisor")
    reason = checked_text(reason, "reason")
    await lock_books(tx, [account.id])
    async with tx.connection.begin_nested():
        await take_back(tx, feedings, account_id=account.id, entry_id=entry_id, reason=reason)
        await _refuse_two_hosts(tx, account)
    await audit(tx, "terms.feeding_taken_back", account_id=account.id, reason=reason)
    return await correct_bills(tx, account_id=account.id, cause=_CAUSE)


async def hand_feeding_over(tx: Transaction, *, leaver: Account, newcomer_id: int, since: Month) -> None:
    """Gives a host's successor its arrangements, since the sub-customers still draw through that meter."""
    entered = await load_feedings(tx, [leaver.id, newcomer_id])
    if any(not each.taken_back_at for each in entered.get(newcomer_id, ())):
        return
    theirs = entered.get(leaver.id, ())
    for month in sorted({max(each.since, since) for each in theirs if not each.taken_back_at}):
        if (one := in_force(theirs, month)) and (one.sub_customers or month > since):
            reason = f"{one.reason} ({leaver.card})"
            await _store(tx, newcomer_id, month, one.sub_customers, one.equipment, one.losses_billed, reason)
            await audit(tx, "terms.feeding", account_id=newcomer_id, starts=month.start, reason=reason)


async def add_values(tx: Transaction, editions: Sequence[Values]) -> None:
    """Stores newer values, and queues the hosts' billed months to be settled again."""
    tx.actor.require("supervisor")
    for each in editions:
        await enter(tx, feeding_values, starts=each.starts, amounts=plain(each.amounts), source=each.source)
    if editions:
        await _queue_hosts(tx, _CAUSE)


async def withdraw_values(tx: Transaction, ids: Collection[int], *, reason: str, cause: str) -> None:
    await tx.execute(
        update(feeding_values).where(feeding_values.c.id.in_(ids)).values(taken_back(tx, reason))
    )
    await _queue_hosts(tx, cause)


async def _store(
    tx: Transaction,
    host_id: int,
    since: Month,
    fed: Sequence[SubCustomer],
    equipment: Sequence[Equipment],
    losses_billed: bool,
    reason: str,
) -> None:
    terms = {"since": since, "equipment": plain(equipment), "losses_billed": losses_billed}
    feeding_id = await enter(tx, feedings, account_id=host_id, reason=reason, **terms)
    for each in fed:
        row = {"feeding_id": feeding_id, "account_id": each.account_id, "was_closed": each.was_closed}
        await tx.execute(insert(sub_customers), row)


async def _queue_hosts(tx: Transaction, cause: str) -> None:
    await queue_rechecks(tx, billed=bills.c.account_id.in_(select(feedings.c.account_id)), cause=cause)
    await queue_imported(tx, imported_bills.c.account_id.in_(select(feedings.c.account_id)), cause=cause)


async def _checked_cards(tx: Transaction, host: Account, cards: Sequence[str]) -> list[Account]:
    if len(cards) > MOST_SUB_CUSTOMERS:
        raise Refusal(Text("feeding.bad.too_many", limit=MOST_SUB_CUSTOMERS), field="cards")
    if host.card in cards:
        raise Refusal(Text("feeding.bad.itself"), field="cards")
    try:
        return [await account_by_card(tx, card) for card in cards]
    except NotFound as missing:
        raise Refusal(missing.text, field="cards") from None


def _checked_equipment(
    equipment: Sequence[Equipment], cards: Sequence[str], group: str
) -> tuple[Equipment, ...]:
    if len(equipment) > MOST_EQUIPMENT:
        raise Refusal(Text("feeding.bad.too_many", limit=MOST_EQUIPMENT), field="equipment")
    for at, each in enumerate(equipment):
        for name in COUNTS:
            field = f"equipment.{at}.{name}"
            check_number(Decimal(getattr(each, name)), field, places=0, limit=Decimal(LARGEST_COUNT))
    with refusing_rule_errors():
        check_equipment(equipment, group=group, cards=cards)
    return tuple(replace(each, cards=tuple(sorted(set(each.cards)))) for each in equipment)


async def _refuse_two_hosts(tx: Transaction, host: Account) -> None:
    """Refuses if any of the host's sub-customers would also come off another meter in some month."""
    own = await list_feedings(tx, account_id=host.id)
    fed = {one.account_id for each in own for one in each.sub_customers}
    for other_id, theirs in (await load_feedings(tx, await hosts_of(tx, fed) - {host.id})).items():
        other = await account_by_id(tx, other_id)
        # In the month of a hand-over, each of the two holders has its own days.
        ended = min(filter(None, (host.final_month, other.final_month)), default=None)
        for month in sorted({each.since for each in (*own, *theirs)}):
            ours, rival = in_force(own, month), in_force(theirs, month)
            if (
                ours
                and rival
                and (ended is None or month < ended)
                and (both := {*ours.cards} & {*rival.cards})
            ):
                said = Text("feeding.bad.two_hosts", card=min(both), host=other.card, month=month)
                raise Conflict(said, field="cards")
