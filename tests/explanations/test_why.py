"""WHY, as a customer asks it."""

from bot.sms.parts import count_parts, is_gsm7
from core.services.billing.ledger.adjustments import post_adjustment
from core.services.explanations.bill import explain_bill
from tests.support.explained import MARKUP, PHONE, YEAR, crowded, group, household, said
from tests.support.rules import D, month
from tests.support.transcript import sms, telegram


async def test_a_household_sees_every_step_with_its_provision(books):
    chat = await telegram(books.runtime, holding=await household(books, YEAR[-2:]))
    await chat.follows(
        """
        > WHY
        < April 2026, card 1000001: 11,035.20 AMD
          Here is how it was worked out. § marks a provision of the trading rules, Decision 517-N.

          Readings and quantity
          • Day register of meter M1000001: 12315 (1 May 2026) − 12135 (1 Apr 2026) = 180. (§73)
          • Night register of meter M1000001: 4105 (1 May 2026) − 4045 (1 Apr 2026) = 60. (§73)
          • Used: 240 kWh, of which 180 by day and 60 by night. (§73)

          Band and price
          • The month’s 240 kWh is over 200 kWh and not over 400 kWh, so all of it…that band. (§80)
          • Day: 180 kWh × 48.48 = 8,726.40 AMD. (§80)
          • Night: 60 kWh × 38.48 = 2,308.80 AMD. (§80)
          • Together that is 11,035.20 AMD, which includes 20% VAT of 1,839.20 AMD. (§84)

          Debt
          • Owed at the start of the month: 7,916.40 AMD.
          • Paid: 7,916.40 AMD.
          • This bill: 11,035.20 AMD.
          • Owed at the end of the month: 11,035.20 AMD. (§84)
          • Issued on 5 May, to be paid by 12 May 2026. (§86)

          April 2026 against March 2026
          • Higher by 3,118.80 AMD: 11,035.20 against 7,916.40.
          • More use (240 kWh against 180): +2,638.80 AMD
          • A dearer band: +480.00 AMD
          [Bill as PDF] [Usage chart] [I think it is wrong]
        > why march
        < March 2026, card 1000001: 7,916.40 AMD…not over 200 kWh, so all of it is priced in the lowest band…
        > WHY 2025-01
        < Card 1000001 has no bill for January 2025. The latest is for April 2026.
        """
    )


async def test_by_sms_it_takes_two_parts_in_english_and_four_in_armenian(books):
    await household(books, YEAR[-2:])
    chat = sms(books.runtime, PHONE)
    await chat.follows(
        """
        > WHY
        < April 2026: 11,035.20 AMD
          Day 12315-12135=180
          Night 4105-4045=60
          240 kWh: all in band 200-400 (§80)
          Day 180x48.48=8,726.40
          Night 60x38.48=2,308.80
          Debt at start 7,916.40, at end 11,035.20
        """
    )
    assert is_gsm7(chat.texts[0])
    assert count_parts(chat.texts[0]) == 2
    await chat.send("HY")
    assert "240 կՎտժ՝ ամբողջը 200-400 կՎտժ-ի սակագնով (կետ 80)" in await chat.send("ԻՆՉՈՒ")
    assert count_parts(chat.texts[0]) == 4


async def test_a_question_in_words_gets_the_comparison_that_it_asks_for(books):
    await household(books)
    await sms(books.runtime, PHONE).follows(
        """
        > why is it higher than last month?
        < April 2026 against March 2026
          3,118.80 AMD higher:
          Use (240 kWh, was 180) +2,638.80
          A dearer band +480.00
        > Why is my bill more than last year
        < April 2026 against April 2025…Use (240 kWh, was 160) +3,518.40…
        > why is March lower than January
        < March 2026 against January 2026
          16,554.00 AMD lower:
          Use (180 kWh, was 480) -15,294.00
          A cheaper band -1,260.00
        > Ինչո՞ւ է հաշիվս այսքան շատ
        < April 2026 against March 2026…
        > compare 2025-04
        < There is no bill for March 2025 to compare with.
        """
    )


async def test_a_first_bill_that_seems_high_is_explained_and_last_years_readings_stand_in_for_a_bill(books):
    await household(books, bill_from=month("2026-04"))
    await sms(books.runtime, PHONE).follows(
        """
        > why so high
        < April 2026: 11,035.20 AMD…
        > why higher than last year
        < There is no bill for April 2025 here…show 160 kWh then, against 240 kWh in April 2026.
        """
    )


async def test_a_new_price_and_another_line_are_told_apart_from_use(books):
    account = await books.card(
        "1000001", ("2022-01-01", 0, 0), ("2022-02-01", 150, 0), ("2022-03-01", 400, 0)
    )
    await books.run("2022-01", on="2022-02-05")
    await books.do(
        post_adjustment,
        account_id=account.id,
        key="1",
        kind="correction",
        amount=D(-100),
        cause="staff",
        note=MARKUP,
    )
    await books.run("2022-02", on="2022-03-05")
    explanation = await books.look(explain_bill, account=account)
    (compared,) = explanation.comparisons
    # 100 more kWh at 44.98, no dearer band in 2021's table, and 250 kWh at 48.48 − 44.98.
    assert (compared.use, compared.band, compared.price, compared.other) == (4498, 0, 875, -100)
    assert compared.difference == 5273
    assert (
        f"Correction: -100.00 AMD (§91)\n• Cause: a decision of the distributor.\n• Note from staff: {MARKUP}"
        in said(explanation.text)
    )


async def test_a_corrected_bill_stays_as_issued_and_says_what_became_of_it(books):
    account = await household(books, YEAR[-2:])
    await books.read(account, "2026-05-01", 12_265, 4105, source="staff")
    chat = await telegram(books.runtime, holding=account)
    await chat.follows(
        """
        > WHY
        < April 2026, card 1000001: 11,035.20 AMD…Corrected since it was issued
          • Correction (April 2026): -2,804.00 AMD (§91), on the next bill.
          • Cause: a new reading.…Day: 130 kWh × 46.48 = 6,042.40 AMD…
        """
    )
    books.on("2026-06-05")
    await books.read(account, "2026-06-01", 12_365, 4105)
    await books.run("2026-05")
    await chat.follows(
        """
        > WHY
        < May 2026…Correction (April 2026): -2,804.00 AMD (§91)…should have cost 8,231.20 AMD…(§103(1))…
        > WHY 2026-04
        < April 2026…(§91), on the bill for May 2026.…
        """
    )


async def test_several_corrections_each_point_to_their_own_month(books):
    account = await crowded(books)
    april = await books.look(explain_bill, account=account)
    assert "Day flow: 190 sent to the grid − 430 taken = -240 kWh. (§88.17)" in said(april.text)
    assert "the difference is -1,454.40 AMD. (§91) WHY 2026-02 gives each step." in said(april.text)
    assert "Correction x3: -2,908.80 AMD (§91)" in said(april.brief)
    february = await books.look(explain_bill, account=account, month=month("2026-02"))
    assert "Day: 170 kWh × 48.48 = 8,241.60 AMD" in said(february.text)


async def test_members_of_a_group_see_their_own_share_and_not_each_others_use(books):
    founder, member = await group(books)
    own = await (await telegram(books.runtime, holding=member)).send("WHY")
    assert "this point pays for 143.018 kWh (day 43.527, night 99.491). (§88.15)" in own
    assert "Distribution: 198.982 kWh × 12.50 = 2,487.28 AMD. (§81.1)" in own
    # The founder's card, its use and export, and the group's totals.
    assert [each for each in ("2000001", "137", "208", "300 kWh", "390", "550", "230") if each in own] == []
    theirs = await (await telegram(books.runtime, holding=founder)).send("WHY")
    assert "Surplus carried in: 20 kWh" in theirs
    assert "26.473 kWh × 46.48 = 1,230.47" in theirs
    theirs = theirs.replace("1,230.47", "")  # Its own day line, and not the group's 230 kWh.
    assert [each for each in ("2000002", "253", "342", "390", "550", "230") if each in theirs] == []


async def test_an_estimated_bill_says_so_even_by_sms(books):
    await books.option("estimates", "previous_month", "2026-01")
    await books.card("1000001", ("2026-03-01", 0, 0), ("2026-04-01", 155, 0), phone=PHONE, language="en")
    await books.run("2026-04")
    answer = await sms(books.runtime, PHONE).send("WHY")
    assert "this bill is an estimate" in answer
    assert "the previous month's 155 kWh x 30/31 days" in answer


async def test_a_card_with_no_bill_is_told_so(books):
    await books.card("1000001", phone=PHONE, language="en")
    chat = sms(books.runtime, PHONE)
    for word in ("WHY", "COMPARE", "PDF"):
        assert await chat.send(word) == "Card 1000001 has no bill yet."
