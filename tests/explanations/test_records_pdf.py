"""The case file and the registration card's data."""

from io import BytesIO

import pytest
from PIL import Image
from pypdf import PdfReader

from core.refusals import NotFound
from core.services.accounts.contact import correct_contact
from core.services.cases.customer_acts import add_message
from core.services.cases.decisions import decide_case
from core.services.cases.records import ClaimedReading
from core.services.cases.staff_acts import add_note, assign_case, escalate_case, extend_case, reply_to_case
from core.services.photos.intake import keep_photo
from core.services.readings.meter_photos import receive_photos
from core.services.readings.reviewing import review_reading
from core.services.readings.submitting import submit_reading
from core.storage.accounts import account_by_card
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
        "5 May 2026 Payment BANK-77 20,000.00",
        "Penalty paid by the distributor (March 2026)",
        "1 May 2026 AM-2026-0047781 customer Luys 230 / 80 120 / 0",
    ]
    assert missing(printed, wanted) == []


async def test_a_members_card_names_no_other_card(books):
    _, member = await group(books)
    printed = " ".join(pages((await drawn(books.runtime, "card", member, language="hy")).content))
    assert missing(printed, ["Հաշվարկվում է այլ քարտի հետ", "2000001"]) == ["2000001"]


async def test_the_card_says_who_changed_it_but_not_who_held_it_before(books):
    runtime, account = books.runtime, await books.card("1000001", ("2026-04-01", 1000, 400), name="Former")
    agent = await hire(runtime, "Zarmine")
    await act(runtime, agent, correct_contact, account=account, name="Present")
    await act(runtime, agent, add_note, case=await claim(runtime, account), text="Calls every week")
    for actor, day in ((agent, 1100), (CUSTOMER, 900), (CUSTOMER, 800)):
        values = {"day": D(day), "night": D(450)}
        last = await act(runtime, actor, submit_reading, account=account, values=values, insist=True)
    await act(runtime, agent, review_reading, reading_id=last.reading_id, accept=False, reason="Too low")
    account = await books.look(account_by_card, card="1000001")
    printed = " ".join(pages((await drawn(runtime, "card", account)).content))
    head = "Date Meter Source Entered by Reading 5 May 2026 M1000001 customer"
    wanted = [
        f"Accepted readings {head} Zarmine 1100 / 450",
        f"Readings waiting to be checked {head} customer 900 / 450",
        f"Rejected readings {head} customer 800 / 450",
        "Name corrected Zarmine",
    ]
    withheld = ["Former", "Internal note"]
    assert missing(printed, [*wanted, *withheld]) == withheld


async def test_a_photo_is_printed_whole_and_a_lost_one_is_named(books, settings):
    runtime, account = books.runtime, await books.card("1000001")
    sent = [meter_photo(14500), meter_photo(4105)]
    received, _ = await receive_photos(runtime, contents=sent, account=account, read=False)
    kept, lost = [await books.do(keep_photo, account=account, photo=photo) for photo in received]
    case = await claim(runtime, account, photo_ids=[kept])
    await act(runtime, CUSTOMER, add_message, case=case, text="And the night", photo_ids=[lost])
    next(settings.photo_dir.rglob(f"*{received[1].digest[-20:]}*")).unlink()
    content = (await drawn(runtime, "case", account, case.number)).content
    sizes = [each.image.size for page in PdfReader(BytesIO(content)).pages for each in page.images]
    assert sizes == [Image.open(BytesIO(sent[0])).size]
    wanted = ["And the night Photo 2", "Photo 1, sent 5 May", "The file of this photo could not be found."]
    assert missing(" ".join(pages(content)), wanted) == []
