"""The cards as they stand today, in the columns of an accounts file."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any

from sqlalchemy import select

from core.exports.export import CARD_STANDS, Batches, Export, Rows, Selection, streamed
from core.services.billing.ledger.not_exported import not_exported
from core.storage.stored import among
from core.storage.tables.accounts import accounts, meters
from core.storage.tables.memberships import memberships
from core.storage.transaction import Transaction
from core.storage.withdrawals import METER_STANDS

_COLUMNS = (
    *("card", "name", "address", "phone", "language", "group", "zones", "meter", "digits", "decimals"),
    *("ratio", "max_kw", "reversible", "losses_kwh", "app_kw", "app_since", "app_group"),
    *("opening_balance", "opening_surplus_day", "opening_surplus_night", "bill_from"),
    *("area", "settlement", "email", "opening_due", "opened_on", "closed_on", "not_exported"),
)


async def meters_by_card(tx: Transaction, account_ids: Collection[int]) -> dict[int, list[Any]]:
    """Returns, by account, its meters in the order in which they stood."""
    query = select(meters).where(METER_STANDS, among(tx, meters.c.account_id, account_ids))
    found = defaultdict(list)
    for meter in await tx.execute(query.order_by(meters.c.installed_on.nulls_first(), meters.c.id)):
        found[meter.account_id].append(meter)
    return found


def _rows(tx: Transaction, _selection: Selection) -> Batches:
    async def shape(cards: Sequence[Any]) -> Rows:
        ids = [card.id for card in cards]
        own_meters, points = await meters_by_card(tx, ids), await _points(tx, ids)
        left, rows = await not_exported(tx, ids), []
        for card in cards:
            # Readings with no serial can only be told from a later meter's if the card begins with none.
            own = own_meters[card.id]
            meter = own[-1] if own[0].serial else own[0]
            values = card._asdict() | points.get(card.id, {})
            values |= {"group": card.tariff_group, "meter": meter.serial}
            values |= {"digits": meter.digits, "decimals": meter.decimals, "not_exported": left.get(card.id)}
            rows.append([values.get(name) for name in _COLUMNS])
        return rows

    return streamed(tx, select(accounts).where(CARD_STANDS).order_by(accounts.c.id), shape)


async def _points(tx: Transaction, account_ids: Collection[int]) -> dict[int, dict[str, Any]]:
    """Returns, by account, the APP columns of its running membership."""
    own, founding = memberships.c, memberships.alias("founding").c
    founded = select(founding.since).where(founding.account_id == own.founder_id, founding.until.is_(None))
    query = (
        select(own.account_id, own.plant_kw, own.since, accounts.c.card, founded.limit(1).scalar_subquery())
        .join_from(memberships, accounts, accounts.c.id == own.founder_id)
        .where(among(tx, own.account_id, account_ids), own.until.is_(None))
    )
    # A founder whose plant changed begins again in that month, and a file's member cannot begin before it.
    return {
        key: {"app_kw": kw, "app_since": None if start and since < start else since, "app_group": founder}
        for key, kw, since, founder, start in await tx.execute(query)
    }


ACCOUNTS = Export("accounts", "accounts", _COLUMNS, _rows, filters=(), order=10)
