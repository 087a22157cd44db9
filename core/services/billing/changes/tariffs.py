"""The operator's tariffs, over the shipped ones."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal

from sqlalchemy import ColumnElement, func, insert, or_, select

from core.formats.steps import explain_error, refusing_rule_errors
from core.refusals import Conflict, Refusal
from core.rules.errors import RuleError
from core.rules.months import Month
from core.rules.tariffs import BandTable, Tariff, band_tables, check_tariff
from core.services.billing.calculation.locks import lock_billing
from core.services.billing.calculation.terms import load_tariffs
from core.services.billing.changes.tariff_warnings import price_warnings
from core.services.billing.corrections.effects import Effect
from core.services.billing.corrections.previews import Preview, previewing
from core.services.billing.corrections.rechecks import queue_imported, queue_rechecks
from core.services.billing.ledger.payouts import Payout, revalue_payouts, unprice_payouts
from core.services.validation import MAX_KWH, check_day, check_number, checked_text
from core.storage.audit import audit
from core.storage.tables.books import bills
from core.storage.tables.card_terms import card_terms
from core.storage.tables.imported_bills import imported_bills
from core.storage.tables.imports import tariff_withdrawals
from core.storage.tables.suppliers import supply_terms
from core.storage.tables.tariffs import tariffs
from core.storage.transaction import Transaction
from core.storage.withdrawals import correction_cause, withdrawal_values
from locales import Text

__all__ = ["add_tariffs", "checked_tariff", "list_tariffs", "load_tariffs"]

MAX_RATE = Decimal(10_000)


@dataclass(frozen=True, slots=True)
class TariffPreview:
    changed: bool
    warnings: list[Text]
    effect: Effect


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
    await _queue_corrections(tx, [table[0] for table in changed], "tariff")
    await revalue_payouts(tx)
    return len(added)


async def preview_tariffs(tx: Transaction, *, rows: Sequence[Tariff]) -> TariffPreview:
    """Rehearses `add_tariffs`, and returns what it would do to the bills, issued and to come."""
    tx.actor.require("admin")
    await lock_billing(tx)
    warnings = price_warnings(await load_tariffs(tx), rows)
    async with previewing(tx) as preview:
        if changed := bool(await add_tariffs(tx, rows=rows)):
            measure_prices(preview, rows, tx.today)
    assert preview.effect
    return TariffPreview(changed, warnings, preview.effect)


def measure_prices(preview: Preview, rows: Iterable[Tariff], today: date) -> None:
    """Has a preview measure every card, in the first whole month to come at each of these prices."""
    preview.every_card = True
    preview.months |= {max(Month.of(row.starts - timedelta(days=1)) + 1, Month.of(today)) for row in rows}


def unconfirmed(warnings: Sequence[Text], effect: Effect) -> Conflict:
    """Returns the refusal of prices that look mistyped. It shows what they would do."""
    return Conflict(Text("effect.unconfirmed", lines=[*warnings, *effect.lines]), field="confirm")


async def withdraw_tariffs(
    tx: Transaction, *, chosen: ColumnElement[bool], reason: str, import_id: int
) -> tuple[list[Tariff], list[Payout]]:
    """Withdraws the editions of the chosen rows, so that the prices before them hold again.

    Returns the rows, and the paid payouts left with no price. Billed months are queued for correction.
    """
    tx.actor.require("admin")
    await lock_billing(tx)
    found = (await tx.execute(select(tariffs).where(chosen))).all()
    for edition in sorted({row.edition for row in found}):
        await tx.execute(
            insert(tariff_withdrawals), {"edition": edition, **withdrawal_values(tx, reason, import_id)}
        )
    rows = [Tariff(starts=row.starts, kind=row.kind, group=row.tariff_group, day=row.day) for row in found]
    await _queue_corrections(tx, rows, correction_cause(import_id))
    paid = await unprice_payouts(tx)
    await revalue_payouts(tx)
    return rows, paid


def _terms(table: BandTable) -> list[tuple[object, ...]]:
    return [(row.up_to_kwh, row.day, row.night, row.source) for row in table]


async def _queue_corrections(tx: Transaction, changed: Sequence[Tariff], cause: str) -> None:
    touched = []
    for row in changed:
        since = bills.c.month >= Month.of(row.starts)
        if row.kind == "energy":
            ever = select(card_terms.c.account_id).where(card_terms.c.tariff_group == row.group)
            touched.append(since & ((bills.c.tariff_group == row.group) | bills.c.account_id.in_(ever)))
        elif row.kind == "distribution":
            touched.append(since & bills.c.founder_id.is_not(None))
        if row.kind in ("distribution", "last_resort"):
            touched.append(since & bills.c.account_id.in_(select(supply_terms.c.account_id)))
    if touched:
        # A month is billed only after it has ended, so the index on `issued` finds nothing for a new tariff.
        recent = bills.c.issued > min(row.starts for row in changed)
        await queue_rechecks(tx, billed=recent & or_(*touched), cause=cause)
        if (first := min(Month.of(row.starts) for row in changed)) <= Month.of(tx.today):
            await queue_imported(tx, imported_bills.c.month >= first, cause=cause)
