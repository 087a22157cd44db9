"""What must hold after a fault run."""

from bisect import bisect_right
from itertools import groupby

from core.services.billing.ledger.payouts import list_payouts
from core.services.messaging.messages import list_parked
from core.storage.tables.books import adjustments, bill_lines, bills, ledger
from core.storage.tables.cases import cases
from core.storage.tables.messages import inbox, outbox
from core.storage.tables.readings import readings
from tests.faults.records import rows_by
from tests.faults.town import APOLOGY, MONTHS, PAYOUT
from tests.support.poison import POISON

_RATE_WINDOW_SECONDS = 5
# Requests that left evenly can reach a busy test process in a bunch. Two unshared rates would give 10.
_RATE_SLACK_SECONDS = 1.5


async def each_message_had_one_effect_in_its_turn(runtime, town):
    received = await rows_by(runtime, inbox.c.address)
    read = await rows_by(runtime, readings.c.account_id, readings.c.source == "customer")
    filed = await rows_by(runtime, cases.c.account_id)
    replies = await rows_by(runtime, outbox.c.address, outbox.c.kind == "reply")
    for talker in town.talkers:
        expected = [(text, "parked" if sign == APOLOGY else "handled") for text, sign in talker.script]
        assert [(row.text, row.state) for row in received[talker.address]] == expected
        assert [(row.day, row.night) for row in read[talker.account_id]] == talker.readings
        assert [row.text for row in filed[talker.account_id]] == talker.cases
        # The services take a repeated reading or claim for the same one, but its reply would show twice.
        signs = [sign for _, sign in talker.script if sign]
        assert [sign for row in replies[talker.address] for sign in set(signs) if sign in row.text] == signs


async def the_poisoned_message_is_parked_for_staff(runtime):
    async with runtime.read() as tx:
        assert [(one.text, one.error) for one in await list_parked(tx)] == [
            (f"CLAIM {POISON}", "IntegrityError")
        ]


async def nothing_is_doubled_in_the_books(runtime, town):
    billed = await rows_by(runtime, bills.c.account_id)
    entered = await rows_by(runtime, ledger.c.account_id, ledger.c.kind == "bill")
    for account_id in (*(talker.account_id for talker in town.talkers), *town.silent, *town.producers):
        assert len(billed[account_id]) == len(entered[account_id]) == MONTHS
    credited = await rows_by(runtime, adjustments.c.account_id)
    assert {id: [row.key.partition(":")[0] for row in rows] for id, rows in credited.items()} == {
        id: ["late-case"] for id in town.producers
    }
    on_bills = await rows_by(runtime, bill_lines.c.adjustment_id, bill_lines.c.adjustment_id.is_not(None))
    assert all(len(lines) == 1 for lines in on_bills.values())
    async with runtime.read() as tx:
        for account_id in town.producers:
            assert [one.amount for one in await list_payouts(tx, account_id=account_id)] == [PAYOUT]


async def every_reply_arrived_in_order(runtime, town, operator):
    """Returns how many arrived twice, which a crash in mid-send allows."""
    replies = await rows_by(runtime, outbox.c.address, outbox.c.kind == "reply")
    repeats = 0
    for talker in town.talkers:
        queued = replies[talker.address]
        assert all(
            row.state in ("sent", "delivered") or (talker.blocks_the_bot and row.reason == "blocked")
            for row in queued
        )
        texts = [row.text for row in queued if row.reason != "blocked"]
        arrived = [text for text in _heard(talker, operator) if text in texts]
        assert _without_repeats(arrived) == _without_repeats(texts)
        repeats += max(0, len(arrived) - len(texts))
    return repeats


async def every_bill_was_announced_and_every_reminder_queued_once(runtime, town, operator):
    announced = await rows_by(runtime, outbox.c.account_id, outbox.c.key.startswith("bill-issued:"))
    asked = await rows_by(runtime, outbox.c.account_id, outbox.c.key.startswith("reading-request:"))
    for talker in town.talkers:
        rows = announced[talker.account_id]
        # One that Telegram would not carry has a second row, for SMS.
        [gone] = [row for row in rows if row.state in ("sent", "delivered")]
        assert gone is rows[-1] and len(rows) <= 2
        assert gone.text in (
            operator.delivered[talker.phone] if gone.channel == "sms" else _heard(talker, operator)
        )
    for account_id, phone in town.silent.items():
        [announcement], [reminder] = announced[account_id], asked[account_id]
        if phone:
            assert set(operator.delivered[phone]) == {announcement.text, reminder.text}


def the_send_rate_held(sent_at, per_second):
    """Returns the highest rate over any window."""
    most = max(bisect_right(sent_at, at + _RATE_WINDOW_SECONDS) - index for index, at in enumerate(sent_at))
    assert most <= per_second * (_RATE_WINDOW_SECONDS + _RATE_SLACK_SECONDS)
    return most / _RATE_WINDOW_SECONDS


def _heard(talker, operator):
    return (
        [heard.message["text"] for heard in talker.user.heard]
        if talker.user
        else operator.delivered[talker.phone]
    )


def _without_repeats(texts):
    return [text for text, _ in groupby(texts)]
