"""Reading what a fault run left in the database."""

from collections import defaultdict

from sqlalchemy import func, select

from core.rules.months import Month
from core.storage.tables.books import bills


async def bills_of_the_run(runtime):
    """Leaves out the final bills of those who move, which are for May."""
    async with runtime.read() as tx:
        return await tx.scalar(select(func.count()).where(bills.c.month < Month.parse("2026-05")))


async def count(runtime, table, **where):
    async with runtime.read() as tx:
        return await tx.scalar(select(func.count()).select_from(table).filter_by(**where))


async def rows_by(runtime, column, *conditions):
    """The rows of the column's table, oldest first, by their value in it."""
    found = defaultdict(list)
    query = select(column.table).where(*conditions).order_by(*column.table.primary_key)
    async with runtime.read() as tx:
        for row in await tx.execute(query):
            found[row._mapping[column]].append(row)
    return found
