"""Cards and readings put straight into the tables, for tests that are about something else."""

from datetime import date
from decimal import Decimal

from sqlalchemy import insert, select

from core.services.accounts.search_index import index_accounts
from core.storage.accounts import account_by_id
from core.storage.tables.accounts import accounts, meters
from core.storage.tables.readings import readings

_ORDINARY_CARD = {
    "name": "Արամ Օրինակյան",
    "address": "Երևան, Օրինակի 1",
    "language": "hy",
    "tariff_group": "residential",
    "zones": 2,
    "ratio": 1,
    "reversible": False,
    "losses_kwh": 0,
    "opening_balance": 0,
    "opening_surplus_day": 0,
    "opening_surplus_night": 0,
}


async def add_account(runtime, card, *, digits=6, decimals=None, serial=None, **columns):
    async with runtime.write() as tx:
        row = {**_ORDINARY_CARD, "card": card, "created_at": tx.now, **columns}
        account_id = await tx.scalar(insert(accounts).values(row).returning(accounts.c.id))
        await tx.execute(
            insert(meters).values(
                account_id=account_id, serial=serial or f"M{card}", digits=digits, decimals=decimals
            )
        )
        await index_accounts(tx, [(account_id, row["name"], row["address"])])
        return await account_by_id(tx, account_id)


async def add_reading(runtime, account, taken_on, *registers, source="distributor"):
    """On the card's newest meter, unchecked: `add_reading(runtime, account, "2026-05-01", 1200, 450)`."""
    async with runtime.write() as tx:
        newest = select(meters.c.id).where(meters.c.account_id == account.id).order_by(meters.c.id.desc())
        row = {
            "account_id": account.id,
            "meter_id": await tx.scalar(newest),
            "taken_on": date.fromisoformat(taken_on),
            "source": source,
            "entered_at": tx.now,
            "entered_by": str(tx.actor),
            **dict(
                zip(["day", "night", "export_day", "export_night"], map(Decimal, registers), strict=False)
            ),
        }
        return await tx.scalar(insert(readings).values(row).returning(readings.c.id))
