import asyncio
import csv
import io
from datetime import timedelta

from core.actors import Actor
from core.jobs.due import run_due_jobs
from core.services.cases.customer_acts import add_message
from core.services.cases.filing import file_case
from core.services.cases.records import case_by_number
from core.services.cases.timeline import timeline


async def events(books, case):
    return [event.kind for event in await books.look(timeline, case=case, internal=True)]


async def test_the_queue_puts_the_earliest_deadline_first_and_filters(books, household, claim, new_desk):
    question = await claim("When is the meter read?", kind="inquiry")
    books.on("2026-05-06")
    error = await claim("Too high")
    books.on("2026-05-13")
    desk = await new_desk("Ani")
    text = desk.page.text
    assert text.index(error.number) < text.index(question.number)
    assert "Open cases 2 Due today 1 Overdue 0" in text
    assert question.number not in (await desk.open("/cases?due=today")).text
    assert error.number not in (await desk.open("/cases?kind=inquiry")).text

    await desk.open(f"/cases/{question.number}")
    mine = (await desk.send(f"/cases/{question.number}/assign", {"form": ""})).form(
        f"/cases/{question.number}/assign"
    )
    text = (await desk.open(f"/cases?whose={mine['staff_id']}")).text
    assert (question.number in text, error.number in text) == (True, False)


async def test_a_long_queue_is_paged_with_its_filters_kept(books, new_desk):
    numbers = []
    for card in range(52):
        account = await books.card(f"70000{card:02}")
        numbers.append((await books.do(file_case, account=account, kind="inquiry", text="Why?")).number)
    desk = await new_desk("Ani")
    following = next(link for link in (await desk.open("/cases?kind=inquiry")).links if "after=" in link)
    assert "kind=inquiry" in following
    text = (await desk.open(following.removeprefix("/console"))).text
    assert [number for number in numbers if number in text] == numbers[50:]


async def test_an_agent_works_a_claim_through_to_its_credit_on_the_next_bill(
    books, household, claim, new_desk
):
    case, desk = await claim("The April reading is too high"), await new_desk("Ani")
    here = f"/cases/{case.number}"
    await desk.open(here)
    await desk.send(f"{here}/note", text="Asked the reader")
    assert (
        "awaiting the customer"
        in (await desk.send(f"{here}/reply", text="A photo, please?", asks="yes")).text
    )
    assert "19 May 2026" in (await desk.send(f"{here}/extend", reason="An inspection")).text

    preview = await desk.send(f"{here}/uphold", day="1150", night="450", answer="You are right")
    assert "Correction (§91) -7,672.00 AMD Penalty for over-billing (§103(1)) -2,500.00 AMD" in preview.text
    assert await books.pending(household) == []

    assert "The case is decided" in (await desk.confirm()).text
    assert [amount for *_, amount in await books.pending(household)] == ["-7672.00", "-2500.00"]
    assert "-7,672.00 AMD" in (await desk.open("/cards/1234567")).text


async def test_figures_that_moved_after_the_preview_are_shown_again_not_posted(
    books, household, claim, new_desk
):
    case, desk = await claim("Too high"), await new_desk("Ani")
    await desk.open(f"/cases/{case.number}")
    await desk.send(f"/cases/{case.number}/uphold", day="1150", night="450", answer="You are right")
    await books.read(household, "2026-05-01", 1250, 450)
    assert "The figures changed after your preview" in (await desk.confirm()).text
    assert "upheld" not in await events(books, case)


async def test_of_two_who_decide_at_once_the_second_is_told_and_keeps_their_words(books, claim, new_desk):
    case = await claim("Too high")
    here, desks = f"/cases/{case.number}", [await new_desk("Ani"), await new_desk("Davit")]
    for desk in desks:
        await desk.open(here)
    sent = (desk.send(f"{here}/decide", answer=f"Answer {number}") for number, desk in enumerate(desks))
    pages = await asyncio.gather(*sent)
    assert sorted(page.status for page in pages) == [200, 409]
    loser = next(number for number, page in enumerate(pages) if page.status == 409)
    assert f"What you wrote, to copy: Answer {loser}" in pages[loser].text
    assert (await events(books, case)).count("rejected") == 1


async def test_a_form_sent_twice_is_done_once(books, claim, new_desk):
    case, desk = await claim("Too high"), await new_desk("Ani")
    action = f"/cases/{case.number}/reply"
    fields = {**(await desk.open(f"/cases/{case.number}")).form(action), "text": "We are looking"}
    pages = await asyncio.gather(*(desk.request("POST", action, data=fields) for _ in range(3)))
    assert {page.status for page in pages} == {200}
    assert (await events(books, case)).count("reply") == 1
    await desk.request("POST", action, data={**fields, "text": "Gone back to and changed"})
    assert (await events(books, case)).count("reply") == 2


async def test_a_refusal_stands_beside_its_field_and_what_was_typed_is_kept(claim, new_desk):
    case, desk = await claim("Too high"), await new_desk("Ani")
    action = f"/cases/{case.number}/uphold"
    await desk.open(f"/cases/{case.number}")
    page = await desk.send(action, day="1,150", night="450", answer="A long\nanswer </textarea>")
    assert (page.status, page.invalid) == (422, ["day"])
    assert "Write 1150 or 1.150" in page.text
    assert (page.form(action)["day"], page.form(action)["answer"]) == ("1,150", "A long\nanswer </textarea>")


async def test_words_written_as_the_session_ended_are_not_lost(claim, new_desk, clock):
    case, desk = await claim("Too high"), await new_desk("Ani")
    await desk.open(f"/cases/{case.number}")
    clock.advance(timedelta(hours=13))
    page = await desk.send(f"/cases/{case.number}/note", text="An hour's work")
    assert (page.status, "An hour's work" in page.text) == (401, True)


async def test_a_missed_deadline_is_alerted_charted_and_waived_by_a_supervisor(books, claim, new_desk):
    late, in_time = await claim("Too high"), await claim("A question", kind="inquiry")
    books.on("2026-05-14")
    await run_due_jobs(books.runtime)
    agent, supervisor = await new_desk("Ani"), await new_desk("Davit", "supervisor")
    assert late.number in (await supervisor.open("/alerts")).text
    assert late.number not in (await supervisor.send("/alerts/dismiss")).text
    assert "Waive" not in (await agent.open(f"/cases/{late.number}")).text

    assert "late: 1. today: 0. 1: 0. 2: 0. 3: 1." in (await supervisor.open("/overview")).html
    for case in (late, in_time):
        await agent.open(f"/cases/{case.number}")
        await agent.send(f"/cases/{case.number}/decide", answer="All is right")
    text = (await supervisor.open("/overview")).text
    assert "Answered in time, 6 months 50% Penalties paid, 6 months 2,500.00 AMD" in text

    await supervisor.open(f"/cases/{late.number}")
    await supervisor.send(f"/cases/{late.number}/waive", reason="An earthquake")
    assert "Penalties paid, 6 months 0.00 AMD" in (await supervisor.open("/overview")).text


async def test_a_calendar_change_is_shown_and_moves_no_deadline(books, claim, new_desk):
    case, desk = await claim("Too high"), await new_desk("Davit", "supervisor")
    await desk.open("/calendar")
    await desk.send("/calendar", date="2026-05-08", working="no", note="Moved")
    assert (
        "it would be 13 May 2026. The deadline stays 12 May 2026"
        in (await desk.open(f"/cases/{case.number}")).text
    )
    await desk.open("/calendar")
    await desk.send("/calendar/remove")
    assert "The calendar has changed" not in (await desk.open(f"/cases/{case.number}")).text


async def test_markup_and_formulas_stay_text_in_pages_and_the_export(books, new_desk):
    account = await books.card("7654321", name="<b>Name</b>", address="<b>Street</b>")
    async with books.runtime.write(Actor("customer", "caller")) as tx:
        case = await file_case(tx, account=account, kind="inquiry", text="=1+1 <b>bold</b>")
    desk = await new_desk("Davit", "supervisor")
    await desk.open(f"/cases/{case.number}")
    await desk.send(f"/cases/{case.number}/decide", answer="@SUM(1;-2) <b>bold</b>")
    for path in ("/cases?status=any", f"/cases/{case.number}", "/cards/7654321"):
        page = await desk.open(path)
        assert "=1+1 <b>bold</b>" in page.text
        assert "<b>bold" not in page.html
        assert "<b>Name" not in page.html

    response, content = await desk.download("/overview/cases.csv")
    (row,) = csv.DictReader(io.StringIO(content.decode("utf-8-sig")))
    assert (row["text"], row["answer"]) == ("'=1+1 <b>bold</b>", "'@SUM(1;'-2) <b>bold</b>")
    assert (row["number"], row["received"], response.content_type) == (case.number, "2026-05-05", "text/csv")
    assert (await desk.download("/overview/cases.csv?first=2026-05-06"))[1].count(b"\n") == 1
    assert "Data exported" in (await desk.open("/audit")).text


async def test_a_case_is_filed_for_a_caller(books, household, new_desk):
    desk = await new_desk("Ani")
    await desk.open("/cards/1234567")
    page = await desk.send(
        "/cards/1234567/cases", text="It is too high", month="2026-04", day="1150", night="450"
    )
    case = await books.look(case_by_number, number=page.path.rpartition("/")[2])
    assert (case.filed_by, str(case.month), case.claimed.day) == ("staff:Ani", "2026-04", 1150)
    assert "The answer is due by 12 May 2026" in page.text
    assert page.form(f"/cases/{case.number}/uphold")["day"] == "1150"


async def test_a_stale_page_neither_takes_nor_closes_a_case_and_a_supervisor_hands_it_back(
    books, claim, new_desk
):
    case = await claim("Too high")
    here = f"/cases/{case.number}"
    ani, davit, boss = await new_desk("Ani"), await new_desk("Davit"), await new_desk("Lilit", "supervisor")
    tick = next(given["value"] for _, given in boss.page.tags if given.get("name") == "case")
    for desk in (ani, davit):
        await desk.open(here)
    taken = await asyncio.gather(*(desk.send(f"{here}/assign", {"form": ""}) for desk in (ani, davit)))
    assert sorted(page.status for page in taken) == [200, 409]
    winner, name = (ani, "Ani") if taken[0].status == 200 else (davit, "Davit")
    assert f"is already with {name}" in (await boss.send("/assign-cases", case=tick)).text
    assert "Select at least one" in (await boss.send("/assign-cases")).text

    await books.do(add_message, case=case, text="Wait, there is more")
    stopped = await winner.send(f"{here}/decide", {"outcome": "rejected"}, answer="No.")
    assert stopped.status == 409
    assert stopped.form(f"{here}/decide", outcome="rejected")["answer"] == "No."

    await winner.send(f"{here}/escalate", reason="Too hard")
    await boss.open(here)
    assert "The case is handed back" in (await boss.send(f"{here}/hand-back", note="Check March.")).text
    assert "handed back by Lilit: Check March." in (await winner.open("/alerts")).text
