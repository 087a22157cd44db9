"""Supplementary bills: what is corrected, charged or credited when a card has no next bill to carry it."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from sqlalchemy import insert, select

from core.rules.deadlines import payment_deadline
from core.rules.months import Month
from core.rules.units import money
from core.services.billing.calculation.loaded_card import Card
from core.services.billing.ledger.adjustments import OWED_PENALTIES, list_adjustments, pending_adjustments
from core.services.billing.ledger.balances import Owed, debt_of
from core.services.billing.ledger.bills import BillLine
from core.services.billing.ledger.ways_to_pay import WaysToPay
from core.services.calendar import load_calendar
from core.services.messaging.notifications import notify
from core.storage.columns import month_key, month_of
from core.storage.tables.books import ledger
from core.storage.tables.moves import supplementary_bills, supplementary_lines
from core.storage.transaction import Transaction
from locales import Text

_BILL, _LINE = supplementary_bills.c, supplementary_lines.c


@dataclass(frozen=True, slots=True)
class SupplementaryBill:
    """A bill of adjustments alone. `month` is that of its issue, or the first after the card's last bill."""

    id: int
    month: Month
    issued: date
    due: date
    total: Decimal
    lines: tuple[BillLine, ...]

    @property
    def line_texts(self) -> list[Text]:
        return [Text("move.supplement.line", label=each.label, amount=each.amount) for each in self.lines]

    @property
    def text(self) -> Text:
        return Text("move.supplement.bill", day=self.issued, total=self.total, lines=self.line_texts)


async def issue_supplementary_bill(tx: Transaction, card: Card, *, tell: bool = True) -> bool:
    """Bills all that waits on a locked card, and tells its holder. Returns False if nothing waits."""
    if month_key(Month.of(tx.today)) in card.external:  # What waits goes to the system that bills.
        return False
    if not (waiting := await pending_adjustments(tx, [card.id])):
        return False
    month = max(Month.of(tx.today), month_of(card.last) + 1) if card.last else Month.of(tx.today)
    total, due = (
        money(sum(each.amount for each in waiting)),
        payment_deadline(await load_calendar(tx), tx.today),
    )
    row = {
        "account_id": card.id,
        "month": month,
        "issued": tx.today,
        "due": due.day,
        "tariff_group": card.tariff_group,
        "total": total,
        "penalties": sum(each.amount for each in waiting if each.kind in OWED_PENALTIES and each.amount > 0),
    }
    bill_id = await tx.scalar(insert(supplementary_bills).returning(_BILL.id), row)
    lines = [{"bill_id": bill_id, "adjustment_id": each.id} for each in waiting]
    await tx.execute(insert(supplementary_lines), lines)
    entry = {"account_id": card.id, "month": month, "day": tx.today, "kind": "supplement", "amount": total}
    await tx.execute(insert(ledger), entry | {"entered_at": tx.now, "entered_by": str(tx.actor)})
    if tell and total:
        issued = (await list_supplementary_bills(tx, account_id=card.id))[-1]
        owed = await debt_of(tx, account_id=card.id)
        # This bill's due date gives an older debt no more time.
        standing = settling_text(owed, None if owed.overdue else owed.next_due)
        text = Text("move.supplement.told", card=card.card, bill=issued.text, standing=standing)
        text = (await WaysToPay.load(tx)).appended_to(text, card.card, owed.to_pay)
        await notify(tx, account_id=card.id, key=f"supplement:{bill_id}", text=text)
    return True


def settling_text(owed: Owed, due: date | None) -> Text:
    """Words what is left to pay on a card that gets no more monthly bills, or offers its deposit back."""
    if owed.deposit:
        return Text("move.standing.deposit", amount=owed.deposit)
    if not owed.to_pay:
        return Text("move.standing.settled")
    return Text("move.standing.to_pay_by" if due else "move.standing.to_pay", amount=owed.to_pay, due=due)


async def list_supplementary_bills(tx: Transaction, *, account_id: int) -> list[SupplementaryBill]:
    """Returns the card's supplementary bills, oldest first."""
    own = _BILL.account_id == account_id
    if not (rows := (await tx.execute(select(supplementary_bills).where(own).order_by(_BILL.id))).all()):
        return []
    billed = (
        select(_LINE.adjustment_id, _LINE.bill_id)
        .join_from(supplementary_lines, supplementary_bills)
        .where(own)
    )
    bill_of = dict((await tx.execute(billed)).all())
    posted = await list_adjustments(tx, account_id=account_id)
    return [
        SupplementaryBill(
            row.id,
            row.month,
            row.issued,
            row.due,
            row.total,
            tuple(
                BillLine(each.kind, each.kwh, None, each.amount, each.rule, each)
                for each in posted
                if bill_of.get(each.id) == row.id
            ),
        )
        for row in rows
    ]
