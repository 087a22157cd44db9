"""A connection's money that no card holds: the advance, refunds, and taking either back."""

from decimal import Decimal

from api.rest.operations import Routes
from api.rest.routes.connections import Connection, ConnectionDay, ConnectionReason, get_connection
from api.rest.shapes import Given, GivenMoney, Line, RecordId
from core.services.connections import payments
from core.services.connections.records import application_by_number
from core.storage.transaction import Transaction

route = Routes("connections", scope="payments")


class ConnectionPayment(ConnectionDay):
    amount: GivenMoney
    reference: Line


class ConnectionBankPayment(Given):
    unmatched_id: RecordId


class ConnectionTransfer(Given):
    reference: Line
    costs: GivenMoney = Decimal(0)


class ConnectionReversal(ConnectionReason):
    entry_id: RecordId


@route("POST", "/connections/{number}/record-payment", renamed={"on": "date"})
async def record_connection_payment(tx: Transaction, number: Line, body: ConnectionPayment) -> Connection:
    """Money received before the connection. The balance is paid on the card, like any bill."""
    case = await application_by_number(tx, number)
    await payments.record_payment(tx, case=case, amount=body.amount, on=body.date, reference=body.reference)
    return await get_connection(tx, number)


@route("POST", "/connections/{number}/take-unmatched")
async def take_unmatched_payment(tx: Transaction, number: Line, body: ConnectionBankPayment) -> Connection:
    """Counts one of `GET /unmatched-payments` towards the charge. `reverse-entry` puts it back there."""
    await payments.take_unmatched(tx, case=await application_by_number(tx, number), **dict(body))
    return await get_connection(tx, number)


@route("POST", "/connections/{number}/pay-back", role="supervisor", may_wait=True)
async def pay_connection_back(tx: Transaction, number: Line, body: ConnectionTransfer) -> Connection:
    """Records the transfer of `refundable` less the costs, and of `penalty_to_transfer`."""
    await payments.pay_back(tx, case=await application_by_number(tx, number), **dict(body))
    return await get_connection(tx, number)


@route("POST", "/connections/{number}/reverse-entry", role="supervisor", may_wait=True)
async def reverse_connection_entry(tx: Transaction, number: Line, body: ConnectionReversal) -> Connection:
    await payments.reverse_entry(tx, case=await application_by_number(tx, number), **dict(body))
    return await get_connection(tx, number)
