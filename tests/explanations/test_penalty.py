"""PENALTY, as a customer asks it."""

from core.rules.allocation import Payment
from core.services.billing.faults.recalculations import Recalculated, post_recalculation
from core.services.billing.faults.tampering import answer_tampering, propose_tampering
from core.services.billing.ledger.arrangements import agree_schedule
from core.services.billing.penalties.distributor_penalties import record_breach
from core.services.explanations.penalties import explain_penalties
from tests.support.explained import PHONE, YEAR, business, household, said
from tests.support.rules import D, day
from tests.support.transcript import sms, telegram


async def test_a_household_is_told_plainly_that_it_pays_none_however_late(books):
    account = await household(books, YEAR[-2:])
    books.on("2026-09-01")
    assert (
        await sms(books.runtime, PHONE).send("PENALTY") == "Households pay no penalty for late payment. (§87)"
    )
    penalties = await books.look(explain_penalties, account=account)
    assert (penalties.household, penalties.owed_by_customer, penalties.pay_today) == (True, 0, D("11035.20"))


async def test_a_business_sees_the_first_day_rate_cap_and_todays_cost(books):
    account = await business(books)
    books.on("2026-03-02")
    await (await telegram(books.runtime, holding=account)).follows(
        """
        > PENALTY
        < Penalties on card 3000001

          Late payment of the bill for January 2026
          • A penalty of 0.1% a day runs from 20 February 2026…
          • 20 February 2026 to 1 March 2026: 53,480.00 AMD unpaid × 0.1% × 10 days. (contract, point 21)
          • By 1 March 2026 the penalty is 534.80 AMD. It cannot pass 5,348.00 AMD…

          If you pay today
          • Unpaid bills: 53,480.00 AMD.
          • Penalties not billed yet: 534.80 AMD.
          • In all it comes to 54,014.80 AMD.

          Disconnection
          • 53,480.00 AMD is overdue, and nothing on record forbids disconnection over it.…
        """
    )
    await sms(books.runtime, PHONE).follows(
        """
        > ՏՈՒՅԺ
        < January 2026: penalty 534.80 AMD, 0.1% a day from 20 February, cap 5,348.00 (§87)
          Paying today: 54,014.80 AMD in all
        """
    )


async def test_paying_what_today_was_said_to_cost_leaves_nothing_after_the_next_bill(books):
    account = await business(books)
    books.on("2026-03-02")
    await books.pay(account, "2026-03-02", (await books.look(explain_penalties, account=account)).pay_today)
    await books.read(account, "2026-03-01", 1000, 0)
    await books.run("2026-02", on="2026-03-10")
    assert (await books.debt(account)).balance == 0
    answer = said((await books.look(explain_penalties, account=account)).text)
    assert "Late-payment penalty (January 2026): 534.80 AMD (§87), on the bill for February 2026." in answer
    assert "There is nothing to pay." in answer


async def test_a_penalty_partly_billed_is_not_counted_twice(books):
    account = await business(books)
    books.on("2026-03-02")
    await books.read(account, "2026-03-01", 1000, 0)
    await books.run("2026-02")
    books.on("2026-03-07")
    penalties = await books.look(explain_penalties, account=account)
    assert (penalties.owed_by_customer, penalties.pay_today) == (D("267.40"), D("54282.20"))
    assert "534.80 AMD of it is already billed, and 267.40 AMD goes on the next bill." in said(penalties.text)


async def test_before_the_first_day_a_business_is_told_when_it_would_start(books):
    account = await business(books)
    answer = said((await books.look(explain_penalties, account=account)).text)
    assert "runs from 20 February 2026" in answer
    assert "the penalty stops growing at 5,348.00 AMD" in answer
    assert "Disconnection" not in answer


async def test_what_the_distributor_owes_is_shown_with_its_working(books):
    account = await household(books, YEAR[-2:])
    await books.do(record_breach, account=account, key="1", note="The contract was sent late")
    penalties = await books.look(explain_penalties, account=account)
    assert (penalties.owed_to_customer, penalties.pay_today) == (2500, D("8535.20"))
    for told in (
        "-2,500.00 AMD (§103(4))",
        "The contract was sent late",
        "above the cap",
        "You need do nothing",
    ):
        assert told in said(penalties.text)
    assert "-2,500.00 AMD (§103(4)), on the next bill." in await sms(books.runtime, PHONE).send("PENALTY")
    assert "Տույժ ձեր օգտին՝ 2 500,00 ֏" in said(penalties.text, "hy")


async def test_sms_gives_a_penalty_its_reason_also_once_it_is_on_a_bill(books):
    account = await business(books)
    books.on("2026-03-02")
    await books.pay(account, "2026-03-02", 53480)
    await books.do(record_breach, account=account, key="1", note="The contract was sent late")
    phone = sms(books.runtime, PHONE)
    assert "on the next bill. Cause: a decision of the distributor." in await phone.send("PENALTY")
    await books.read(account, "2026-03-01", 1000, 0)
    await books.run("2026-02", on="2026-03-05")
    answer = await phone.send("PENALTY")
    assert "-2,500.00 AMD (§103(4)), on the bill for February 2026. Cause: a decision" in answer
    assert "534.80 AMD (§87), on the bill for February 2026." in answer


async def test_a_schedule_forbids_disconnection_only_while_it_is_kept(books):
    account = await business(books)
    books.on("2026-03-02")
    halves = [Payment(day("2026-03-15"), D(26740)), Payment(day("2026-04-15"), D(26740))]
    await books.do(agree_schedule, account=account, instalments=halves)
    kept = await books.look(explain_penalties, account=account)
    assert kept.disconnection_barred
    assert "Next to pay: 26,740.00 AMD by 15 March 2026." in said(kept.brief)
    assert "may not be cut off for the debt while the repayment schedule is kept" in said(kept.brief)
    books.on("2026-03-16")
    behind = await books.look(explain_penalties, account=account)
    assert not behind.disconnection_barred
    assert "The repayment schedule is 26,740.00 AMD behind" in said(behind.text)
    assert "The repayment schedule is 26,740.00 AMD behind" in said(behind.brief)
    assert "15 April 2026: 26,740.00 AMD" in said(behind.text)


async def test_a_disputed_tampering_penalty_is_not_owed_and_forbids_disconnection(books):
    account = await household(books, YEAR[-2:])
    result = Recalculated(day("2026-04-20"), "94.2", day=D(10))
    fault = await books.do(post_recalculation, account=account, key="1", result=result)
    asked = await books.do(
        propose_tampering,
        account=account,
        recalculation_id=fault.id,
        caused_by="customer",
        note="Broken seal",
    )
    await books.do(answer_tampering, account=account, penalty_id=asked.id, status="disputed")
    penalties = await books.look(explain_penalties, account=account)
    assert (penalties.owed_by_customer, penalties.disconnection_barred) == (0, True)
    assert "2,424.00 AMD asked of you is disputed, so it is not billed" in said(penalties.text)
    assert "2 424,00 ֏ տույժ, որը պետք է վճարեք դուք" in said(penalties.text, "hy")


async def test_a_business_late_twice_is_told_what_advance_may_be_asked(books):
    readings = ("2025-12-01", 0, 0), ("2026-01-01", 1000, 0), ("2026-02-01", 1500, 0)
    account = await books.card("3000001", *readings, tariff_group="lv")
    await books.run("2025-12", on="2026-01-05")
    await books.run("2026-01", on="2026-02-05")
    told = []
    for today in ("2026-02-15", "2026-03-02", "2026-05-21"):
        books.on(today)
        sections = (await books.look(explain_penalties, account=account)).sections
        told.append([each.lines[0].render("en") for each in sections if each.kind == "advance"])
    assert told[0] == told[2] == []
    assert "Until 20 May 2026 an advance of up to 26,740.00\xa0AMD may be asked" in told[1][0]
