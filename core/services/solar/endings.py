"""Ending a card's netting and its group, with its status or its contract; and undoing that with a move."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from sqlalchemy import delete, insert, or_, select

from core.formats.json_values import plain
from core.refusals import Conflict
from core.rules.months import Month
from core.services.billing.changes.memberships import Membership, list_memberships
from core.services.messaging.notifications import notify
from core.storage.accounts import Account, account_by_id
from core.storage.tables.memberships import memberships
from core.storage.transaction import Transaction
from locales import Text

_ROW = memberships.c
_FIELDS = Membership.__match_args__


async def end_memberships(tx: Transaction, leaver: Account, *, until: Month) -> dict[str, Any]:
    """Ends the netting of a locked card, and returns what `restore_memberships` needs.

    The members of its group are billed alone from then on. One with a plant stays an APP.
    """
    lasting = select(*(_ROW[name] for name in _FIELDS)).where(
        or_(_ROW.account_id == leaver.id, _ROW.founder_id == leaver.id),
        or_(_ROW.until.is_(None), _ROW.until > until),
    )
    removed = [Membership(*row) for row in await tx.execute(lasting)]
    added = [replace(each, until=until) for each in removed if each.since < until]
    members = [each for each in removed if each.account_id != leaver.id]
    added += [
        replace(each, founder_id=each.account_id, since=max(each.since, until))
        for each in members
        if each.plant_kw is not None
    ]
    await _swap(tx, removed, added)
    for each in members:
        key = "solar.told.released" if each.plant_kw is None else "solar.told.released_with_plant"
        card = (await account_by_id(tx, each.account_id)).card
        text = Text(key, card=card, founder=leaver.name, month=max(each.since, until))
        await notify(
            tx, account_id=each.account_id, key=f"founder-left:{card}:{tx.now.isoformat()}", text=text
        )
    return {"removed": [_written(each) for each in removed], "added": [_written(each) for each in added]}


async def restore_memberships(tx: Transaction, leaver: Account, changed: dict[str, Any]) -> None:
    """Puts back the memberships that closing the card ended. Refuses if one of them has changed since."""
    removed, added = ([_read(each) for each in changed[name]] for name in ("removed", "added"))
    for was in removed:
        present = await list_memberships(tx, account_id=was.account_id)
        card = (await account_by_id(tx, was.account_id)).card
        gone = any(each.account_id == was.account_id and each not in present for each in added)
        if gone or any(each not in added and each.overlaps(was) for each in present):
            raise Conflict(Text("move.membership_changed", card=card))
        if was.account_id != leaver.id:
            text = Text("move.told.group_restored", card=card, founder=leaver.name)
            await notify(
                tx, account_id=was.account_id, key=f"founder-stays:{card}:{tx.now.isoformat()}", text=text
            )
    await _swap(tx, added, removed)


def cards_in(changed: dict[str, Any]) -> set[int]:
    """Returns the accounts whose memberships closing a card changed, with their founders."""
    return {each[name] for each in changed["removed"] for name in ("account_id", "founder_id")}


async def _swap(tx: Transaction, out: Sequence[Membership], into: Sequence[Membership]) -> None:
    for each in out:
        await tx.execute(
            delete(memberships).where(_ROW.account_id == each.account_id, _ROW.since == each.since)
        )
    if into:
        await tx.execute(insert(memberships), [{name: getattr(e, name) for name in _FIELDS} for e in into])


def _written(membership: Membership) -> dict[str, Any]:
    return {name: plain(getattr(membership, name)) for name in _FIELDS}


def _read(written: dict[str, Any]) -> Membership:
    return Membership(
        written["account_id"],
        written["founder_id"],
        written["plant_kw"] and Decimal(written["plant_kw"]),
        Month.parse(written["since"]),
        written["until"] and Month.parse(written["until"]),
        written["signed_on"] and date.fromisoformat(written["signed_on"]),
    )
