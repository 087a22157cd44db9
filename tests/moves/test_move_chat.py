"""MOVE, and what each holder can see afterwards."""

from datetime import date
from io import BytesIO

import pytest
from PIL import Image
from sqlalchemy import select

from bot.parsing.days import take_day
from bot.registry import all_topics
from core.documents.kinds.bill import draft as bill_document
from core.jobs.due import run_due_jobs
from core.services.cases.filing import file_case
from core.services.cases.records import ClaimedReading, list_cases
from core.services.moves.notices import open_notice
from core.services.moves.undoing import correct_handover
from core.storage.tables.messages import outbox
from tests.moves.flats import registers
from tests.support.customers import PHONE, codes_sent
from tests.support.transcript import sms, telegram

NEW_PHONE = "+37491000002"


async def told(runtime, phone):
    async with runtime.read() as tx:
        sent = select(outbox.c.text).where(outbox.c.address == phone, outbox.c.kind != "code")
        return "\n".join((await tx.execute(sent.order_by(outbox.c.id))).scalars())


@pytest.mark.parametrize(
    ("written", "day", "rest"),
    [
        ("2026-09-15 1080", "2026-09-15", "1080"),
        ("15.09.2026 1080 530", "2026-09-15", "1080 530"),
        ("15.09 1080.50", "2026-09-15", "1080.50"),
        ("15 September 2080", "2026-09-15", "2080"),
        ("September 15 1080", "2026-09-15", "1080"),
        ("սեպտեմբերի 15-ին 1080", "2026-09-15", "1080"),
        ("28.12", "2025-12-28", ""),
        ("երեկ 1080", "2026-09-19", "1080"),
        ("1080 530", None, "1080 530"),
    ],
)
def test_a_day_is_read_as_people_write_it(written, day, rest):
    found, left = take_day(written, today=date(2026, 9, 20))
    assert (found and str(found), left.strip()) == (day, rest)


async def test_by_sms_a_notice_takes_a_code_and_the_final_bill_follows_staffs_word(runtime, books):
    leaver = await books.flat(phone=PHONE, language="en")
    await books.pay(leaver, "2026-05-01", "5000")
    books.on("2026-09-16")
    chat = sms(runtime, PHONE)
    assert "On which day" in await chat.send("MOVE")
    assert "What did the meter show on 15 September" in await chat.send("yesterday")
    assert "reading: 1080" in await chat.send("1080")
    (code,) = await codes_sent(runtime)
    assert "wrong" in await chat.send(f"{(int(code) + 1) % 10**6:06}")
    assert await books.look(open_notice, account_id=leaver.id) is None
    assert "Your notice of moving out" in await chat.send(code)
    notice = await books.look(open_notice, account_id=leaver.id)
    assert (str(notice.day), notice.values, await books.bills(leaver)) == ("2026-09-15", registers(1080), [])

    await books.close(leaver, "2026-09-15", 1080, today="2026-09-17")
    assert [case.status for case in await books.look(list_cases, account_ids=[leaver.id])] == ["answered"]
    for day in ("2026-09-17", "2026-09-30", "2026-10-02", "2026-10-05"):
        books.on(day)
        await run_due_jobs(runtime)
    heard = await told(runtime, PHONE)
    assert heard.count("3,718.40") == 1
    assert "overpaid 1,281.60 AMD" in heard
    assert "READ" not in heard
    assert "ended on 15 September" in await chat.send("READ 1100")
    assert "3,718.40" in await chat.send("BILL")
    claimed = ClaimedReading(**registers(1070))
    assert await books.do(
        file_case, account=await books.again(leaver), kind="billing_error", text="Less", claimed=claimed
    )


async def test_in_armenian_one_message_is_enough_and_a_second_notice_replaces_the_first(runtime, books):
    leaver = await books.card("100", ("2026-09-01", 1000, 500), phone=PHONE)
    books.on("2026-09-16")
    chat = await telegram(runtime, holding=leaver)
    assert "Առայժմ ոչինչ չի փոխվել" in await chat.send("ՏԵՂԱՓՈԽՈՒԹՅՈՒՆ 25.09.2026")
    for reading in ("1120 520", "1120 530"):
        assert "կոդը" in await chat.send(f"ՏԵՂԱՓՈԽՈՒԹՅՈՒՆ 15.09.2026 {reading}")
        assert "դիմումի համարն է" in await chat.send((await codes_sent(runtime))[-1])
    assert (await books.look(open_notice, account_id=leaver.id)).values == registers(1120, 530)
    assert [each.status for each in await books.look(list_cases, account_ids=[leaver.id])] == [
        "open",
        "withdrawn",
    ]


async def test_a_photo_that_the_reader_cannot_read_is_left_to_staff(runtime, books):
    leaver = await books.flat(phone=PHONE, language="en")
    books.on("2026-09-15")
    chat = await telegram(runtime, holding=leaver)
    await chat.send("MOVE")
    await chat.press("Today")
    assert "kept the photo" in await chat.send(photos=[_blank_photo()])
    await chat.press("Let staff read the photo")
    await chat.send(*await codes_sent(runtime))
    notice = await books.look(open_notice, account_id=leaver.id)
    assert (notice.values, len(notice.photo_ids)) == ({}, 1)


def _blank_photo():

    Image.new("RGB", (640, 480), "grey").save(written := BytesIO(), "JPEG")
    return written.getvalue()


async def test_neither_holder_reaches_anything_of_the_others(runtime, books):
    history = ("2025-09-01", 3111), ("2025-10-01", 3888), ("2026-09-01", 7123)
    leaver = await books.flat(*history, card="5550001", name="Leaverian", phone=PHONE, language="en")
    await books.run("2026-08", on="2026-09-05")
    claim = await books.do(file_case, account=leaver, kind="billing_error", text="Private grievance")
    details = {"card": "5550002", "name": "Newcomerian", "phone": NEW_PHONE, "language": "en"}
    newcomer = await books.hand_over(leaver, "2026-09-15", 7203, **details)
    for day, value in (("2026-10-01", 7273), ("2026-10-12", 7319)):
        await books.read(newcomer, day, value)
        await books.read(leaver, day, value)  # as a move entered late leaves them
    await books.run("2026-09", on="2026-10-05")
    books.on("2026-10-13")

    for own, other, secrets in (
        (newcomer, leaver, ["Leaverian", PHONE, "7123", "7,123", "3,718.40", "777", "Private grievance"]),
        (leaver, newcomer, ["Newcomerian", NEW_PHONE, "7273", "7,273", "7319", "7,319", "3,253.60"]),
    ):
        chat, seen, pressed = await telegram(runtime, holding=own), [await told(runtime, own.phone)], set()
        commands = [name for name in all_topics().commands if name not in ("hy", "unlink", "language")]
        waiting = [
            *commands,
            f"status {claim.number}",
            f"casefile {claim.number}",
            "bill 2026-08",
            "why 2025-09",
        ]
        waiting += [f"{other.card} {each}" for each in ("bill", "history", "pdf", "card", "read")]
        for command in waiting:
            seen.append(await chat.receive(pressed=f"cmd:{command}"))
            assert {reply.attachment.account_id for reply in chat.replies if reply.attachment} <= {own.id}
            buttons = {value[4:] for value in chat.buttons.values() if value.startswith("cmd:")}
            waiting += buttons - pressed - {"hy", "unlink", *waiting}
            pressed |= buttons
            await chat.receive(pressed="cmd:cancel")
        everything = "\n".join(seen)
        assert ("3,253.60" if own is newcomer else "3,718.40") in everything
        assert [each for each in secrets if each in everything] == []


async def _moved_late(books):
    leaver = await books.flat(
        ("2026-08-01", 7000), ("2026-09-01", 7123), ("2026-10-01", 7460), phone=PHONE, language="en"
    )
    await books.run("2026-09", on="2026-10-05")
    await books.read(leaver, "2026-11-01", 7871)
    await books.run("2026-10", on="2026-11-05")
    newcomer = await books.hand_over(
        leaver, "2026-09-15", 7203, today="2026-11-06", phone=NEW_PHONE, language="en"
    )
    await books.run("2026-10", on="2026-11-06")
    return await books.again(leaver), newcomer


async def _seen(runtime, books, account):
    """Returns all that the card's holder is shown of its bills, by SMS, in Telegram and on paper."""
    seen = []
    for chat in (sms(runtime, account.phone), await telegram(runtime, holding=account)):
        for command in ("BILL", "WHY", "COMPARE"):
            seen += [await chat.send(f"{command} {month}") for month in ("", "2026-09", "2026-10")]
        seen += [await chat.send(command) for command in ("HISTORY", "TARIFF")]
    for month in ("2026-09", "2026-10"):
        seen.append(repr((await books.look(bill_document, account=account, subject=month)).data))
    return "\n".join(seen)


async def test_after_a_late_move_the_leavers_bills_show_only_their_own_readings(runtime, books):
    leaver, _ = await _moved_late(books)
    seen = await _seen(runtime, books, leaver)
    assert [each for each in ("7460", "7,460", "7871", "7,871", "337 kWh", "411 kWh") if each in seen] == []
    chat = sms(runtime, PHONE)
    assert "billed 16,337.76 AMD, since corrected. Your own use is 80 kWh, for 3,718.40" in await chat.send(
        "BILL"
    )
    paper = await books.look(bill_document, account=leaver, subject="2026-09")
    assert paper.data["pay"]["amount"].render("en") == "9,435.44\xa0AMD"  # 123 and 80 kWh
    assert "7203-7123=80" in await chat.send("WHY")
    assert "on the supplementary bill of 6 November 2026" in await chat.send("WHY")
    assert "7123-7000=123" in await chat.send("WHY 2026-08")
    assert "ended on 15 September 2026, and its final bill is included" in await chat.send("CERTIFICATE")


async def test_a_card_opened_by_mistake_loses_sight_of_the_readings(runtime, books):
    leaver, newcomer = await _moved_late(books)
    await books.undo(leaver)
    seen = await _seen(runtime, books, await books.again(newcomer))
    assert [each for each in ("7460", "7,460", "7871", "7,871") if each in seen] == []
    assert "since corrected" in await sms(runtime, NEW_PHONE).send("BILL")
    assert "7871-7460=411" in await sms(runtime, PHONE).send("WHY")


async def test_a_leaver_is_promised_no_next_bill_and_no_status_to_end(runtime, books):
    leaver = await books.flat(phone=PHONE, language="en")
    await books.pay(leaver, "2026-05-01", "5000")
    books.on("2026-09-15")
    chat = sms(runtime, PHONE)
    assert "nothing more to end" in await chat.send("APP END")
    await books.close(leaver, "2026-09-15", 1080)
    assert "next bills" not in await chat.send("REFUND")
    assert "stays on the card" in await chat.send("no")


async def test_a_day_or_a_mended_reading_answers_the_question_asked(runtime, books):
    leaver = await books.flat(phone=PHONE, language="en")
    books.on("2026-09-15")
    chat = sms(runtime, PHONE)
    await chat.send("MOVE")
    assert "On 16 September, note the reading" in await chat.send("tomorrow")
    assert "is lower" in await chat.send("MOVE 15.09.2026 900")
    assert "reading: 1080" in await chat.send("1080")
    await chat.send((await codes_sent(runtime))[-1])
    assert (await books.look(open_notice, account_id=leaver.id)).values == registers(1080)


@pytest.mark.parametrize("pays", [False, True])
async def test_a_supplementary_bill_is_reminded_of_until_it_is_paid(runtime, books, pays):
    leaver = await books.flat(phone=PHONE, language="en")
    await books.close(leaver, "2026-09-15", 1080)
    await books.pay(leaver, "2026-09-15", "3718.40")
    books.on("2026-10-20")
    await books.do(correct_handover, account=leaver, values=registers(1180), reason="Misread")
    for day in ("2026-10-21", "2026-10-25", "2026-10-26"):
        books.on(day)
        await run_due_jobs(runtime)
    assert (await told(runtime, PHONE)).count(
        "reminder that 4,648.00 AMD for electricity is due by 27 Oct"
    ) == 1
    if pays:
        await books.pay(leaver, "2026-10-26", "4648")
    books.on("2026-10-29")
    await run_due_jobs(runtime)
    assert ("was due by 27 October and is unpaid" in await told(runtime, PHONE)) is not pays


async def test_a_supplementary_bill_gives_an_overdue_debt_no_more_time(runtime, books):
    leaver = await books.flat(phone=PHONE, language="en")
    await books.close(leaver, "2026-09-15", 1080)
    books.on("2026-10-20")
    await books.do(correct_handover, account=leaver, values=registers(1090), reason="Misread")
    assert (await told(runtime, PHONE)).endswith("To pay: 4,183.20 AMD.")


async def test_a_payout_taken_back_asks_for_no_bank_account(runtime, books):
    readings = ("2026-09-01", 0, 0, 0, 0), ("2026-10-01", 0, 0, 300, 0)
    leaver = await books.producer("100", "2026-09", *readings, phone=PHONE, language="en")
    await books.close(leaver, "2026-09-15", 0, 0, 200, 0, today="2026-10-05")
    await run_due_jobs(runtime)
    await books.undo(leaver)
    await run_due_jobs(runtime)
    heard = await told(runtime, PHONE)
    assert ("-200 kWh" in heard, heard.count("no bank account")) == (True, 1)


async def test_move_on_a_closed_card_says_how_to_move_in_elsewhere(runtime, books):
    leaver = await books.flat(phone=PHONE, language="en")
    chats = sms(runtime, PHONE), await telegram(runtime, holding=leaver)
    await books.close(leaver, "2026-09-15", 1080)
    for chat in chats:
        answer = await chat.send("MOVE")
        assert ("ended on 15 September" in answer, "MOVEIN" in answer, "request" in answer) == (
            True,
            True,
            False,
        )


async def test_the_final_bills_pdf_lists_a_supplementary_bill(runtime, books):
    leaver = await books.flat(phone=PHONE, language="en")
    chat = await telegram(runtime, holding=leaver)
    await books.close(leaver, "2026-09-15", 1080)
    books.on("2026-10-20")
    await books.do(correct_handover, account=leaver, values=registers(1180), reason="Misread")
    paper = await books.look(bill_document, account=leaver, subject="2026-09")
    listed = paper.data["sections"][0].text.render("en")
    assert ("Supplementary bill, issued" in listed, "Total: 4,648.00" in listed) == (True, True)
    assert "supplementary" in paper.data["pay"]["notes"][1].render("en")
    assert "September 2026" in await chat.send("PDF 2026-10")
