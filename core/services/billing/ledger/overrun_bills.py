"""Bills that ran past the end of a contract entered later, and so hold the next holder's readings."""

from dataclasses import replace

from core.rules.steps import step
from core.services.billing.ledger.bills import Bill, monthly_use
from core.storage.accounts import Account
from core.storage.transaction import Transaction


async def as_shown(tx: Transaction, bill: Bill, account: Account) -> Bill:
    """Returns the bill as its holder may see it.

    One that overran keeps its amounts, loses its readings and steps, and has the card's own kWh.
    """
    if not _overran(bill, account):
        return bill
    if not (own := (await monthly_use(tx, account_id=account.id)).get(bill.month)):
        return bill  # Another system's, with nothing of Luys's in it.
    return replace(
        bill,
        corrected_cost=own.energy + own.distribution,
        used=own.used,
        exported=own.exported,
        billed=own.billed,
        surplus=own.surplus,
        registers=(),
        lines=tuple(line if line.adjustment else replace(line, kwh=None, rate=None) for line in bill.lines),
        steps=(step("move.step.overran", None),),
    )


def _overran(bill: Bill, account: Account) -> bool:
    if not (account.closed_on and account.final_month):
        return False
    return bill.month > account.final_month or any(
        use.closing_on > account.closed_on for use in bill.registers
    )
