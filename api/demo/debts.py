"""The demo's made-up debtors: one not yet warned, one warned, one cut off, and one to be reconnected."""

from api.demo.cast import CUT_OFF, PAID_UP, WARNED
from api.demo.stories import SUPERVISOR
from core.runtime import Runtime
from core.services.billing.collection import staff_acts
from core.services.billing.collection.warning import warn
from core.services.billing.ledger.balances import owed_on
from core.services.billing.payments.recording import record_payment
from core.services.policies.subjects.debt import RECONNECTION_HOURS, WARNING_BUSINESS_DAYS
from core.services.policies.values import set_policy
from core.services.staff.members import staff_by_name
from core.storage.accounts import Account, account_by_card
from core.storage.transaction import Transaction


async def set_sample_periods(tx: Transaction) -> None:
    """Enters made-up periods. The real ones are in the Distribution Network Code."""
    await set_policy(tx, name=WARNING_BUSINESS_DAYS.name, value="3")
    await set_policy(tx, name=RECONNECTION_HOURS.name, value="48")


async def tell_debts(runtime: Runtime, ago: int) -> None:
    """Plays what happens that many working days before the demo opens."""
    if ago not in _ACTS:
        return
    async with runtime.read() as tx:
        supervisor = (await staff_by_name(tx, SUPERVISOR)).actor
    async with runtime.write(supervisor) as tx:
        for customer, act in _ACTS[ago]:
            await act(tx, await account_by_card(tx, customer.card))


async def _warn(tx: Transaction, account: Account) -> None:
    await warn(tx, account=account)
    await staff_acts.record_delivery(tx, account=account, day=tx.today, proof="Ստորագրված ստացական (նմուշ)")


async def _cut_off(tx: Transaction, account: Account) -> None:
    await staff_acts.clear(tx, account=account)
    await staff_acts.record_disconnection(tx, account=account)


async def _pay(tx: Transaction, account: Account) -> None:
    owed = (await owed_on(tx, account_id=account.id)).to_pay
    await record_payment(tx, account=account, reference=f"SAMPLE-{account.card}", day=tx.today, amount=owed)


_ACTS = {
    7: [(CUT_OFF, _warn), (PAID_UP, _warn)],
    2: [(CUT_OFF, _cut_off), (PAID_UP, _cut_off), (WARNED, _warn)],
    1: [(PAID_UP, _pay)],
}
