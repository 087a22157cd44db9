"""Applying for a contract in Telegram, and what staff do with the application."""

from datetime import date, timedelta

import pytest

from core.refusals import Conflict, Refusal
from core.rules.calendar import Calendar
from core.rules.deadlines import case_deadline
from core.services.billing.ledger.adjustments import list_adjustments
from core.services.cases.lateness import credit_lateness
from core.services.cases.records import case_by_number
from core.services.cases.staff_acts import reply_to_case
from core.services.contracts import approving
from core.services.contracts.applications import move_in_by_number, supply_case
from core.services.contracts.endings import give_notice
from core.services.contracts.papers import view_identity
from core.services.contracts.terms import term_of
from core.services.photos.store import list_photos
from core.storage.tables.sentences import sentences
from tests.contracts.applicants import DEED, OCCUPANCY, PASSPORT, PHONE, SOCIAL, filled_in, signed
from tests.moves.flats import registers
from tests.photos.meters import wall_photo
from tests.support.cases import jobs_at, queued
from tests.support.customers import codes_sent
from tests.support.transcript import sms, telegram


@pytest.fixture
async def vacant(books):
    flat = await books.flat(("2026-12-01", 1000), name="Leaver Secret", address="Abovyan 12, flat 3")
    await books.close(flat, "2026-12-30", 1080)
    return flat


async def approve(books, application, after, card="200", **more):
    handover = {"on": date(2026, 12, 30), "values": registers(1080)}
    return await books.do(
        approving.approve_application, application=application, after=after, card=card, **handover, **more
    )


async def penalties(books, account):
    async with books.runtime.read() as tx:
        return [(str(each.amount), each.rule) for each in await list_adjustments(tx, account_id=account.id)]


async def test_received_on_30_december_it_is_answered_by_the_4th_and_supplied_by_the_8th(
    runtime, books, vacant
):
    chat = await filled_in(runtime)
    application = await signed(chat)
    assert "4 January 2027" in chat.receipt
    assert "4 January 2027" in await chat.send("STATUS")
    books.on("2027-01-04")
    card = await approve(books, application, vacant)
    assert (card.name, card.phone, card.language) == ("Anna Petrosyan", PHONE, "en")
    application = await books.look(move_in_by_number, number=application.case.number)
    assert (await books.look(supply_case, application=application)).deadline == date(2027, 1, 8)
    books.on("2027-01-08")
    await books.do(approving.record_supply, application=application)
    assert await penalties(books, card) == []
    told = "\n".join(await queued(runtime, "case:"))
    assert "Your card is 200" in told
    assert "by 8 January 2027" in told
    assert "Supply is now available" in told
    assert "approved" in await chat.send(f"STATUS {application.case.number}")
    assert case_deadline(Calendar(), kind="supply", received=date(2027, 1, 4)).provision == "47"


async def test_each_missed_deadline_is_credited_to_the_new_card_even_after_a_return(runtime, books, vacant):
    chat = await filled_in(runtime)
    first = await signed(chat)
    await jobs_at(runtime, "2027-01-05T10:00")
    assert "will go on your card" in (await queued(runtime, "case:"))[-1]
    await books.do(approving.return_application, application=first, grounds="The deed is unreadable")
    assert "The deed is unreadable" in (await queued(runtime, "case:"))[-1]

    assert "The deed is unreadable" in await chat.send("MOVEIN")
    await chat.press("Correct an answer")
    await chat.press("Proof of title")
    await chat.press("Replace the files")
    await chat.send(photos=[DEED + b" 1", DEED + b" 2"])
    assert "Proof of title: 2 files" in await chat.press("Done")
    second = await signed(chat)
    assert [paper.kind for paper in second.papers] == ["title", "title", "identity"]
    card = await approve(books, second, vacant)
    assert await penalties(books, card) == [("-2500.00", "103(4)")]
    for _ in range(2):
        await jobs_at(runtime, "2027-01-20T10:00")
    assert await penalties(books, card) == [("-2500.00", "103(4)")] * 2
    assert "2,500" in await chat.send("PENALTY")


async def test_the_dialog_says_the_same_of_known_and_unknown_premises(runtime, vacant):
    known, unknown = await filled_in(runtime), await filled_in(runtime, "Nowhere 99, flat 3")
    assert [each.replace("Nowhere 99", "Abovyan 12") for each in unknown.said] == known.said
    assert not any(secret in "".join(known.said) for secret in ("Leaver", PASSPORT, SOCIAL))
    number = (await signed(known)).case.number
    await unknown.send("CANCEL")
    assert "Abovyan" not in await unknown.send(f"STATUS {number}")
    assert "Abovyan" not in await (await telegram(runtime, holding=vacant)).send(f"STATUS {number}")


async def test_a_large_customer_gives_a_permit_and_no_identity_document_in_armenian(runtime, books, vacant):
    chat = await telegram(runtime)
    await chat.send("ՏԵՂԱՓՈԽՈՒԹՅՈՒՆ")
    await chat.press("Դիմել պայմանագրի համար")
    await chat.send("04512345")
    await chat.press("Կենցաղային")
    await chat.press("Հետ")
    await chat.press("Ոչ կենցաղային, 6 կՎ և բարձր")
    assert "ֆայլ պետք չէ" in await chat.send(photos=[DEED])
    await chat.send("«Արև» ՍՊԸ")
    assert "8 թվանշան" in await chat.send("123")
    for answer in ("01234567", "1570 0123 4567 8900", "Արամ Սարգսյան 091 000 002"):
        await chat.send(answer)
    for _ in ("title", "permit"):
        assert "PDF" in await chat.send("չունեմ")
        await chat.send(photos=[DEED])
        await chat.press("Պատրաստ է")
    assert "հայկական" in await chat.send("+995599123456")
    await chat.send("091 555 001")
    application = await signed(chat, "Ուղարկել")
    assert [paper.kind for paper in application.papers] == ["title", "permit"]
    with pytest.raises(Refusal, match="mv6"):
        await approve(books, application, vacant, group="residential")
    assert (await approve(books, application, vacant, supplied=True)).tariff_group == "mv6"


async def test_a_wrong_code_files_nothing_and_codes_run_out(runtime, books):
    chat = await filled_in(runtime)
    await chat.press("Send it")
    (code,) = await codes_sent(runtime, PHONE)
    assert "wrong" in await chat.send(f"{(int(code) + 1) % 10**6:06}")
    for _ in range(7):
        answer = await chat.press("Send a new code")
    assert len(await codes_sent(runtime, PHONE)) == 5
    assert "Type it here" in answer
    assert "is registered" in await chat.send(code)


async def test_a_holders_papers_and_replies_stay_off_their_other_card(runtime, books, vacant):
    other = await books.flat(card="300")
    chat = await filled_in(runtime, chat=await telegram(runtime, holding=other))
    case = (await signed(chat)).case
    await chat.send("STATUS")
    assert "passed it to nobody" in await chat.send("sorry, my passport is AN1112223")
    await books.do(reply_to_case, case=case, text="Is the number right?", asks=True)
    await chat.send("REPLY It is AN1112223")
    assert "Which paper" in await chat.send(f"REPLY {case.number}", photos=[wall_photo()])
    assert list(chat.buttons) == ["Proof of title", "Identity document", "None of these"]
    await chat.press("Proof of title")
    assert "Which paper" in await chat.send(photos=[DEED + b" of something else"])
    await chat.press("None of these")

    application = await books.look(move_in_by_number, number=case.number)
    assert [paper.kind for paper in application.papers] == ["title", "identity", "title"]
    assert not application.case.awaiting_customer
    assert (await books.do(view_identity, application=application)).replies == ["It is AN1112223"]
    assert "1112223" not in await chat.send("STATUS")
    assert await books.look(list_photos, account_id=other.id) == []
    async with runtime.read() as tx:
        assert (await tx.execute(sentences.select())).all() == []
    await chat.send("WITHDRAW")
    assert "withdrawn" in await chat.press("Yes")


async def test_a_certificate_of_occupancy_gets_a_year_at_most_and_an_approval_can_be_undone(
    runtime, books, vacant
):
    chat = await filled_in(runtime, right=OCCUPANCY)
    application = await signed(chat)
    books.on("2027-01-05")
    for until in (None, date(2028, 1, 5)):
        with pytest.raises(Refusal, match="§45"):
            await approve(books, application, vacant, term_until=until)
    card = await approve(books, application, vacant, term_until=date(2028, 1, 4))
    assert (await books.look(term_of, account_id=card.id)).until == date(2028, 1, 4)

    application = await books.look(move_in_by_number, number=application.case.number)
    case = await books.do(approving.undo_approval, application=application, reason="The wrong flat")
    assert (case.status, case.card, case.lateness) == ("open", "", "owed")
    again = await approve(books, application, vacant, "201", term_until=date(2027, 7, 4))
    assert await penalties(books, again) == [("-2500.00", "103(4)")]
    assert sorted(amount for amount, _ in await penalties(books, card)) == ["-2500.00", "2500.00"]


async def test_an_owners_answer_waits_for_the_occupants_contract_to_end(runtime, books):
    flat = await books.flat(("2026-12-01", 1000))
    books.on("2026-12-01")
    application = await signed(await filled_in(runtime))
    with pytest.raises(Conflict, match="still open"):
        await approve(books, application, flat)
    with pytest.raises(Conflict, match="notice"):
        await books.do(approving.await_old_contract, application=application, occupant=flat)
    await books.do(give_notice, account=flat, ground="owner_demand", note="Letter 12")
    await books.do(approving.await_old_contract, application=application, occupant=flat)
    await jobs_at(runtime, "2026-12-16T10:00")
    case = await books.look(case_by_number, number=application.case.number)
    assert (case.deadline, case.lateness) == (date(2026, 12, 17), None)


@pytest.mark.parametrize("word", ["MOVE", "MOVEIN", "բնակվել", "bnakvel"])
async def test_by_sms_they_are_told_how_to_apply(runtime, word):
    assert "Telegram" in await sms(runtime, PHONE).send(word)


async def test_an_applicant_hears_of_the_penalty_that_waits_for_a_card(runtime, books):
    chat = await filled_in(runtime)
    application = await signed(chat)
    assert "We owe you" not in await chat.send("PENALTY")
    books.on(str(application.case.deadline + timedelta(days=1)))
    await books.do(credit_lateness, case=application.case)
    assert "We owe you a penalty" in await chat.send("PENALTY")


@pytest.mark.parametrize(
    ("home", "none"), [("for my home", "chunem"), ("բնակարանի համար", "I don't have one")]
)
async def test_an_applicant_answers_in_their_own_words(runtime, home, none):
    chat = await telegram(runtime)
    for text in ("EN", "MOVEIN", "Abovyan 12, flat 3"):
        await chat.send(text)
    assert "In whose name" not in await chat.send("not a home")
    assert "In whose name" in await chat.send(home)
    for text in ("Anna Petrosyan", PASSPORT, none):
        await chat.send(text)
    assert "Which paper" in await chat.send(none)
    await chat.send("1")
    assert "I take a PDF" in await chat.receive(unusable="file")
