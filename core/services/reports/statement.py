"""One card's bills, balance, surplus, payouts and cases."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from core.formats.json_values import plain
from core.services.billing.ledger.adjustments import Adjustment, list_adjustments
from core.services.billing.ledger.balances import Owed, opening_debt_of, owed_on
from core.services.billing.ledger.bills import Bill, BillLine, list_bills
from core.services.billing.ledger.feeding_payouts import FeedingPayout, list_feeding_payouts
from core.services.billing.ledger.holds import HeldBill, list_held_bills
from core.services.billing.ledger.payments import LedgerEntry, list_payments
from core.services.billing.ledger.payouts import Payout, list_payouts
from core.services.billing.ledger.supplementary_bills import SupplementaryBill, list_supplementary_bills
from core.services.cases.records import Case, list_cases
from core.storage.accounts import Account
from core.storage.transaction import Transaction


@dataclass(frozen=True, slots=True)
class Statement:
    """A card's whole account: its balance, bills, payments, payouts and cases. Everything is oldest first."""

    card: str
    name: str
    owed: Owed
    opening_balance: Decimal
    bills: tuple[Bill, ...]
    payments: tuple[LedgerEntry, ...]  # with reversals and refunds
    payouts: tuple[Payout, ...]
    feeding_payouts: tuple[FeedingPayout, ...]
    cases: tuple[Case, ...]
    pending: tuple[Adjustment, ...]
    held: HeldBill | None
    closed_on: date | None
    supplementary_bills: tuple[SupplementaryBill, ...]

    @property
    def balance(self) -> Decimal:
        return self.owed.balance

    @property
    def to_pay(self) -> Decimal:
        return self.owed.to_pay

    def to_json(self) -> dict[str, Any]:
        return {
            **_fields(self, "card", "balance", "to_pay", "closed_on"),
            "bills": [
                {
                    **_fields(bill, "month", "issued", "due", "total"),
                    "lines": [_line(line) for line in bill.lines],
                    **_fields(bill, "surplus", "basis", "imported"),
                }
                for bill in self.bills
            ],
            "supplementary_bills": [
                {
                    **_fields(bill, "month", "issued", "due", "total"),
                    "lines": [_line(line) for line in bill.lines],
                }
                for bill in self.supplementary_bills
            ],
            "payments": [
                {
                    "date": plain(each.day),
                    **_fields(each, "kind", "amount", "reference", "source", "reversed", "history"),
                }
                for each in self.payments
            ],
            "payouts": [_fields(each, "through", "kwh", "amount", "pay_by") for each in self.payouts],
            "feeding_payouts": [
                _fields(each, "month", "kwh", "amount", "paid_on") for each in self.feeding_payouts
            ],
            "cases": [
                _fields(each, "number", "kind", "status", "received", "deadline") for each in self.cases
            ],
            "pending": [
                _fields(each, "kind", "kwh", "amount", "rule", "month", "cause") for each in self.pending
            ],
            "held": self.held and _fields(self.held, "month", "cause"),
        }


async def statement(tx: Transaction, *, account: Account) -> Statement:
    held = await list_held_bills(tx, account_id=account.id)
    return Statement(
        card=account.card,
        name=account.name,
        owed=await owed_on(tx, account_id=account.id),
        opening_balance=(await opening_debt_of(tx, account_id=account.id)).amount,
        bills=tuple(reversed(await list_bills(tx, account_id=account.id, limit=None))),
        payments=tuple(reversed(await list_payments(tx, account_id=account.id))),
        payouts=tuple(await list_payouts(tx, account_id=account.id, limit=None)),
        feeding_payouts=tuple(await list_feeding_payouts(tx, account_id=account.id)),
        cases=tuple(reversed(await list_cases(tx, account_ids=[account.id], limit=None))),
        pending=tuple(await list_adjustments(tx, account_id=account.id, pending=True)),
        held=held[0] if held else None,
        closed_on=account.closed_on,
        supplementary_bills=tuple(await list_supplementary_bills(tx, account_id=account.id)),
    )


def _line(line: BillLine) -> dict[str, Any]:
    linked = _fields(line.adjustment, "month", "cause") if line.adjustment else {}
    return _fields(line, "kind", "kwh", "rate", "amount", "rule") | linked


def _fields(record: object, *names: str) -> dict[str, Any]:
    return {name: plain(getattr(record, name)) for name in names}
