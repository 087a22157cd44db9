"""The dated terms of the cards whose terms have changed, as the dated rows of an accounts file."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from sqlalchemy import exists, select

from core.exports.export import CARD_STANDS, Batches, Export, Rows, Selection, streamed
from core.rules.units import from_wh, trimmed
from core.services.billing.calculation.terms_history import load_histories
from core.storage.tables.accounts import accounts
from core.storage.tables.card_terms import card_terms
from core.storage.transaction import Transaction

_COLUMNS = ("card", "name", "from", "group", "losses_kwh", "ratio", "zones")
_EARLIEST = date(2000, 1, 1)  # Stands for the card's start, since a row with no day means today.


def _rows(tx: Transaction, _selection: Selection) -> Batches:
    async def shape(cards: Sequence[Any]) -> Rows:
        histories = await load_histories(tx, [card.id for card in cards])
        return [
            (
                *(card.card, card.name, day, terms.group),
                *(trimmed(from_wh(terms.losses_wh)), trimmed(from_wh(terms.ratio)), terms.zones),
            )
            for card in cards
            if card.id in histories and len(periods := histories[card.id].periods()) > 1
            for day, terms in {max(day, _EARLIEST): terms for day, terms in periods}.items()
        ]

    card = accounts.c
    changed = exists().where(card_terms.c.account_id == card.id)
    query = select(card.id, card.card, card.name).where(CARD_STANDS, changed)
    return streamed(tx, query.order_by(card.id), shape)


TERMS = Export("terms", "accounts", _COLUMNS, _rows, filters=(), order=15)
