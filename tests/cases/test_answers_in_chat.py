"""What a customer writes after staff's question or decision, with no command."""

from core.actors import OPERATOR
from core.services.cases.decisions import decide_case
from core.services.cases.records import list_cases
from core.services.cases.staff_acts import reply_to_case
from core.services.cases.timeline import timeline
from core.services.contracts.papers import view_identity
from core.services.readings.listing import list_readings
from core.services.staff.alerts import list_alerts
from tests.contracts.applicants import filled_in, signed
from tests.photos.meters import wall_photo
from tests.support.cases import PHONE, act, billed_card, claim, hire, move_to
from tests.support.transcript import sms, telegram


async def last_event(runtime, case):
    return (await act(runtime, OPERATOR, timeline, case=case))[-1]


async def ask(runtime, case, text="Was anyone at home in April?"):
    await act(runtime, OPERATOR, reply_to_case, case=case, text=text, asks=True)


async def test_an_answer_joins_its_case_and_other_matters_do_not(runtime):
    account = await billed_card(runtime)
    case, chat = await claim(runtime, account), await telegram(runtime, holding=account)
    for answer in (
        "No, we were in the village all month",
        "ոչ",
        "Ապրիլին տանը մարդ չի եղել",
        "da, mi bili doma",
        "I paid at the post office on 3 May",
        "you can call me after six",
        "what photo do you need?",
        "Hello, only my mother was there",
        "ayo, 5-ic heto",
    ):
        await ask(runtime, case)
        assert await chat.send(answer) == "Thank you, I have added that to case 100016.", answer
        event = await last_event(runtime, case)
        assert (event.kind, event.text) == ("customer_answer", answer)
    assert "added that" in await chat.send("and the neighbours can confirm it")

    await ask(runtime, case)
    assert "6,472.00" in await chat.send("BILL")
    assert "6,472.00" in await chat.send("how much do I owe?")
    assert "911" in await chat.send("the meter is on fire")
    await chat.follows("""
        > there is no power in our building
        < Where does this belong: “there is no power in our building”?
        > CANCEL
        < …
        > ASK
        < …
        > when does the inspector come
        < Question 100024 is registered.…
    """)
    assert (await last_event(runtime, case)).kind == "question"

    assert "added that to case 100016" in await chat.send(photos=[wall_photo()])
    assert len((await last_event(runtime, case)).photo_ids) == 1


async def test_of_several_questions_the_customer_picks_one_and_figures_can_be_a_reading_too(runtime):
    account = await billed_card(runtime)
    one, two = await claim(runtime, account, "One"), await claim(runtime, account, "Two")
    await ask(runtime, one, "What does the meter show?")
    await ask(runtime, two)
    await sms(runtime, PHONE).follows("""
        > the reading is 1115 556
        < Where does this belong…100024…100016…
        > 2
        < Thank you, I have added that to case 100016.
          Shall I also take it as today's meter reading?…
        > yes
        < …1115…
        > nobody was there
        < Thank you, I have added that to case 100024.
    """)
    assert (await act(runtime, OPERATOR, list_readings, account_id=account.id))[0].values["day"] == 1115


async def test_the_customer_answers_whoever_wrote_last_though_the_bot_had_a_question_open(runtime):
    account = await billed_card(runtime)
    case, chat = await claim(runtime, account), sms(runtime, PHONE)
    minutes = (f"2026-05-05T10:{minute}" for minute in range(10, 60))

    async def staff_ask_after(*said):
        move_to(runtime, next(minutes))
        for words in said:
            await chat.send(words)
        move_to(runtime, next(minutes))
        await ask(runtime, case)
        move_to(runtime, next(minutes))

    added = "Thank you, I have added that to case 100016."
    await staff_ask_after("READING")
    assert [await chat.send(words) for words in ("only my mother", "and only for a week")] == [added] * 2
    assert "1115" in await chat.send("1115 556")

    await staff_ask_after("WITHDRAW")
    assert await chat.send("yes") == added
    await staff_ask_after("WITHDRAW")
    assert "added" not in await chat.send("2")
    assert (await last_event(runtime, case)).kind == "question"

    await staff_ask_after("ASK")
    assert (await chat.send("we were in the village")).startswith(f"{added}\n")
    assert "Question 100024 is registered" in await chat.send("when does the inspector come")

    await chat.send("READING")
    move_to(runtime, next(minutes))
    await act(runtime, OPERATOR, decide_case, case=case, outcome="rejected", answer="It is right.")
    assert "review the answer?" in await chat.send("I do not agree with this at all")
    assert "Review 100032" in await chat.send("yes")


async def test_an_applicant_with_no_card_answers_in_plain_words(runtime):
    chat = await filled_in(runtime)
    application = await signed(chat)
    for words, shown in (
        ("the second floor, on the left", "the second floor, on the left"),
        ("12", "12"),
        ("it is AN1112223", "it is AN••••••"),
    ):
        await ask(runtime, application.case, "Which is it?")
        assert f"added that to case {application.case.number}" in await chat.send(words), words
        event = await last_event(runtime, application.case)
        assert (event.kind, event.text) == ("customer_answer", shown)
    assert (await act(runtime, OPERATOR, view_identity, application=application)).replies == [
        "it is AN1112223"
    ]


async def test_a_voice_note_or_document_waits_for_its_case_or_joins_the_open_one(runtime):
    account = await billed_card(runtime)
    chat = await telegram(runtime, holding=account)
    assert "Within an hour" in await chat.receive(documents=(("", b"OggS hello"),), unusable="voice")
    await chat.send("CLAIM the bill is wrong, listen to my message")
    assert "added that" in await chat.receive(photos=(b"%PDF-1.4",), photo_names=("receipt.pdf",))
    await chat.receive(documents=(("run.exe", b"MZ"),), unusable="file", text="the bank gave me this")
    (case,) = await act(runtime, OPERATOR, list_cases, account_ids=[account.id])
    events = await act(runtime, OPERATOR, timeline, case=case)
    assert [[(file.filename, file.media_type) for file in event.files] for event in events] == [
        [("file-1.ogg", "audio/ogg")],
        [("receipt.pdf", "application/pdf")],
        [("run.bin", "application/octet-stream")],
    ]
    stranger = await telegram(runtime)
    assert "Ձայնային" in await stranger.receive(documents=(("", b"OggS"),), unusable="voice")


async def test_an_answer_to_a_closed_case_is_kept_reaches_staff_and_offers_a_review(runtime):
    account, ani = await billed_card(runtime), await hire(runtime, "ani")
    case, chat = await claim(runtime, account), await telegram(runtime, holding=account)
    await act(runtime, ani, decide_case, case=case, outcome="rejected", answer="The reading is right.")
    assert "closed" not in await chat.send("thank you")
    assert "6,472.00" in await chat.send("how much do I owe?")
    for words, kept in (
        ("I do not agree, nobody came to look", "I do not agree, nobody came to look"),
        ("REPLY please look again", "please look again"),
        ("SUPERVISOR: this is unfair", "this is unfair"),
    ):
        assert "Would you like a supervisor to review the answer?" in await chat.send(words), words
        assert (await last_event(runtime, case)).text == kept
    assert [
        "customer has written" in alert.text.render("en") for alert in await act(runtime, ani, list_alerts)
    ] == [True]
    assert "Review 100024 is registered. We will answer in writing by" in await chat.press("Yes, review it")
    assert "added that to case 100024" in await chat.send("REPLY 100016 one more thing")
    assert "Review 100024" in await chat.send("SUPERVISOR 100016 the agent was rude")
    review, closed = await act(runtime, OPERATOR, list_cases, account_ids=[account.id])
    assert (await last_event(runtime, review)).text == "the agent was rude"
    assert (review.kind, review.escalated, closed.status) == ("review", True, "rejected")

    await act(runtime, ani, decide_case, case=review, outcome="answered", answer="It stands.")
    move_to(runtime, "2026-05-20T10:00")
    assert "is closed" not in await chat.send("I do not agree, nobody came to look")
    await chat.send("CANCEL")
    assert "Review 100024 is closed, but I have kept" in await chat.send("REPLY still wrong")
