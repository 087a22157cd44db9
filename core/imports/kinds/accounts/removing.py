"""Removing the cards that an undone import made.

Each is emptied and renumbered, which frees its number. It is not deleted: the books may name it in entries
since withdrawn, and checking the foreign keys would read whole tables for every card.
"""

from collections.abc import Collection, Iterator
from typing import Any

from sqlalchemy import Column, ColumnElement, cast, delete, exists, select, true, update
from sqlalchemy import Text as SqlText

from core.imports.journal import Undo
from core.storage.accounts import lock_accounts
from core.storage.stored import among
from core.storage.tables.accounts import account_words, accounts, meters
from core.storage.tables.books import adjustments, held_bills, ledger, rechecks
from core.storage.tables.cases import cases
from core.storage.tables.imported_bills import BILL_STANDS, stated_balances
from core.storage.tables.people import links
from core.storage.transaction import Transaction
from core.storage.withdrawals import QUANTITY_STANDS, READING_STANDS
from locales import Text

GO_WITH_THE_CARD = (account_words, held_bills, rechecks)
_LATER = ledger.alias("later")
_PAYMENT_STANDS = (ledger.c.kind.in_(("payment", "refund"))) & ~exists().where(
    _LATER.c.reverses_id == ledger.c.id
)
# Which of a table's rows keep a card in use. None: they are only history. Of any other table, all do.
_IN_USE: dict[str, ColumnElement[bool] | None] = {
    "readings": READING_STANDS,
    "quantities": QUANTITY_STANDS,
    "imported_bills": BILL_STANDS,
    "stated_balances": stated_balances.c.withdrawn_at.is_(None),
    "ledger": _PAYMENT_STANDS,
    "phone_changes": None,
    **dict.fromkeys(("audit_events", "card_terms", "inbox", "outbox", "sentences", "unmatched_payments")),
}
_NAMED = {"readings", "quantities", "ledger", "bills", "cases", "links", "memberships", "adjustments"}


async def remove_cards(undo: Undo, ids: Collection[int]) -> None:
    tx = undo.tx
    await lock_accounts(tx, ids)
    undo.preview.include(ids)
    obstacles = await _uses(undo, ids)
    if obstacles:
        cards = select(accounts.c.id, accounts.c.card).where(among(tx, accounts.c.id, obstacles))
        for account_id, card in await tx.execute(cards.order_by(accounts.c.id)):
            undo.refuse(Text("undo.card_in_use", card=card, what=list(obstacles[account_id].values())))
    if undo.obstacle_count:
        return
    for table in GO_WITH_THE_CARD:
        await tx.execute(delete(table).where(among(tx, table.c.account_id, ids)))
    await _retire(tx, ids)


async def retire_if_unused(tx: Transaction, account_id: int) -> None:
    """Frees the number of a cancelled card, unless its holder has bills, payments or cases on it."""
    for table in (ledger, adjustments, cases):
        if await tx.scalar(select(exists().where(table.c.account_id == account_id))):
            return
    for table in (*GO_WITH_THE_CARD, links):
        await tx.execute(delete(table).where(table.c.account_id == account_id))
    await _retire(tx, [account_id])


async def _retire(tx: Transaction, ids: Collection[int]) -> None:
    emptied = dict.fromkeys(("opening_balance", "opening_surplus_day", "opening_surplus_night"), 0)
    await tx.execute(
        update(accounts)
        .where(among(tx, accounts.c.id, ids))
        .values(card=accounts.c.card + "~" + cast(accounts.c.id, SqlText), withdrawn_at=tx.now, **emptied)
        .values(phone=None, area=None, bill_from=None)
    )


async def _uses(undo: Undo, ids: Collection[int]) -> dict[int, dict[str, Text]]:
    """Returns, by account, what keeps each of these cards in use."""
    tx = undo.tx
    obstacles: dict[int, dict[str, Text]] = {}
    for account_id, import_id in (await undo.repeated_by_others(accounts, ids)).items():
        obstacles[account_id] = {"import": Text("undo.has.import", id=import_id)}
    for column in _references():
        table = column.table.name
        cards = select(column).where(among(tx, column, ids)).distinct()
        if (in_use := _IN_USE.get(table, true())) is not None:
            what = table if table in _NAMED else "bills" if table == "imported_bills" else "other"
            for account_id in (await tx.execute(cards.where(in_use))).scalars():
                obstacles.setdefault(account_id, {})[what] = Text(f"undo.has.{what}")
    return obstacles


def _references() -> Iterator[Column[Any]]:
    """Yields every column that names a card, so that a new table cannot be overlooked."""
    for table in accounts.metadata.sorted_tables:
        if table not in (meters, *GO_WITH_THE_CARD):
            yield from (key.parent for key in table.foreign_keys if key.column is accounts.c.id)
