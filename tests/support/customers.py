"""Customers with a little history, and what the conversation has sent them or recorded for them."""

import re

from sqlalchemy import insert, select

from core.rules.months import Month
from core.storage.tables.memberships import memberships
from core.storage.tables.messages import outbox
from core.storage.tables.readings import readings
from tests.support.records import add_account, add_reading

PHONE = "+37491000001"


async def household(runtime, card="1000001", *, last=(12000, 4400), phone=PHONE, language="en", **columns):
    """Used 200 kWh by day and 100 by night in each of February and March. `last` was read on 1 April."""
    account = await add_account(runtime, card, phone=phone, language=language, **columns)
    for months_before, day in ((2, "2026-02-01"), (1, "2026-03-01"), (0, "2026-04-01")):
        registers = (value - months_before * use for value, use in zip(last, (200, 100, 50, 0), strict=False))
        await add_reading(runtime, account, day, *registers)
    return account


async def producer(runtime, card="1000001", *, last=(12000, 4400, 3000, 0), **columns):
    """A household with a plant, which exported 50 kWh by day each month."""
    account = await household(runtime, card, last=last, reversible=True, **columns)
    async with runtime.write() as tx:
        plant = {"account_id": account.id, "founder_id": account.id, "plant_kw": 5, "since": Month(2026, 2)}
        await tx.execute(insert(memberships).values(plant))
    return account


async def recorded(runtime):
    """Customers' readings, oldest first, each as "day night" with "held" after one that is."""
    row = readings.c
    query = select(row.day, row.night, row.export_day, row.export_night, row.held_cause)
    async with runtime.read() as tx:
        rows = await tx.execute(query.where(row.source == "customer").order_by(row.id))
    return [
        " ".join([*(str(value) for value in values if value is not None), *(["held"] if held else [])])
        for *values, held in rows
    ]


async def codes_sent(runtime, phone=PHONE):
    query = select(outbox.c.text).where(outbox.c.kind == "code", outbox.c.address == phone)
    async with runtime.read() as tx:
        texts = (await tx.execute(query.order_by(outbox.c.id))).scalars()
    return [re.search(r"\b[0-9]{6}\b", text)[0] for text in texts]
