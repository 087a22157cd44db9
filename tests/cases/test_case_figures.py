"""Ratings, and the figures that managers read."""

from decimal import Decimal

from sqlalchemy import select

from core.actors import SYSTEM, Actor
from core.services.billing.penalties.distributor_penalties import record_breach
from core.services.cases.decisions import Remedy, decide_case
from core.services.cases.filing import file_case
from core.services.cases.staff_acts import assign_case
from core.services.casework.merging import merge_case
from core.services.reports.case_breakdown import case_breakdown
from core.storage.tables.messages import outbox
from tests.support.cases import act, billed_card, claim, hire, jobs_at, move_to
from tests.support.rest import serving_api
from tests.support.transcript import telegram


async def test_a_rating_is_asked_once_on_telegram_and_joins_the_managers_figures(runtime):
    move_to(runtime, "2026-05-04T01:00+04:00")  # still the 3rd in UTC
    home, shop = await billed_card(runtime), await billed_card(runtime, "1000002", phone="+37491000002")
    ani, davit = await hire(runtime, "Ani"), await hire(runtime, "Davit")
    chat = await telegram(runtime, holding=home)
    by_telegram = Actor("customer", f"telegram:{chat.sender}")
    rated = await act(runtime, by_telegram, file_case, account=home, kind="billing_error", text="Too high")
    late, twin = await claim(runtime, shop), await claim(runtime, shop, "Again")
    waiting = await act(runtime, ani, file_case, account=shop, kind="inquiry", text="A letter")
    await act(runtime, ani, assign_case, case=waiting, staff_id=davit.staff_id)
    await act(runtime, ani, merge_case, case=twin, into=late)

    move_to(runtime, "2026-05-05T02:00+04:00")
    credit = Remedy(amount=Decimal("500.25"))
    await act(runtime, ani, decide_case, case=rated, outcome="upheld", answer="Sorry", remedy=credit)
    assert (await jobs_at(runtime, "2026-05-05T10:00+04:00"))["ask_for_ratings"] == 1
    assert "ask_for_ratings" not in await jobs_at(runtime, "2026-05-05T11:00+04:00")
    move_to(runtime, "2026-05-12T01:00+04:00")
    await act(runtime, davit, decide_case, case=late, outcome="rejected", answer="It is right")
    assert "ask_for_ratings" not in await jobs_at(runtime, "2026-05-12T10:00+04:00")
    async with runtime.read() as tx:
        (asked,) = await tx.execute(select(outbox).where(outbox.c.key.startswith("rating:")))
    assert asked.channel == "telegram" and f"cmd:ratecase {rated.number} 4" in str(asked._asdict())

    await chat.send("EN")
    await chat.send("READ")
    assert "night" in await chat.send("1130")
    for score in (1, 4):
        assert (
            await chat.receive(pressed=f"cmd:ratecase {rated.number} {score}")
            == f"Thank you. Your rating: {score} of 5."
        )
    assert "Thank you" not in await chat.receive(pressed=f"cmd:ratecase {late.number} 1")
    assert "Thank you" not in await chat.receive(pressed=f"cmd:ratecase {rated.number} 9")
    answer = await chat.send("560")
    assert "1130" in answer and "560" in answer

    async with serving_api(runtime) as api:

        async def figures(by, *names, **more):
            found = await api.get("/overview/cases", by=by, first="2026-05-04", last="2026-05-12", **more)
            return {row["group"]: tuple(row[name] for name in names) for row in found["rows"]}

        assert await figures(
            "agent", "received", "answered", "hours_to_answer", "in_time", "credits", "rating"
        ) == {
            "staff:Ani": (1, 1, "25.0", 1, "500.25", "4.0"),
            "staff:Davit": (2, 1, "192.0", 0, "0.00", None),
            "": (1, 0, None, 0, "0.00", None),
        }
        assert await figures("channel", "received", "merged", "asked_to_rate") == {
            "telegram": (1, 0, 1),
            "sms": (2, 1, 0),
            "staff": (1, 0, 0),
        }
        assert await figures("week", "received", "percent_in_time") == {
            "2026-05-04": (4, 100),
            "2026-05-11": (0, 0),
        }
        days = await figures("day", "credits", "penalties")
        penalty = (await api.get("/overview"))["months"][-1]["penalties"]
        assert len(days) == 9 and Decimal(penalty) > 0
        assert (days["2026-05-05"], days["2026-05-12"]) == (("500.25", "0.00"), ("0.00", penalty))
        assert await figures("kind", "received", agent="Davit", channel="sms") == {"billing_error": (1,)}
        assert (await api.get("/overview"))["months"][-1]["answered"] == 2
        lines = (
            (await api.get("/overview/cases/export", by="month", first="2026-05-01")).decode().splitlines()
        )
        assert lines[1:] == [f"2026-05,4,2,0,1,108.5,2,1,50,500.25,0.00,{penalty},1,1,4.0"]
        assert (await api.refused("GET", "/overview/cases", first="2020-01-01"))[2] == "first"


async def test_credits_given_with_no_case_count_for_whoever_gave_them(runtime):
    account = await billed_card(runtime)
    ani, davit = await hire(runtime, "Ani"), await hire(runtime, "Davit", "supervisor")
    case, credit = await claim(runtime, account), Remedy(amount=Decimal(100))
    await act(runtime, davit, decide_case, case=case, outcome="upheld", answer="Sorry", remedy=credit)
    given = -(await act(runtime, ani, record_breach, account=account, key="1", note="No notice")).amount
    await act(runtime, SYSTEM, record_breach, account=account, key="2", note="Nobody's gift")

    async def credits(**asked):
        found = await act(runtime, davit, case_breakdown, **asked)
        return {row.group: row.credits for row in found.rows if row.credits}

    assert await credits(by="agent") == {"staff:Ani": given, "staff:Davit": 100}
    assert await credits(by="month") == {"2026-05": given + 100}
    assert await credits(by="kind") == {"": given, "billing_error": 100}
    assert await credits(by="channel", agent="Ani") == {"": given}
    assert await credits(by="agent", kind="billing_error") == {"staff:Davit": 100}
