"""The case file and the registration card's data."""

from dataclasses import replace
from io import BytesIO

import pytest
from PIL import Image
from pypdf import PdfReader

from core.documents.kinds import case as case_file
from core.documents.typesetting import typeset
from core.refusals import NotFound
from core.services.cases.customer_acts import add_message
from core.services.cases.decisions import decide_case
from core.services.cases.records import ClaimedReading
from core.services.cases.staff_acts import add_note, assign_case, escalate_case, extend_case, reply_to_case
from tests.photos.meters import meter_photo
from tests.support.cases import CUSTOMER, act, claim, hire
from tests.support.explained import MARKUP, YEAR, crowded, drawn, group, household, missing, pages
from tests.support.rules import D, month


async def test_a_case_file_holds_all_that_the_customer_saw_and_nothing_internal(books):
    runtime, account = books.runtime, await household(books, YEAR[-2:])
    agent = await hire(runtime, "Zarmine")
    case = await claim(
        runtime, account, MARKUP, month=month("2026-04"), claimed=ClaimedReading(D(12265), D(4105))
    )
    await act(runtime, agent, assign_case, case=case, staff_id=agent.staff_id)
    await act(runtime, agent, add_note, case=case, text="Calls every week")
    await act(runtime, agent, escalate_case, case=case, reason="Threatens the press")
    await act(runtime, agent, extend_case, case=case, reason="The meter must be inspected")
    await act(runtime, agent, reply_to_case, case=case, text="When are you at home?", asks=True)
    await act(runtime, CUSTOMER, add_message, case=case, text="Ժամը 18-ից հետո")
    books.on("2026-05-22")
    await act(
        runtime,
        agent,
        decide_case,
        case=case,
        outcome="rejected",
        answer="The meter is sound.\n= Not a heading",
    )

    for language in ("hy", "en"):
        document = await drawn(runtime, "case", account, case.number, language)
        printed = " ".join(pages(document.content))
        words = [
            MARKUP,
            "The meter must be inspected",
            "When are you at home?",
            "Ժամը 18-ից հետո",
            "= Not a heading",
        ]
        assert missing(printed, [case.number, account.name, "12265", *words]) == []
        internal = ["Calls every week", "Threatens the press", "Zarmine"]
        assert missing(printed, internal) == internal
    deadlines = ["answer due by 12 May 2026", "19 May 2026, as extended (§89)", "Past the deadline by 3 days"]
    assert missing(printed, [*deadlines, "The bill for April 2026: Band and price", "(§22)"]) == []


async def test_the_longest_statement_runs_over_pages_and_keeps_its_end(books):
    account = await books.card("1000001")
    case = await claim(books.runtime, account, "line\n" * 900 + "The end")
    printed = pages((await drawn(books.runtime, "case", account, case.number)).content)
    assert " ".join(printed).split().count("line") == 900
    assert missing(" ".join(printed), ["The end"]) == []


async def test_another_cards_case_is_not_drawn(books):
    case = await claim(books.runtime, await books.card("1000001"))
    with pytest.raises(NotFound):
        await drawn(books.runtime, "case", await books.card("1000002"), case.number)


async def test_the_cards_data_has_meters_months_payments_penalties_and_readings(books):
    account = await crowded(books)
    await books.pay(account, "2026-05-05", 20_000, "BANK-77")
    printed = " ".join(pages((await drawn(books.runtime, "card", account)).content))
    wanted = [
        account.name,
        "Debt 16,201.60 AMD",
        "AM-2026-0047781 6 14 Apr 2026",
        "April 2026 430 140 190 0 9,113.60 36,201.60",
        "5 May 2026 BANK-77 20,000.00",
        "Penalty paid by the distributor (March 2026)",
        "1 May 2026 AM-2026-0047781 customer 230 80 120 0",
    ]
    assert missing(printed, wanted) == []


async def test_a_members_card_names_no_other_card(books):
    _, member = await group(books)
    printed = " ".join(pages((await drawn(books.runtime, "card", member, language="hy")).content))
    assert missing(printed, ["Հաշվարկվում է այլ քարտի հետ", "2000001"]) == ["2000001"]


async def test_a_photo_is_printed_whole_and_a_lost_one_is_named(books):
    account = await books.card("1000001")
    case = await claim(books.runtime, account)
    bare = await books.look(case_file.draft, account=account, subject=case.number)
    photos = [{"title": "Photo 1", "file": "1.jpg"}, {"title": "Photo 2", "file": None}]
    photo = meter_photo(14500)
    draft = replace(bare, data={**bare.data, "photos": photos}, pictures={"1.jpg": photo})
    content = await typeset(draft, language="en", issuer="Luys", at=books.runtime.clock.now())
    sizes = [each.image.size for page in PdfReader(BytesIO(content)).pages for each in page.images]
    assert sizes == [Image.open(BytesIO(photo)).size]
    assert "Photo 2 The file of this photo could not be found." in " ".join(pages(content))
