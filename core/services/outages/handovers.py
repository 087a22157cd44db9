"""Passing outages, with their notices and credits, to whoever held a meter once a move is on record."""

from datetime import date, datetime, time

from sqlalchemy import select

from core.rules.yerevan import YEREVAN
from core.services.outages.affected_cards import cards_of_premises, set_cards
from core.services.outages.card_credits import find_differences, take_back
from core.services.outages.credits import reassess
from core.services.outages.notices import announce
from core.services.outages.records import select_outages, store
from core.storage.accounts import account_by_id
from core.storage.stored import among
from core.storage.tables.outages import outage_cards, outages
from core.storage.transaction import Transaction


async def follow_handover(tx: Transaction, account_id: int, *, since: date) -> None:
    """Brings the outages from that day on into step with a card's new first or last day.

    The caller holds the outages' lock and the card's. A credit that the card loses is taken back now, before
    its final bill, and the job posts any that it gains.
    """
    area = (await account_by_id(tx, account_id)).area
    premises = await cards_of_premises(tx, [account_id])
    theirs = select(outage_cards).where(among(tx, outage_cards.c.account_id, premises))
    named = (await tx.execute(theirs.where(outage_cards.c.named))).all()
    later = outages.c.starts_at >= datetime.combine(since, time(), YEREVAN)
    for before in await select_outages(tx, later, outages.c.cancelled_at.is_(None)):
        by_name = [row.account_id for row in named if row.outage_id == before.id]
        if not by_name and area not in before.areas:
            continue
        outage, added, removed = await set_cards(tx, before, by_name, only=premises)
        if not (added or removed):
            continue
        if not outage.ended_at:
            outage = await store(tx, outage, revision=outage.revision + 1)
            await announce(tx, before, outage, added=added, removed=removed)
            continue
        await take_back(tx, outage, (await find_differences(tx, outage, [account_id])).unearned)
        await reassess(tx, outage)
