"""The operator's tariffs, over the shipped ones."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from sqlalchemy import func, insert, or_, select

from core.formats.steps import explain_error, refusing_rule_errors
from core.refusals import Refusal
from core.rules.errors import RuleError
from core.rules.months import Month
from core.rules.tariffs import BandTable, Tariff, band_tables, check_tariff
from core.services.billing.calculation.locks import lock_billing
from core.services.billing.calculation.terms import load_tariffs
from core.services.billing.corrections.rechecks import queue_rechecks
from core.services.billing.ledger.payouts import revalue_payouts
from core.services.validation import MAX_KWH, check_day, check_number, checked_text
from core.storage.audit import audit
from core.storage.tables.books import bills
from core.storage.tables.card_terms import card_terms
from core.storage.tables.tariffs import tariffs
from core.storage.transaction import Transaction

__all__ = ["add_tariffs", "checked_tariff", "list_tariffs", "load_tariffs"]

MAX_RATE = Decimal(10_000)


async def list_tariffs(tx: Transaction) -> list[Tariff]:
    """Returns the tariff rows by kind and group, the newest first."""
    tables = (await load_tariffs(tx)).tables.values()
    rows = [row for table in tables for row in table]
    return sorted(rows, key=lambda row: (row.kind, row.group or "", -row.starts.toordinal()))


def checked_tariff(row: Tariff) -> Tariff:
    check_day(row.starts, "from")
    for field, value, limit in (
        ("day", row.day, MAX_RATE),
        ("night", row.night, MAX_RATE),
        ("up_to_kwh", row.up_to_kwh, MAX_KWH),
    ):
        if value is not None:
            check_number(value, field, places=3, limit=limit)
    try:
        check_tariff(row)
    except RuleError as error:
        raise Refusal(explain_error(error), field=error.field) from None
    return replace(row, source=checked_text(row.source or "", "source", required=False) or None)


async def add_tariffs(tx: Transaction, *, rows: Sequence[Tariff]) -> int:
    """Adds tariff rows.

    The rows of one kind, group and first day replace that table whole. Returns how many rows are new.

    Months already billed at other prices are queued for correction.
    """
    tx.actor.require("admin")
    with refusing_rule_errors():
        tables = band_tables(checked_tariff(row) for row in rows)
    await lock_billing(tx)
    book = await load_tariffs(tx)
    changed = [table for key, table in tables.items() if _terms(table) != _terms(book.tables.get(key, ()))]
    if not changed:
        return 0
    edition = await tx.scalar(select(func.coalesce(func.max(tariffs.c.edition), 0) + 1))
    added = [
        {
            "starts": row.starts,
            "kind": row.kind,
            "tariff_group": row.group,
            "up_to_kwh": row.up_to_kwh,
            "day": row.day,
            "night": row.night,
            "source": row.source,
        }
        for table in changed
        for row in table
    ]
    entered = {"edition": edition, "entered_at": tx.now, "entered_by": str(tx.actor)}
    await tx.execute(insert(tariffs), [row | entered for row in added])
    await audit(tx, "tariffs.added", rows=added)
    await _queue_corrections(tx, [table[0] for table in changed])
    await revalue_payouts(tx)
    return len(added)


def _terms(table: BandTable) -> list[tuple[object, ...]]:
    return [(row.up_to_kwh, row.day, row.night, row.source) for row in table]


async def _queue_corrections(tx: Transaction, changed: Sequence[Tariff]) -> None:
    touched = []
    for row in changed:
        since = bills.c.month >= Month.of(row.starts)
        if row.kind == "energy":
            ever = select(card_terms.c.account_id).where(card_terms.c.tariff_group == row.group)
            touched.append(since & ((bills.c.tariff_group == row.group) | bills.c.account_id.in_(ever)))
        elif row.kind == "distribution":
            touched.append(since & bills.c.founder_id.is_not(None))
    if touched:
        # A month is billed only after it has ended, so the index on `issued` finds nothing for a new tariff.
        recent = bills.c.issued > min(row.starts for row in changed)
        await queue_rechecks(tx, billed=recent & or_(*touched), cause="tariff")
