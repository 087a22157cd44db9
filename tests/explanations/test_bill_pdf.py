"""The bill and the chart as files."""

import asyncio
from io import BytesIO

import pytest
from PIL import Image
from pypdf import PdfReader

from core.documents.charts import day_night_chart
from core.refusals import NotFound, Refusal
from core.services.reports.usage import usage_by_month
from tests.support.explained import MARKUP, YEAR, crowded, drawn, group, household, missing, pages
from tests.support.rules import D, month

SECTION_84 = {
    "en": [
        "Customer Արամ Օրինակյան",
        "Address Երևան, Օրինակի 1",
        "Registration card 1000001",
        "Settlement month: April 2026",
        "M1000001 Day 14355 1 Apr 2026 14535 1 May 2026",
        "M1000001 Night 4785 1 Apr 2026 4845 1 May 2026",
        "Supplied this month 180 60 240",
        "A year before, in April 2025 120 40 160",
        "Total (VAT included: 1,839.20) 11,035.20",
        "At the month’s start 146,937.20",
        "At the month’s end 11,035.20",
        "by 12 May 2026",
        "so all of it is priced in that band. (§80)",
    ],
    "hy": [
        "Սպառող Արամ Օրինակյան",
        "Հասցե Երևան, Օրինակի 1",
        "Հաշվառման քարտ 1000001",
        "Հաշվարկային ամիս՝ 2026 թ. ապրիլ",
        "M1000001 Ցերեկային 14355 01.04.2026 14535 01.05.2026",
        "Մատակարարվել է 180 60 240",
        "Նախորդ տարվա ապրիլին 120 40 160",
        "11 035,20 ֏",
        "Ամսվա սկզբին 146 937,20",
        "Ամսվա վերջին 11 035,20",
        "մինչև 2026 թ. մայիսի 12-ը",
    ],
}


async def test_one_page_holds_every_field_that_the_law_asks_for_in_either_language(books):
    account = await household(books)
    for language, fields in SECTION_84.items():
        document = await drawn(books.runtime, "bill", account, language=language)
        assert (document.filename, document.media_type) == ("bill-1000001-2026-04.pdf", "application/pdf")
        (page,) = pages(document.content)
        assert missing(page, fields) == []
        fonts = PdfReader(BytesIO(document.content)).pages[0]["/Resources"]["/Font"].values()
        assert all("NotoSans" in font.get_object()["/BaseFont"] for font in fonts)


async def test_a_groups_bills_show_export_surplus_and_distribution_and_nothing_of_the_neighbour(books):
    founder, member = await group(books)
    (page,) = pages((await drawn(books.runtime, "bill", founder)).content)
    assert missing(page, ["Sent to the grid 300 0 300", "Surplus at the month’s end 0 0 0"]) == []
    (page,) = pages((await drawn(books.runtime, "bill", member)).content)
    assert missing(page, ["Distribution service (§81.1) 198.982 12.50 2,487.28"]) == []
    assert "2000001" not in page
    assert "5137" not in page


async def test_a_long_name_a_new_meter_corrections_and_netting_still_fit_one_page(books):
    account = await crowded(books)
    for language in ("hy", "en"):
        (page,) = pages((await drawn(books.runtime, "bill", account, language=language)).content)
        assert missing(page, [account.name, account.address, "M2000009", "AM-2026-0047781", "517"]) == []


async def test_a_bill_too_full_for_one_page_runs_on_and_loses_no_line(books):
    account = await crowded(books, corrected_months=8)
    bill = (await books.bills(account))[-1]
    printed = pages((await drawn(books.runtime, "bill", account)).content)
    assert len(printed) > 1
    labels = [f"{line.label.render('en')}: {line.amount:,} AMD" for line in bill.lines if line.adjustment]
    assert len(labels) > 20
    assert missing(" ".join(printed), [*labels, "Think it is wrong?"]) == []


async def test_a_name_stays_text_and_a_word_with_no_spaces_stays_on_the_page(books):
    account = await household(books, YEAR[-2:], name=MARKUP, address="Ա" * 200)
    document = await drawn(books.runtime, "bill", account)
    (page,) = pages(document.content)
    assert missing(page, [MARKUP, "Ա" * 200]) == []
    assert (
        max(
            line.count("Ա")
            for line in PdfReader(BytesIO(document.content)).pages[0].extract_text().split("\n")
        )
        < 60
    )


async def test_an_estimated_bill_with_no_readings_says_why(books):
    await books.option("estimates", "previous_month", "2026-01")
    account = await books.card("1000001", ("2026-03-01", 0, 0), ("2026-04-01", 155, 0))
    await books.run("2026-04")
    (page,) = pages((await drawn(books.runtime, "bill", account)).content)
    assert "the quantity is an estimate" in page


async def test_a_month_with_no_use_and_a_deposit_asks_for_nothing(books):
    account = await books.card(
        "1000001", ("2026-04-01", 5), ("2026-05-01", 5), zones=1, opening_balance=D(-700)
    )
    await books.run("2026-04")
    (page,) = pages((await drawn(books.runtime, "bill", account)).content)
    assert missing(page, ["In credit 700.00 AMD Nothing to pay by 12 May 2026"]) == []


async def test_documents_drawn_at_once_do_not_mix(books):
    accounts = [await books.card(f"100000{n}", ("2026-04-01", 0, 0), ("2026-05-01", n, 0)) for n in range(5)]
    await books.run("2026-04")
    documents = await asyncio.gather(*(drawn(books.runtime, "bill", account) for account in accounts))
    for account, document in zip(accounts, documents, strict=True):
        assert [each.card for each in accounts if each.card in pages(document.content)[0]] == [account.card]


@pytest.mark.parametrize(
    ("kind", "subject", "refusal", "words"),
    [
        ("bill", "", NotFound, "no bill yet"),
        ("bill", "April", Refusal, "not a month"),
        ("usage_chart", "", NotFound, "no whole month"),
        ("case", "100016", NotFound, "100016"),
        ("receipt", "", NotFound, "bill, card, case"),
    ],
)
async def test_a_document_that_does_not_exist_is_refused_with_the_cause(books, kind, subject, refusal, words):
    with pytest.raises(refusal, match=words):
        await drawn(books.runtime, kind, await books.card("1000001"), subject)


async def test_the_chart_is_a_picture_of_day_and_night(books):
    document = await drawn(books.runtime, "usage_chart", await household(books), language="hy")
    assert (document.filename, document.media_type) == ("usage-1000001-2026-04.png", "image/png")
    counts = {
        colour: count
        for count, colour in Image.open(BytesIO(document.content)).convert("RGB").getcolors(10**6)
    }
    assert counts[0xF2, 0xA7, 0x1B] / counts[0x27, 0x41, 0x7A] == pytest.approx(3, abs=0.2)


async def test_the_chart_has_months_from_before_billing_began_and_follows_corrections(books):
    account = await household(books, bill_from=month("2026-03"))
    await books.read(account, "2026-05-01", 14_500, 4845, source="staff")
    usage = await books.look(usage_by_month, account_id=account.id)
    assert [each.kwh.day for each in usage.values()] == [*YEAR[:-1], 145]


def test_an_unknown_month_is_not_drawn_as_zero():
    chart = day_night_chart(
        {month("2026-03"): (D(0), D(0)), month("2026-04"): (D(90), D(30))}, last=month("2026-04")
    )
    assert len(chart.bars) == 13
    assert [
        bar.total if isinstance(bar.total, str) else bar.total.render("en") for bar in chart.bars[-3:]
    ] == ["–", "0", "120"]
    assert (chart.bars[-1].day, chart.bars[-1].night, chart.ticks[-1].render("en")) == (0.6, 0.2, "150")
