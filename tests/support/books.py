"""A utility's books, driven as a test reads: `await books.read(card, "2026-05-01", 1200, 450)`."""

from datetime import date, datetime
from decimal import Decimal

from sqlalchemy import insert

from core.rules.months import Month
from core.rules.tariffs import Tariff
from core.services.billing.calculation.options import Option, set_option
from core.services.billing.changes.memberships import Membership, add_memberships
from core.services.billing.changes.tariffs import add_tariffs
from core.services.billing.corrections.posting import correct_bills
from core.services.billing.ledger.adjustments import list_adjustments
from core.services.billing.ledger.balances import debt_of
from core.services.billing.ledger.bills import list_bills
from core.services.billing.ledger.holds import list_held_bills
from core.services.billing.ledger.payouts import list_payouts
from core.services.billing.payments.recording import record_payment
from core.services.billing.run.bill_run import issue_bills
from core.services.billing.run.verification import check_books
from core.storage.tables.accounts import meters
from tests.support.records import add_account, add_reading


class Books:
    def __init__(self, runtime):
        self.runtime = runtime

    async def do(self, service, /, **arguments):
        async with self.runtime.write() as tx:
            return await service(tx, **arguments)

    async def look(self, service, /, **arguments):
        async with self.runtime.read() as tx:
            return await service(tx, **arguments)

    def on(self, day):
        self.runtime.clock.move_to(datetime.fromisoformat(f"{day}T10:00"))

    async def card(self, card, *readings, **columns):
        """Each reading is `(day, *registers)`."""
        account = await add_account(self.runtime, card, **columns)
        for reading in readings:
            await add_reading(self.runtime, account, *reading)
        return account

    async def producer(self, card, since, *readings, founder=None, plant_kw=5, **columns):
        account = await self.card(card, *readings, **columns)
        membership = Membership(account.id, (founder or account).id, plant_kw, Month.parse(since))
        await self.do(add_memberships, memberships=[membership])
        return account

    async def read(self, account, day, *registers, source="distributor"):
        """Unchecked, and followed by the correction that it causes."""
        reading_id = await add_reading(self.runtime, account, day, *registers, source=source)
        return await self.do(
            correct_bills,
            account_id=account.id,
            cause=f"reading:{reading_id}",
            taken_on=date.fromisoformat(day),
        )

    async def new_meter(self, account, serial, day):
        async with self.runtime.write() as tx:
            row = {"account_id": account.id, "serial": serial, "digits": 6}
            await tx.execute(insert(meters).values(**row, installed_on=date.fromisoformat(day)))

    async def pay(self, account, day, amount, reference=None):
        return await self.do(
            record_payment,
            account=account,
            reference=reference or f"{account.card}/{day}",
            day=date.fromisoformat(day),
            amount=Decimal(amount),
        )

    async def tariff(self, starts, kind, day, night=None, group=None):
        row = Tariff(
            starts=date.fromisoformat(starts),
            kind=kind,
            group=group,
            day=Decimal(day),
            night=night and Decimal(night),
        )
        return await self.do(add_tariffs, rows=[row])

    async def option(self, name, value, starts, **details):
        await self.do(set_option, option=Option(name, value, Month.parse(starts), **details))

    async def run(self, through, *, on=None, **options):
        if on:
            self.on(on)
        return await issue_bills(self.runtime, through=Month.parse(through), **options)

    async def bills(self, account):
        """Oldest first."""
        return (await self.look(list_bills, account_id=account.id, limit=None))[::-1]

    async def lines(self, account):
        """The latest bill's, as (kind, amount)."""
        return [(line.kind, str(line.amount)) for line in (await self.bills(account))[-1].lines]

    async def pending(self, account):
        waiting = await self.look(list_adjustments, account_id=account.id, pending=True)
        return [(each.kind, each.month and str(each.month), str(each.amount)) for each in waiting]

    async def payouts(self, account):
        owed = await self.look(list_payouts, account_id=account.id)
        return [(str(each.through), each.kwh, each.amount and str(each.amount)) for each in owed]

    async def debt(self, account):
        return await self.look(debt_of, account_id=account.id)

    async def held(self):
        return {each.card: (str(each.month), each.cause) for each in await self.look(list_held_bills)}

    async def faults(self):
        return {each.kind async for checked in check_books(self.runtime) for each in checked.discrepancies}
