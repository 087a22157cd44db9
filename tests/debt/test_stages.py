"""From a warning to reconnection, and what stops or turns back each stage."""

from datetime import date, datetime
from decimal import Decimal

import pytest
from sqlalchemy import event, update

from core.actors import OPERATOR, Actor
from core.imports.importing import import_file
from core.jobs.tasks.debt import watch_meter_checks
from core.refusals import Forbidden
from core.rules.allocation import Payment
from core.services.billing.collection import advances
from core.services.billing.collection.capacities import set_protected_capacity
from core.services.billing.collection.staff_acts import (
    clear,
    record_delivery,
    record_disconnection,
    record_reconnection,
    take_back,
)
from core.services.billing.collection.warning import list_warnable, warn
from core.services.billing.ledger.adjustments import append_adjustment
from core.services.billing.ledger.arrangements import accept_guarantee, agree_schedule
from core.services.billing.payments.reversals import move_payment, restore_payment, reverse_payment
from core.services.cases.filing import file_case
from core.services.messaging.deliveries import still_wanted
from core.storage.accounts import account_by_id
from core.storage.outbox import due_messages
from core.storage.tables.accounts import accounts
from tests.support.cases import PHONE, act, claim
from tests.support.topics import write_about
from tests.support.transcript import sms, telegram

JUNE = [Payment(date(2026, 6, 1), Decimal(3000)), Payment(date(2026, 7, 1), Decimal(3472))]


def yerevan(moment):
    return datetime.fromisoformat(f"{moment}+04:00")


async def adjust(office, card, amount, kind="distributor_penalty"):
    facts = {"key": f"test:{amount}", "kind": kind, "rule": "103(5)", "cause": "test", "steps": ()}
    await office.do(append_adjustment, account_id=card.id, amount=Decimal(amount), month=None, **facts)


@pytest.mark.parametrize("missing", ["warning_business_days", "reconnection_hours"])
async def test_nobody_is_warned_or_cleared_without_both_periods(office, missing):
    warned, other = await office.debtor("delivered"), await office.debtor(card="1000002")
    office.on("2026-05-21")
    await office.policy(missing, "")
    assert await office.refused(warn, other) == await office.refused(clear, warned) == "debt.procedure_off"


async def test_a_warning_ignores_stop_and_runs_from_delivery(office, runtime):
    card = await office.debtor()
    await sms(runtime, PHONE).send("STOP")
    await office.do(warn, account=card)
    (warning,) = await office.told()
    for part in ("6,472.00 AMD", "not before 21 May 2026", "INSTALMENTS", "guarantee", "CLAIM"):
        assert part in warning
    assert await office.refused(warn, card) == "debt.wrong_stage"
    await office.settle("sent")
    office.on("2026-05-21")
    assert await office.refused(clear, card) == "debt.obstacle.not_delivered"
    await office.settle("delivered")
    office.on("2026-05-25")
    assert await office.refused(clear, card) == "debt.obstacle.too_early"
    office.on("2026-05-26")
    assert await office.refused(record_disconnection, card) == "debt.wrong_stage"
    with pytest.raises(Forbidden):
        await act(runtime, Actor("staff", "Ani", "agent"), clear, account=card)
    await office.do(clear, account=card)
    assert await office.stage(card) == "cleared"


async def test_telegram_delivers_by_taking_the_message_and_paper_by_a_record(office, runtime):
    online, offline = await office.debtor(), await office.debtor(card="1000002", phone=None)
    await telegram(runtime, holding=online)
    for card in (online, offline):
        await office.do(warn, account=card)
    await office.settle("sent")
    assert (await office.record(online)).delivered_on == date(2026, 5, 18)
    office.on("2026-05-22")
    assert await office.refused(clear, offline) == "debt.obstacle.not_delivered"
    assert await office.refused(record_delivery, offline, day=date(2026, 5, 17), proof="Signed")
    await office.do(record_delivery, account=offline, day=date(2026, 5, 19), proof="Signed")
    await office.do(clear, account=offline)


async def test_paying_the_whole_sum_cancels_and_a_reversal_restores(office):
    card = await office.debtor("cleared")
    await office.pay(card, "2026-05-20", "6471.99")
    assert await office.stage(card) == "cleared"
    last = await office.pay(card, "2026-05-21", "0.01")
    assert await office.stage(card) == "cancelled"
    assert "cancelled, because the sum is settled" in (await office.told())[-1]
    assert await office.alerts() == ["Do not disconnect, and tell the crew. No longer cleared: 1000001."]
    assert await office.refused(record_disconnection, card) == "debt.wrong_stage"
    await office.do(reverse_payment, account=card, entry_id=last.id, reason="Bounced")
    assert await office.stage(card) == "cleared"
    assert "pay 0.01 AMD" in (await office.told())[-1]
    await office.do(restore_payment, account=card, entry_id=last.id, reason="It had not")
    await office.do(record_disconnection, account=card, already_cut=True)
    assert await office.stage(card) == "reconnection_due"


async def test_the_warned_sum_is_enough_though_a_newer_bill_is_overdue(office):
    card = await office.debtor("disconnected")
    await office.read(card, "2026-06-01", 1200, 600)
    await office.run("2026-05", on="2026-06-04")
    office.on("2026-06-20")
    await office.pay(card, "2026-06-20", 6472)
    assert await office.stage(card) == "reconnection_due"


async def test_a_warning_that_is_paid_before_it_goes_is_never_sent(office, runtime):
    card = await office.debtor("warned")
    await office.pay(card, "2026-05-18", 6472)
    async with runtime.write() as tx:
        due = await due_messages(tx, channel="sms", lanes=(2, 2), limit=10)
        assert ["Warning of" in each.text for each in due] == [True]
        assert await still_wanted(tx, due) == []


async def test_a_late_reconnection_alerts_until_it_is_recorded(office):
    card, other = await office.debtor("disconnected"), await office.debtor(card="1000002")
    office.on("2026-05-21")
    wrong = await office.pay(other, "2026-05-21", 6472)
    paid = await office.do(move_payment, account=other, entry_id=wrong.id, to=card, reason="A typo")
    assert "reconnect you by 23 May 2026, 10:00" in (await office.told())[-1]
    await office.do(reverse_payment, account=card, entry_id=paid.id, reason="Bounced")
    assert (await office.stage(card), (await office.record(card)).reconnect_by) == ("disconnected", None)
    office.on("2026-05-22")
    paid = await office.pay(card, "2026-05-22", 6472)
    office.on("2026-05-23")
    await office.watch()
    assert await office.alerts() == []
    office.on("2026-05-25")
    await office.watch()
    await office.watch()
    (alert,) = await office.alerts()
    assert "had to be reconnected by 24 May 2026" in alert
    await office.do(record_reconnection, account=card)
    assert await office.alerts() == []
    await office.do(reverse_payment, account=card, entry_id=paid.id, reason="Bounced")
    assert await office.stage(card) == "reconnected"
    assert "needs a new warning" in (await office.alerts())[0]


async def test_a_banks_file_moves_every_card_with_no_query_for_each(office, runtime, tmp_path):
    statements, counts = [], []
    for numbers in (range(10, 12), range(20, 29)):
        cards = [await office.debtor("disconnected", card=f"10000{number}") for number in numbers]
        path = tmp_path / f"{len(cards)}.csv"
        rows = (f"R{card.card},{card.card},2026-05-21,6472\n" for card in cards)
        path.write_text("reference,card,date,amount\n" + "".join(rows))
        async with runtime.write() as tx:
            engine = tx.connection.engine.sync_engine

        def count(*arguments):
            statements.append(arguments[2])

        event.listen(engine, "before_cursor_execute", count)
        await import_file(runtime, kind="payments", path=path, actor=OPERATOR)
        event.remove(engine, "before_cursor_execute", count)
        assert {await office.stage(card) for card in cards} == {"reconnection_due"}
        counts.append(len(statements))
        statements.clear()
    assert 0 < counts[1] <= counts[0]


@pytest.mark.parametrize(("stage", "then"), [("warned", "cancelled"), ("disconnected", "reconnection_due")])
@pytest.mark.parametrize(
    ("bar", "terms"),
    [
        (agree_schedule, {"instalments": JUNE}),
        (accept_guarantee, {"description": "A bank's letter", "last_day": date(2026, 7, 1)}),
    ],
)
async def test_a_new_bar_lifts_the_ground_at_once(office, stage, then, bar, terms):
    card = await office.debtor(stage)
    await office.do(bar, account=card, **terms)
    assert await office.stage(card) == then
    assert await office.refused(warn, card)


async def test_an_objection_that_bars_cancels_the_warning(office):
    card = await office.debtor()
    await office.pay(card, "2026-05-10", 6472)
    await adjust(office, card, 900, kind="recalculation")
    await office.read(card, "2026-06-01", 1100, 550)
    await office.run("2026-05", on="2026-06-04")
    office.on("2026-06-16")
    await office.do(warn, account=card)
    await office.do(file_case, account=card, kind="recalculation_objection", text="The meter was sound")
    assert (await office.record(card)).lifted == "barred"


async def test_a_credit_that_covers_the_debt_cancels_at_once(office):
    card = await office.debtor("delivered")
    await office.pay(card, "2026-05-21", 4000)
    await adjust(office, card, -2472)
    assert await office.stage(card) == "cancelled"
    assert await office.refused(clear, card) == "debt.wrong_stage"


async def test_a_card_with_protected_capacity_is_never_cleared(office):
    card = await office.debtor("delivered")
    await office.do(set_protected_capacity, account=card, emergency_kw=None, technological_kw=Decimal(5))
    assert await office.refused(clear, card) == "debt.obstacle.capacity"
    await office.do(set_protected_capacity, account=card, emergency_kw=None, technological_kw=Decimal(0))
    await office.do(clear, account=card)


async def test_mistakes_are_taken_back_one_stage_at_a_time(office):
    card = await office.debtor("disconnected")
    await office.do(record_reconnection, account=card)
    assert await office.refused(take_back, card, stage="cleared", reason="Wrong card") == "debt.wrong_stage"
    stages = []
    for stage in ("reconnected", "disconnected", "cleared", "warned"):
        await office.do(take_back, account=card, stage=stage, reason="Wrong card")
        stages.append(await office.stage(card))
    assert stages == ["disconnected", "cleared", "warned", "cancelled"]
    assert "we have withdrawn" in (await office.told())[-1]


async def test_those_that_could_be_warned(office):
    warned = await office.debtor("warned")
    overdue, kept, broken, paid, small = [await office.debtor(card=f"100001{n}") for n in range(5)]
    await office.do(agree_schedule, account=kept, instalments=JUNE[1:])
    await office.do(agree_schedule, account=broken, instalments=JUNE)
    await office.pay(paid, "2026-05-18", 6472)
    await office.pay(small, "2026-05-18", 6400)
    await office.policy("smallest_warning", "100")
    office.on("2026-06-03")
    first, second = await office.look(list_warnable)
    assert [(each.card, each.ground, each.amount) for each in (first, second)] == [
        (overdue.card, "overdue", 6472),
        (broken.card, "broken_schedule", 3000),
    ]
    assert await office.look(list_warnable, after_id=warned.id, limit=1) == [first]
    assert await office.look(list_warnable, after_id=overdue.id, limit=1) == [second]


async def test_a_refused_advance_is_warned_of_on_28_december_for_5_january(office, runtime):
    card = await office.card(
        "2000001",
        ("2025-12-01", 0, 0),
        ("2026-01-01", 1000, 0),
        tariff_group="lv",
        phone=PHONE,
        language="en",
    )
    await office.run("2025-12", on="2026-01-05")
    terms = {"amount": Decimal(26740), "pay_by": date(2026, 12, 30)}
    office.on("2026-10-01")
    assert await office.refused(advances.demand_advance, card, **terms) == "debt.advance.not_allowed"
    await office.read(card, "2026-10-01", 1000, 0)
    await office.read(card, "2026-11-01", 1100, 0)
    await office.run("2026-10", on="2026-11-05")
    office.on("2026-12-23")
    await office.pay(card, "2026-12-23", (await office.debt(card)).to_pay)
    over = terms | {"amount": (await office.look(advances.allowed_advance, account=card)).limit + 1}
    assert await office.refused(advances.demand_advance, card, **over) == "debt.advance.over_limit"
    await office.do(advances.demand_advance, account=card, **terms)
    assert (await office.debt(card)).to_pay == 0
    assert "an advance of 26,740.00 AMD" in await sms(runtime, PHONE).send("PENALTY")
    office.on("2026-12-28")
    assert await office.refused(warn, card) == "debt.no_ground"
    await office.do(advances.record_advance_refused, account=card)
    await office.do(warn, account=card)
    await office.settle("delivered")
    assert "not before 5 January 2027" in (await office.told())[-1]
    office.on("2027-01-04")
    assert await office.refused(clear, card) == "debt.obstacle.too_early"
    office.on("2027-01-05")
    await office.do(clear, account=card)
    await office.pay(card, "2027-01-05", 26740)
    assert (await office.stage(card), (await office.debt(card)).deposit) == ("cancelled", 26740)


async def test_bulgarias_protections_start_off(office, runtime):
    card = await office.debtor("delivered")
    await claim(runtime, card)
    await claim(runtime, card, "It spins by itself", kind="meter_fault")
    office.on("2026-05-22")  # a Friday
    await office.do(clear, account=card)
    assert await watch_meter_checks.work(runtime) == 0
    for option, obstacle in (("spare_days_off", "day_off"), ("spare_objections", "objection")):
        await office.policy(f"bulgaria.{option}")
        assert await office.refused(record_disconnection, card) == f"debt.obstacle.{obstacle}"
    await office.policy("bulgaria.spare_objections", "off")
    await office.policy("bulgaria.reconnect_by_noon")
    await office.policy("bulgaria.meter_check")
    office.on("2026-05-25")
    await office.do(record_disconnection, account=card)
    await office.pay(card, "2026-05-25", 6472)
    assert (await office.record(card)).reconnect_by == yerevan("2026-05-26T12:00")
    await watch_meter_checks.work(runtime)
    assert await office.alerts() == ["Check this meter by 31 May 2026 (Bulgaria’s option)."]


async def test_the_customer_hears_where_things_stand_and_a_stranger_never(office, runtime):
    card = await office.debtor("cleared", area="Kentron")
    chat, stranger = sms(runtime, PHONE), await telegram(runtime)
    asked = "will you disconnect me for my debt?"
    assert "has been approved. To cancel" in await write_about(chat, "disconnection", asked)
    penalty = await chat.send("PENALTY")
    assert "not before 21 May 2026" in penalty
    await office.do(record_disconnection, account=card)
    await office.pay(card, "2026-05-20", 472)
    await chat.follows("""
        > no power
        < Card 1000001: Your supply is cut off for an overdue debt…To be reconnected, pay 6,000.00 AMD.…
    """)
    await stranger.send("EN")
    for words in ("OUTAGE 1000001", f"OUTAGE Kentron, {card.address}"):
        assert "cut off" not in await stranger.send(words)
    await office.pay(card, "2026-05-21", 6000)
    await chat.send("HY")
    assert "վերականգնել մինչև 23.05.2026, 10:00" in await chat.send("լույս չկա")
    await office.do(record_reconnection, account=card)
    await chat.send("EN")
    assert "neighbours" in await chat.send("OUTAGE")


async def test_a_closed_card_is_never_cut_off_and_one_that_was_is_pointed_out(office, runtime):
    cards = [
        await office.debtor(stage, card=f"100002{n}") for n, stage in enumerate(("disconnected", "delivered"))
    ]
    unwarned = await office.debtor()
    office.on("2026-05-22")
    async with runtime.write() as tx:
        await tx.execute(update(accounts).values(closed_on=tx.today))
    assert await office.refused(clear, cards[1]) == "move.card_closed"
    assert await office.refused(warn, await office.look(account_by_id, account_id=unwarned.id))
    assert await office.look(list_warnable) == []
    await office.pay(cards[0], "2026-05-22", 6472)
    await office.watch()
    assert [await office.stage(card) for card in cards] == ["disconnected", "cancelled"]
    assert "closed while cut off" in (await office.alerts())[0]
