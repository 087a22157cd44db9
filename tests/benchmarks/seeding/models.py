"""The model cards, whose history is made by the real services, month by month."""

from datetime import datetime, time, timedelta
from decimal import Decimal

from sqlalchemy import func, insert, select

from core.rules.metering import REGISTERS
from core.rules.tariffs import Tariff
from core.rules.yerevan import YEREVAN
from core.services.billing.changes.memberships import Membership, add_memberships
from core.services.billing.changes.tariffs import add_tariffs
from core.services.billing.payments.recording import NewPayment, record_payments
from core.services.billing.run.bill_run import issue_bills
from core.services.moves.closing import close_card
from core.services.moves.opening import Newcomer, open_card
from core.services.readings.submitting import submit_reading
from core.storage.accounts import account_by_id
from core.storage.tables.accounts import accounts, meters
from core.storage.tables.books import bills
from core.storage.tables.readings import readings
from tests.benchmarks.seeding.customers import (
    DUE,
    FOUNDERS,
    LEAVERS,
    MODELS,
    customer,
    model_of,
    registers_of,
)
from tests.benchmarks.seeding.messages import MONTHS_OF_MESSAGES, link_chats, settle_messages, talk_of_bills
from tests.benchmarks.seeding.multiplying import NAMED_BY_ID
from tests.benchmarks.seeding.stand_ins import FIRST_ID, model_card

_MISREAD_KWH = 15


async def live_through(runtime, months):
    first = DUE - months
    present = [number for number in range(1, MODELS + 1) if number - 1 not in LEAVERS]
    _go_to(runtime, first.start)
    async with runtime.write() as tx:
        await _found_town(tx, present, first)
    await _read(runtime, present, first.start, {})
    for month, months_ago in zip(first.until(DUE), range(months, 0, -1), strict=True):
        for leaver in (each for each, ago in LEAVERS.items() if min(ago, months) == months_ago):
            await _move_out(runtime, leaver, month)
            present[present.index(leaver)] = leaver + 1
        misread = (5 + 10 * months_ago) % MODELS
        await _read(runtime, present, month.end, {misread: _MISREAD_KWH * (-1) ** months_ago})
        _go_to(runtime, month.end + timedelta(days=4))
        run = await issue_bills(runtime, through=month)
        assert run.issued == len(present), f"{run.held} model cards were held in {month}"
        if months_ago <= MONTHS_OF_MESSAGES:
            await talk_of_bills(runtime)
        await _pay(runtime, month)
        await _correct(runtime, misread, month.end)
    async with runtime.write() as tx:
        await settle_messages(tx)


def _go_to(runtime, day):
    runtime.clock.move_to(datetime.combine(day, time(10), YEREVAN))


async def _found_town(tx, present, first):
    for table in NAMED_BY_ID:
        await _number_from(tx, table, FIRST_ID)
    await tx.execute(insert(accounts), [_account(number, tx.now) for number in present])
    await tx.execute(
        insert(meters),
        [{"id": each, "account_id": each, "serial": f"M{model_card(each)}", "digits": 6} for each in present],
    )
    distribution = Tariff(starts=first.start, kind="distribution", day=Decimal(10), source="made up")
    await add_tariffs(tx, rows=[distribution])  # A group cannot be billed without one, and none is shipped.
    producers = [Membership(each, each, Decimal(5), first) for each in present if model_of(each).producer]
    members = [Membership(each, founder, None, first) for each, founder in FOUNDERS.items()]
    await add_memberships(tx, memberships=[*producers, *members])
    await link_chats(tx)


async def _number_from(tx, table, next_id):
    await tx.execute(select(func.setval(func.pg_get_serial_sequence(table.name, "id"), next_id, False)))


def _account(number, now):
    model = model_of(number)
    return {
        "id": number,
        "card": model_card(number),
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


async def _read(runtime, present, day, errors):
    """`errors` are the kWh by which the day registers of some cards are misread."""
    _go_to(runtime, day)
    async with runtime.write() as tx:
        rows = [
            {
                "account_id": number,
                "meter_id": number,
                "taken_on": day,
                "source": "distributor",
                "entered_at": tx.now,
                "entered_by": str(tx.actor),
                **dict.fromkeys(REGISTERS),
                **registers_of(number, day),
                "day": registers_of(number, day)["day"] + errors.get(number, 0),
            }
            for number in present
        ]
        await tx.execute(insert(readings), rows)


async def _move_out(runtime, leaver, month):
    """In the middle of the month the next card, with the next id, takes the meter over."""
    day = month.start + timedelta(days=15)
    _go_to(runtime, day)
    before, after = registers_of(leaver, month.start), registers_of(leaver, month.end)
    values = {name: Decimal((before[name] + after[name]) // 2) for name in before}
    async with runtime.write() as tx:
        for table in (accounts, meters):
            await _number_from(tx, table, leaver + 1)
        account = await account_by_id(tx, leaver)
        await close_card(tx, account=account, on=day, values=values)
        newcomer = Newcomer(card=model_card(leaver + 1), name=customer(leaver + 1).name)
        await open_card(tx, after=account, newcomer=newcomer)


async def _correct(runtime, number, day):
    """Staff enter the true reading. The difference waits for the card's next bill."""
    values = {name: Decimal(kwh) for name, kwh in registers_of(number, day).items()}
    async with runtime.write() as tx:
        account = await account_by_id(tx, number)
        entered = await submit_reading(tx, account=account, values=values, source="staff", taken_on=day)
    assert entered.correction.months, f"the bill of model card {number} was not corrected"


async def _pay(runtime, month):
    """In time, except that one household in nine skips a month and catches up with the next bill."""
    runtime.clock.advance(timedelta(days=2))
    async with runtime.write() as tx:
        owed = await tx.execute(select(bills.c.account_id, bills.c.closing_debt).filter_by(month=month))
        payments = [
            NewPayment(f"{month}/{model_card(number)}", number, tx.today, debt)
            for number, debt in sorted(owed)
            if debt > 0 and (model_of(number).tariff_group == "lv" or (number + month.number) % 9)
        ]
        await record_payments(tx, payments=payments)
