"""Fixing a business's minimum load on its card (§74), and taking that back."""

from dataclasses import asdict
from decimal import Decimal

from core.formats.steps import refusing_rule_errors
from core.refusals import Conflict
from core.rules.minimum_load import MinimumLoad, check_load
from core.rules.months import Month
from core.rules.tariffs import HOUSEHOLDS
from core.services.approvals.acts import approvable
from core.services.billing.calculation.card_loads import LoadEntry, in_force, load_minimum_loads
from core.services.billing.calculation.cards import load_cards
from core.services.billing.calculation.locks import lock_books
from core.services.billing.corrections.differences import Correction
from core.services.billing.corrections.posting import correct_bills
from core.services.messaging.notifications import notify
from core.services.validation import check_day, check_number, checked_text
from core.storage.accounts import Account
from core.storage.audit import audit
from core.storage.columns import month_key
from core.storage.entries import enter, take_back
from core.storage.tables.card_records import minimum_loads
from core.storage.transaction import Transaction
from locales import Text

_CAUSE = "minimum_load"
_LARGEST = Decimal(100_000)


async def list_minimum_loads(tx: Transaction, *, account_id: int) -> list[LoadEntry]:
    """Returns the card's entries, newest first, with those that were taken back."""
    return list((await load_minimum_loads(tx, [account_id])).get(account_id, ()))[::-1]


def describe_load(load: MinimumLoad) -> Text:
    zones = [
        Text("duties.load.zone", zone=Text(f"step.zone.{zone}"), kw=kw, hours=hours)
        for zone, kw, hours in load.zones
    ]
    return Text("duties.load.zones", zones=zones) if zones else Text("duties.load.none")


@approvable("minimum_load", credits_only=True)
async def set_minimum_load(
    tx: Transaction, *, account: Account, since: Month, load: MinimumLoad, reason: str
) -> Correction:
    """Fixes the load from a month on, and corrects the billed months since. An empty one ends it."""
    tx.actor.require("supervisor")
    check_day(since.start, "since")
    for name, value in asdict(load).items():
        check_number(value, name, places=3, limit=_LARGEST)
    with refusing_rule_errors():
        check_load(load)
    reason = checked_text(reason, "reason")
    await lock_books(tx, [account.id])
    card = (await load_cards(tx, [account.id]))[account.id]
    if load.zones and card.terms_in(month_key(since)).group in HOUSEHOLDS:
        raise Conflict(Text("duties.load.not_for_households"))
    present = in_force(card.minimum_loads, since)
    if load == (present.load if present else MinimumLoad()):
        raise Conflict(Text("duties.no_change", month=since), field="since")
    entry_id = await enter(
        tx, minimum_loads, account_id=account.id, since=since, reason=reason, **asdict(load)
    )
    await audit(tx, "terms.minimum_load", account_id=account.id, starts=since.start, reason=reason)
    told = Text("duties.load.told", card=account.card, month=since, load=describe_load(load))
    await notify(tx, account_id=account.id, key=f"minimum_load:{entry_id}", text=told)
    return await correct_bills(tx, account_id=account.id, cause=_CAUSE)


@approvable("minimum_load_taken_back", credits_only=True)
async def take_back_minimum_load(
    tx: Transaction, *, account: Account, entry_id: int, reason: str
) -> Correction:
    """Takes back a mistaken entry, and corrects the billed months as if it had never been made."""
    tx.actor.require("supervisor")
    reason = checked_text(reason, "reason")
    await lock_books(tx, [account.id])
    await take_back(tx, minimum_loads, account_id=account.id, entry_id=entry_id, reason=reason)
    await audit(tx, "terms.minimum_load_taken_back", account_id=account.id, reason=reason)
    entries = await list_minimum_loads(tx, account_id=account.id)
    since = next(each.since for each in entries if each.id == entry_id)
    load = describe_load(left.load if (left := in_force(entries, since)) else MinimumLoad())
    told = Text("duties.load.told", card=account.card, month=since, load=load)
    await notify(tx, account_id=account.id, key=f"minimum_load:{entry_id}:back", text=told)
    return await correct_bills(tx, account_id=account.id, cause=_CAUSE)
