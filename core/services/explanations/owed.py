"""What a card has to pay, in words, with the waiting amounts named beside it."""

from core.services.billing.ledger.balances import Owed
from locales import Text


def describe_owed(owed: Owed) -> list[Text]:
    if owed.to_pay:
        sum_to_pay = Text("billing.owes", amount=owed.to_pay)
    else:
        sum_to_pay = (
            Text("billing.in_credit", amount=owed.deposit) if owed.deposit else Text("billing.settled")
        )
    return [sum_to_pay, *describe_waiting(owed)]


def describe_waiting(owed: Owed) -> list[Text]:
    credit, charge = owed.waiting_credit, owed.waiting_charge
    return [
        *([Text("billing.waiting_credit", amount=credit)] if credit else []),
        *([Text("billing.waiting_charge", amount=charge)] if charge else []),
    ]
