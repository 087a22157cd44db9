"""What the database shows of an installation's health. It only reads."""

from datetime import UTC, datetime

from sqlalchemy import ColumnElement, FromClause, exists, func, select

from core.storage.queues import NOW
from core.storage.tables.accounts import accounts
from core.storage.tables.audit import audit_events
from core.storage.tables.books import bills, rechecks
from core.storage.tables.jobs import job_passes
from core.storage.tables.memberships import memberships
from core.storage.tables.suppliers import supply_terms
from core.storage.transaction import Transaction

_CARD = accounts.c
_OPEN = _CARD.withdrawn_at.is_(None), _CARD.closed_on.is_(None)


async def cards_by_group(tx: Transaction) -> dict[str, int]:
    query = select(_CARD.tariff_group, func.count()).where(*_OPEN).group_by(_CARD.tariff_group)
    return dict((await tx.execute(query)).all())


async def producers_groups(tx: Transaction) -> list[str]:
    netted = exists().where(memberships.c.account_id == _CARD.id, memberships.c.until.is_(None))
    return list(await tx.connection.scalars(select(_CARD.tariff_group).where(*_OPEN, netted).distinct()))


async def supplied_groups(tx: Transaction, *, last_resort: bool = False) -> list[str]:
    """Returns the groups of the open cards that have had another supplier, or else the price of §82."""
    row = supply_terms.c
    chosen = row.last_resort if last_resort else row.supplier_id.is_not(None)
    cards = _CARD.id.in_(select(row.account_id).where(chosen, row.taken_back_at.is_(None)))
    return list(await tx.connection.scalars(select(_CARD.tariff_group).where(*_OPEN, cards).distinct()))


async def count_cards_without_phone(tx: Transaction) -> int:
    return await _count(tx, accounts, *_OPEN, _CARD.phone.is_(None))


async def count_queued_corrections(tx: Transaction) -> int:
    return await _count(tx, rechecks)


async def has_bills(tx: Transaction) -> bool:
    return await tx.scalar(select(bills.c.id).limit(1)) is not None


async def scheduler_last_ran(tx: Transaction) -> datetime | None:
    """Returns when billing was last looked at, which a running scheduler does every hour."""
    passes = job_passes.c.name.startswith("bills:")
    last: datetime | None = await tx.scalar(select(func.max(job_passes.c.moved_at)).where(passes))
    return last


async def latest_record(tx: Transaction) -> datetime | None:
    """Returns the latest moment at which the audit trail or a job has written."""
    moments = [await tx.scalar(select(func.max(each))) for each in (audit_events.c.at, job_passes.c.moved_at)]
    return max(filter(None, moments), default=None)


async def database_time(tx: Transaction) -> datetime:
    return datetime.fromtimestamp(await tx.scalar(select(NOW)), UTC)


async def _count(tx: Transaction, table: FromClause, *conditions: ColumnElement[bool]) -> int:
    return int(await tx.scalar(select(func.count()).select_from(table).where(*conditions)))
