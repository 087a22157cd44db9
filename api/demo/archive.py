"""The readings and payments of the demo's past, entered for the whole town at once.

They are what `api.demo.town` enters card by card after the demo has opened, which is ten times slower.
"""

from dataclasses import dataclass
from datetime import date

from api.demo.cast import CUSTOMERS, NEIGHBOURS, OVERBILLED
from api.demo.town import BANK, DISTRIBUTOR
from core.rules.months import Month
from core.runtime import Runtime
from core.services.billing.ledger.balances import owed_by_card
from core.services.billing.payments.recording import NewPayment, PaymentPolicies, record_payments
from core.services.readings.meter_state import list_meters
from core.services.readings.submitting import append_reading
from core.storage.accounts import account_by_card

_UNREAD = NEIGHBOURS[12]
_MISREAD_BY = 140  # kWh


@dataclass
class Archive:
    runtime: Runtime
    account_ids: dict[str, int]  # by card
    meter_ids: dict[str, int]
    policies: PaymentPolicies
    paid_through: date

    @classmethod
    async def open(cls, runtime: Runtime) -> "Archive":
        async with runtime.read() as tx:
            ids = {each.card: (await account_by_card(tx, each.card)).id for each in CUSTOMERS}
            meters = {card: (await list_meters(tx, account_id=ids[card]))[0].id for card in ids}
            return cls(runtime, ids, meters, await PaymentPolicies.load(tx), tx.today)

    async def read_meters(self, *, badly: bool) -> None:
        """Enters the readings of this month's first day. `badly` misreads one meter and misses another."""
        async with self.runtime.write(DISTRIBUTOR) as tx:
            first = Month.of(tx.today).start
            for customer in CUSTOMERS:
                if badly and customer is _UNREAD:
                    continue
                values = customer.meter_shows(first)
                if badly and customer is OVERBILLED:
                    values["day"] += _MISREAD_BY
                await append_reading(
                    tx,
                    account_id=self.account_ids[customer.card],
                    meter_id=self.meter_ids[customer.card],
                    taken_on=first,
                    values=values,
                    source="distributor",
                )

    async def take_payments(self) -> None:
        """Records this month's payments since the last call, each on its payer's own day."""
        today = self.runtime.clock.today()
        days = {each.card: today.replace(day=each.pays_on) for each in CUSTOMERS if each.pays_on}
        due = {
            self.account_ids[card]: (card, day)
            for card, day in days.items()
            if self.paid_through < day <= today
        }
        self.paid_through = today
        if not due:
            return
        async with self.runtime.write(BANK) as tx:
            owed = await owed_by_card(tx, account_ids=due)
            payments = [
                NewPayment(f"SAMPLE-{card}-{day}", account_id, day, owed[account_id].to_pay)
                for account_id, (card, day) in due.items()
                if owed[account_id].to_pay > 0
            ]
            recorded = await record_payments(tx, payments=payments, policies=self.policies)
            if recorded.refused:
                raise next(iter(recorded.refused.values()))
