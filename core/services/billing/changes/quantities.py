"""Taking in a month's kWh as an electronic meter reports them (§75)."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from sqlalchemy import select

from core.refusals import Refusal
from core.rules.metering import REGISTERS, registers_of
from core.rules.months import Month
from core.rules.units import to_wh
from core.services.approvals.acts import approvable
from core.services.billing.calculation.cards import REPORTED
from core.services.billing.calculation.locks import lock_billing, lock_books
from core.services.billing.calculation.terms_history import load_histories
from core.services.billing.corrections.differences import Correction
from core.services.billing.corrections.posting import correct_bills
from core.services.billing.corrections.rechecks import queue_for_readings
from core.services.validation import MAX_KWH, check_day, check_number
from core.storage.accounts import Account, lock_accounts
from core.storage.columns import month_key
from core.storage.stored import among
from core.storage.tables.accounts import accounts
from core.storage.tables.imports import quantity_withdrawals
from core.storage.tables.quantities import quantities as table
from core.storage.transaction import Transaction
from core.storage.withdrawals import correction_cause, withdrawal_values
from locales import Text

_COLUMNS = ("account_id", "month", *REGISTERS, "entered_at", "entered_by")


@dataclass(frozen=True, slots=True)
class Reported:
    """A month's quantity as the meter itself reported it. `values` are kWh, by the names in REGISTERS."""

    account_id: int
    month: Month
    values: Mapping[str, Decimal]


def checked_quantity(reported: Reported, *, zones: int, today: date) -> Reported:
    check_day(reported.month.start, "quantity_for")
    if today < reported.month.end:
        raise Refusal(Text("quantity.month_not_ended", month=reported.month), field="quantity_for")
    needed, allowed = ([REGISTERS[index] for index in registers_of(zones, each)] for each in (False, True))
    for name in REGISTERS:
        value, register = reported.values.get(name), Text(f"meter.register.{name}")
        if value is None:
            if name in needed:
                raise Refusal(Text("quantity.missing", register=register), field=name)
            continue
        if name not in allowed:
            raise Refusal(Text("meter.no_such_register", register=register), field=name)
        check_number(value, name, places=3, limit=MAX_KWH)
        if value < 0:
            raise Refusal(Text("quantity.negative"), field=name)
    return reported


async def zones_of(tx: Transaction, quantities: Sequence[Reported]) -> list[int]:
    """Returns, for each of these, how many zones its card had in its month."""
    ids = {each.account_id for each in quantities}
    found = await tx.execute(select(accounts.c.id, accounts.c.zones).where(among(tx, accounts.c.id, ids)))
    steady, histories = {row.id: row.zones for row in found}, await load_histories(tx, ids)
    return [
        history.in_month(each.month).zones
        if (history := histories.get(each.account_id))
        else steady[each.account_id]
        for each in quantities
    ]


async def record_quantities(
    tx: Transaction, *, quantities: Sequence[Reported], reinstate: bool = False
) -> tuple[int, int]:
    """Records reported quantities. Returns how many were new, and how many stay replaced by later ones.

    One that was ever recorded is not new, so an old file undoes no correction unless it is to `reinstate`.
    """
    tx.actor.require("agent")
    await lock_billing(tx)  # A file locks its cards in its own order, and would deadlock with a bill run.
    ids = {each.account_id for each in quantities}
    await lock_accounts(tx, ids)
    zones = await zones_of(tx, quantities)
    months = table.c.month.in_({each.month for each in quantities})
    found = list(map(tuple, await tx.execute(REPORTED.where(among(tx, table.c.account_id, ids), months))))
    known, in_force = set(found), {row[:2]: row for row in found}
    given = [
        _stored(checked_quantity(each, zones=count, today=tx.today))
        for each, count in zip(quantities, zones, strict=True)
    ]
    distinct = set(given)
    replaced = {row for row in distinct & known if in_force[row[:2]] not in distinct}
    if reinstate:
        known -= replaced
    rows, earliest = [], dict[int, date]()
    for each, row in zip(quantities, given, strict=True):
        if row not in known:
            known.add(row)
            rows.append(row)
            earliest[each.account_id] = min(each.month.end, earliest.get(each.account_id, date.max))
    await _append(tx, rows)
    await queue_for_readings(tx, earliest=earliest, cause="quantity")
    return len(rows), 0 if reinstate else len(replaced)


@approvable("quantity", credits_only=True, when=lambda correction: correction.rewrites)
async def report_quantity(
    tx: Transaction, *, account: Account, month: Month, values: Mapping[str, Decimal]
) -> Correction:
    """Records one month's quantity and corrects the bills.

    It takes the place of the month's readings, and of any quantity reported before.
    """
    tx.actor.require("agent")
    await lock_books(tx, [account.id])
    reported = Reported(account.id, month, values)
    (zones,) = await zones_of(tx, [reported])
    row = _stored(checked_quantity(reported, zones=zones, today=tx.today))
    earlier = REPORTED.where(table.c.account_id == account.id, table.c.month == month)
    if [row] == list(map(tuple, await tx.execute(earlier)))[-1:]:
        return Correction()
    await _append(tx, [row])
    return await correct_bills(tx, account_id=account.id, cause="quantity", taken_on=month.end)


async def withdraw_quantities(
    tx: Transaction, quantity_ids: Collection[int], *, reason: str, import_id: int
) -> None:
    """Withdraws the quantities of an import that is undone, and queues the corrections."""
    chosen = select(table.c.id, table.c.account_id, table.c.month).where(among(tx, table.c.id, quantity_ids))
    rows, shared = (await tx.execute(chosen)).all(), withdrawal_values(tx, reason, import_id)
    earliest: dict[int, date] = {}
    for _, account_id, month in rows:
        earliest[account_id] = min(month.end, earliest.get(account_id, date.max))
    await lock_books(tx, earliest)
    columns = "quantity_id", "account_id", *shared
    await tx.bulk_insert(quantity_withdrawals, columns, [(*row[:2], *shared.values()) for row in rows])
    await queue_for_readings(tx, earliest=earliest, cause=correction_cause(import_id))


def _stored(reported: Reported) -> tuple[Any, ...]:
    values = (reported.values.get(name) for name in REGISTERS)
    wh = (None if value is None else to_wh(value) for value in values)
    return reported.account_id, month_key(reported.month), *wh


async def _append(tx: Transaction, rows: Sequence[tuple[Any, ...]]) -> None:
    entered = tx.now, str(tx.actor)
    await tx.bulk_insert(table, _COLUMNS, [row + entered for row in rows])
