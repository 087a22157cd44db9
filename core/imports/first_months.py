"""`--bill-from`, and what an import says of the past months that would be billed."""

from collections.abc import Collection
from datetime import date

from sqlalchemy import exists, insert, select

from core.imports.kinds.accounts.details import PRESENT, event_rows, write_details
from core.imports.loading import Load
from core.refusals import Refusal
from core.rules.months import Month
from core.services.billing.payments.openings import check_bill_from
from core.services.billing.run.backlogs import describe_backlogs, list_backlogs
from core.storage.accounts import lock_accounts
from core.storage.columns import month_key
from core.storage.stored import among
from core.storage.tables.accounts import accounts
from core.storage.tables.audit import audit_events
from core.storage.tables.books import bills
from core.storage.tables.quantities import quantities
from core.storage.tables.readings import readings
from locales import Text

KINDS_THAT_START_BILLING = ("accounts", "readings")


def check_first_month(kind: str, bill_from: Month | None, today: date) -> None:
    if bill_from:
        if kind not in KINDS_THAT_START_BILLING:
            raise Refusal(Text("golive.bill_from.other_kind"), field="bill_from")
        check_bill_from(bill_from, today)


async def settle_first_months(load: Load) -> None:
    """Gives `--bill-from` to a readings file's cards, and notes the past months that would be billed."""
    if load.report.kind not in KINDS_THAT_START_BILLING:
        return
    if load.bill_from and load.report.kind == "readings":
        for table in (readings, quantities):
            async for ids in load.journal.rows_of_the_file(table):
                cards = select(table.c.account_id).where(among(load.tx, table.c.id, ids)).distinct()
                await _state(load, (await load.tx.execute(cards)).scalars().all(), month_key(load.bill_from))
    last_ended = Month.of(load.tx.today) - 1
    load.report.past_months = describe_backlogs(await list_backlogs(load.tx, through=last_ended))


async def _state(load: Load, account_ids: Collection[int], month: int) -> None:
    tx, card = load.tx, accounts.c
    await lock_accounts(tx, account_ids)
    open_to_it = card.opened_on.is_(None), ~exists().where(bills.c.account_id == card.id)
    found = await tx.execute(PRESENT.where(among(tx, card.id, account_ids), *open_to_it))
    if not (locked := {row.id: row._asdict() for row in found if row.bill_from != month}):
        return
    await write_details(tx, locked, {key: {"bill_from": month} for key in locked})
    trail = [(key, "bill_from", row["bill_from"], month) for key, row in locked.items()]
    await load.journal.note("details", trail)
    await tx.execute(insert(audit_events), event_rows(tx, trail))
    load.report.first_months_stated += len(locked)
