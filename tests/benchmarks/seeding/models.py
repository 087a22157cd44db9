"""The model cards, whose history is made by the real services, month by month."""

from datetime import datetime, time, timedelta
from decimal import Decimal

from sqlalchemy import insert, select

from core.rules.yerevan import YEREVAN
from core.services.billing.changes.memberships import Membership, add_memberships
from core.services.billing.payments.recording import NewPayment, record_payments
from core.services.billing.run.bill_run import issue_bills
from core.storage.tables.accounts import accounts, meters
from core.storage.tables.books import bills
from core.storage.tables.readings import readings
from tests.benchmarks.seeding.customers import DUE, MODELS, card_of, model_of, registers_of

_NUMBERS = range(1, MODELS + 1)
_REGISTERS = ("day", "night", "export_day", "export_night")
# Far from any register's value, so that a reading's id can be found in a bill's workings.
FIRST_READING_ID = 7_000_000_000_000


async def live_through(runtime, months):
    first = DUE - months
    _move(runtime, first.start)
    async with runtime.write() as tx:
        await tx.execute(insert(accounts), [_account(number, tx.now) for number in _NUMBERS])
        await tx.execute(
            insert(meters),
            [
                {"id": each, "account_id": each, "serial": f"M{card_of(each)}", "digits": 6}
                for each in _NUMBERS
            ],
        )
        producers = [
            Membership(each, each, Decimal(5), first) for each in _NUMBERS if model_of(each).producer
        ]
        await add_memberships(tx, memberships=producers)
    await _read(runtime, first.start, 0)
    for count, month in enumerate(first.until(DUE), 1):
        await _read(runtime, month.end, count)
        _move(runtime, month.end + timedelta(days=4))
        run = await issue_bills(runtime, through=month)
        assert run.issued == MODELS, f"{run.held} model cards were held in {month}"
        await _pay(runtime, month)


def _move(runtime, day):
    runtime.clock.move_to(datetime.combine(day, time(10), YEREVAN))


def _account(number, now):
    model = model_of(number)
    return {
        "id": number,
        "card": card_of(number),
        "name": "",
        "address": "",
        "language": "hy",
        "tariff_group": model.tariff_group,
        "zones": model.zones,
        "ratio": 1,
        "reversible": model.producer,
        "created_at": now,
        **dict.fromkeys(["losses_kwh", "opening_balance", "opening_surplus_day", "opening_surplus_night"], 0),
    }


async def _read(runtime, day, earlier):
    _move(runtime, day)
    async with runtime.write() as tx:
        rows = [
            {
                "id": FIRST_READING_ID + earlier * MODELS + number,
                "account_id": number,
                "meter_id": number,
                "taken_on": day,
                "source": "distributor",
                "entered_at": tx.now,
                "entered_by": str(tx.actor),
                **dict.fromkeys(_REGISTERS),
                **registers_of(number, day),
            }
            for number in _NUMBERS
        ]
        await tx.execute(insert(readings), rows)


async def _pay(runtime, month):
    """In time, except that one household in nine skips a month and catches up with the next bill."""
    runtime.clock.advance(timedelta(days=2))
    async with runtime.write() as tx:
        owed = await tx.execute(select(bills.c.account_id, bills.c.closing_debt).filter_by(month=month))
        payments = [
            NewPayment(f"{month}/{card_of(number)}", number, tx.today, debt)
            for number, debt in sorted(owed)
            if debt > 0 and (model_of(number).tariff_group == "lv" or (number + month.number) % 9)
        ]
        await record_payments(tx, payments=payments)
