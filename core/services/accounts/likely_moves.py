"""Noticing a card that is being given to someone else by editing it, which would show them its past."""

from collections.abc import Collection, Mapping
from datetime import timedelta

from sqlalchemy import select

from core.storage.stored import among
from core.storage.tables.audit import audit_events
from core.storage.tables.books import bills
from core.storage.tables.imported_bills import BILL_STANDS, imported_bills
from core.storage.transaction import Transaction

# Changing the name today and the phone tomorrow is the same thing.
TOGETHER_WITHIN = timedelta(days=30)
_BOTH = {"name", "phone"}


async def likely_moves(tx: Transaction, changing: Mapping[int, Collection[str]]) -> set[int]:
    """Returns the billed cards whose name and phone will both be new once these details have changed.

    Call it before the changes are audited.
    """
    details = {key: touched for key, names in changing.items() if (touched := _BOTH.intersection(names))}
    if not details:
        return set()
    event, lately = audit_events.c, {key: set[str]() for key in details}
    recent = select(event.account_id, event.action, event.details).where(
        among(tx, event.account_id, details.keys()),
        event.action.in_(("contact.name", "contact.phone", "card.updated")),
        event.at > tx.now - TOGETHER_WITHIN,
        ~event.actor.startswith("customer:"),
    )
    for key, action, noted in await tx.execute(recent):
        lately[key].add(noted.get("column") or action.removeprefix("contact."))
    both = [key for key in details if details[key] | lately[key] >= _BOTH]
    billed = select(bills.c.account_id).where(among(tx, bills.c.account_id, both)).distinct()
    imported = select(imported_bills.c.account_id).where(
        among(tx, imported_bills.c.account_id, both), BILL_STANDS
    )
    return set((await tx.execute(billed.union(imported))).scalars())
