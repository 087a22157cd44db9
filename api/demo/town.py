"""What the demo's made-up world does by itself: the distributor reads meters, and people pay."""

from api.demo.cast import CUSTOMERS, Customer
from core.actors import Actor
from core.rules.months import Month
from core.runtime import Runtime
from core.services.billing.ledger.balances import owed_on
from core.services.billing.payments.recording import record_payment
from core.services.readings.listing import list_readings
from core.services.readings.submitting import submit_reading
from core.storage.accounts import account_by_card
from core.storage.transaction import Transaction

READING_DAY = 3
DISTRIBUTOR = Actor("api", "sample-distributor", "agent")
BANK = Actor("api", "sample-bank", "agent")


async def live_through_day(runtime: Runtime) -> None:
    today = runtime.clock.today()
    if today.day == READING_DAY:
        async with runtime.write(DISTRIBUTOR) as tx:
            for customer in CUSTOMERS:
                await _read_meter(tx, customer)
    if paying := [each for each in CUSTOMERS if each.pays_on == today.day]:
        async with runtime.write(BANK) as tx:
            for customer in paying:
                await _pay(tx, customer)


async def _read_meter(tx: Transaction, customer: Customer) -> None:
    """Submits the distributor's reading of a meter, unless someone has sent this month's reading already."""
    account = await account_by_card(tx, customer.card)
    first = Month.of(tx.today).start
    latest = await list_readings(tx, account_id=account.id, limit=1)
    if latest and (first - latest[0].taken_on).days <= 1:
        return
    values = customer.meter_shows(first)
    await submit_reading(
        tx, account=account, values=values, source="distributor", taken_on=first, insist=True
    )


async def _pay(tx: Transaction, customer: Customer) -> None:
    account = await account_by_card(tx, customer.card)
    if (owed := (await owed_on(tx, account_id=account.id)).to_pay) > 0:
        reference = f"SAMPLE-{customer.card}-{tx.today}"
        await record_payment(tx, account=account, reference=reference, day=tx.today, amount=owed)
