"""Outages at a home that changes hands."""

from datetime import date

import pytest
from sqlalchemy import select

from core.refusals import Conflict
from core.services.moves.closing import close_card
from core.services.moves.opening import Newcomer, open_card
from core.services.moves.undoing import correct_handover, undo_move
from core.services.outages import board
from core.services.outages.records import cards_of
from core.services.policies.values import set_policy
from core.storage.accounts import account_by_id
from core.storage.tables.messages import outbox
from tests.moves.flats import registers
from tests.support.transcript import sms

WHOM = pytest.mark.parametrize("whom", [{}, {"cards": ["1000001"]}], ids=["area", "card"])


async def hand_over(dispatch, leaver, day=4):
    await dispatch.do(close_card, account=leaver, on=date(2026, 5, day), values=registers(105, 0))
    newcomer = Newcomer(card="1000002", name="Nor Bnakich", phone="+37491000002", language="en")
    return await dispatch.do(open_card, after=leaver, newcomer=newcomer)


async def affected(dispatch, outage):
    return list((await dispatch.look(cards_of, outage_id=outage.id)).values())


@WHOM
async def test_a_move_entered_late_passes_on_later_outages_and_their_credits(dispatch, whom):
    leaver = await dispatch.home(1)
    dispatch.now("16:00")
    earlier = await dispatch.enter("2026-05-02T08:00", "2026-05-02T13:00", **whom)
    later = await dispatch.enter("08:00", "13:00", **whom)
    await dispatch.enter("2026-05-12T10:00", kind="planned", **whom)
    assert await dispatch.credited(leaver) == 3600
    await dispatch.sent()

    await hand_over(dispatch, leaver)
    assert await dispatch.credited(leaver) == 1800
    assert (await affected(dispatch, earlier), await affected(dispatch, later)) == (["1000001"], ["1000002"])
    heard = await dispatch.sent()
    assert any("does not affect you" in each for each in heard[1])
    assert any("Planned power cut from 12 May" in each for each in heard[2])
    await dispatch.jobs()
    later = await dispatch.fresh(later)
    assert (await dispatch.credited(leaver), later.credit_state, later.card_count) == (1800, "settled", 1)

    await dispatch.do(undo_move, account=leaver, reason="The wrong flat")
    await dispatch.jobs()
    assert (await affected(dispatch, later), await dispatch.credited(leaver)) == (["1000001"], 3600)


@WHOM
async def test_an_outage_is_the_holders_of_its_day_also_when_that_is_corrected(dispatch, whom):
    leaver = await dispatch.home(1)
    dispatch.now("16:00")
    await hand_over(dispatch, leaver)
    outage = await dispatch.enter("08:00", "13:00", **whom)
    assert (await affected(dispatch, outage), await dispatch.credited(leaver)) == (["1000002"], 0)
    await dispatch.change(outage, start="2026-05-02T08:00", end="2026-05-02T13:00")
    assert (await affected(dispatch, outage), await dispatch.credited(leaver)) == (["1000001"], 1800)


async def test_a_leaver_is_asked_for_an_address_and_a_card_still_open_needs_no_choosing(dispatch, runtime):
    leaver = await dispatch.home(1)
    await hand_over(dispatch, leaver)
    await dispatch.enter("09:00", cause="A fallen tree")
    chat = sms(runtime, leaver.phone)
    answer = await chat.send("OUTAGE")
    assert ("ended on 4 May" in answer, "address" in answer, "tree" in answer) == (True, True, False)
    await chat.send("CANCEL")
    with pytest.raises(Conflict):
        await dispatch.do(
            board.report_for_caller, account=await dispatch.look(account_by_id, account_id=leaver.id)
        )
    await dispatch.home(3, "Arabkir", phone=leaver.phone)
    assert "Card 1000003: We know of no outage" in await chat.send("OUTAGE")


async def test_the_final_and_supplementary_bills_say_how_to_pay(dispatch, runtime):
    leaver = await dispatch.home(1)
    await dispatch.do(set_policy, name="paying.links", value="https://pay.example.com/{card}/{amount}")
    await hand_over(dispatch, leaver)
    await dispatch.do(correct_handover, account=leaver, values=registers(110, 0), reason="Misread")
    async with runtime.read() as tx:
        told = "\n".join((await tx.execute(select(outbox.c.text))).scalars())
    assert "https://pay.example.com/1000001/3780.00" in told
    assert "https://pay.example.com/1000001/3960.00" in told
