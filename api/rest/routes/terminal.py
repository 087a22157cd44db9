"""All that a payment terminal may do: look up one card, and post a payment to it."""

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import Given, GivenDate, GivenMoney, Line, Shown, ShownDate, ShownNumber
from core.services.billing.payments.recording import record_payment
from core.services.billing.payments.terminals import look_up_card
from core.services.integration.api_keys import TERMINAL
from core.storage.accounts import Account
from core.storage.transaction import Transaction

route = Routes("terminal", scope=TERMINAL)


class TerminalCard(Shown):
    card: str
    name: str = Field(description="The holder's initials.")
    to_pay: ShownNumber


class TerminalPayment(Given):
    reference: Line = Field(description="The payment's own, unique within its source.")
    amount: GivenMoney
    date: GivenDate | None = Field(None, description="Today unless given.")
    source: Line | None = Field(None, description="The terminals' network, as its payment files name it.")


class TerminalReceipt(Shown):
    card: str
    reference: str
    date: ShownDate
    amount: ShownNumber = Field(description="The sum paid.")
    to_pay: ShownNumber = Field(description="What is left to pay.")


@route("GET", "/terminal/cards/{card}")
async def get_terminal_card(tx: Transaction, account: Account) -> TerminalCard:
    return TerminalCard.model_validate(await look_up_card(tx, account))


@route("POST", "/terminal/cards/{card}/payments", status=201)
async def record_terminal_payment(
    tx: Transaction, account: Account, body: TerminalPayment
) -> TerminalReceipt:
    """A reference sent again changes nothing, so repeat a call that got no answer."""
    entry = await record_payment(
        tx,
        account=account,
        reference=body.reference,
        day=body.date or tx.today,
        amount=body.amount,
        source=body.source,
        awaited=body.date in (None, tx.today),
    )
    paid = {"reference": entry.reference, "date": entry.day, "amount": -entry.amount}
    to_pay = (await look_up_card(tx, account)).to_pay
    return TerminalReceipt.model_validate({"card": account.card, "to_pay": to_pay, **paid})
