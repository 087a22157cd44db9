"""Readings from photos. The household last showed 12000 and 4400.

The reader's answer is given with each picture, except in the tests that say they use the real one.
"""

import random
from decimal import Decimal
from io import BytesIO

import pytest
from PIL import Image
from sqlalchemy import update

from core.photos import reader
from core.photos.reader import PhotoReading
from core.rules.months import Month
from core.services.billing.run.bill_run import issue_bills
from core.services.cases.records import list_cases
from core.services.cases.timeline import timeline
from core.services.photos.store import list_photos
from core.services.readings.listing import list_readings
from core.storage.tables.people import people
from tests.photos.meters import meter_photo, wall_photo
from tests.support.customers import household, producer, recorded
from tests.support.records import add_account, add_reading
from tests.support.transcript import telegram

on_sqlite = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


@pytest.fixture
def photo(monkeypatch):
    """Makes a picture, and tells the reader what to see in it. Pictures are told apart by their width."""
    answers = []

    def picture(reading=None, zone=None, *, sure=True, advice=None):
        answers.append(PhotoReading(reading, sure and reading is not None, zone, advice))
        encoded = BytesIO()
        Image.new("RGB", (len(answers), 8)).save(encoded, "PNG")
        return encoded.getvalue()

    def read(jpeg, **_):
        return answers[Image.open(BytesIO(jpeg)).width - 1]

    monkeypatch.setattr(reader, "read_meter_for", read)
    return picture


@pytest.fixture
async def account(runtime):
    return await household(runtime)


@pytest.fixture
async def chat(runtime, account):
    return await telegram(runtime, holding=account)


async def evidence(runtime, account):
    """What the reader saw in each photo that backs the latest reading."""
    async with runtime.read() as tx:
        return [each.reading for each in (await list_readings(tx, account_id=account.id))[0].photos]


async def test_an_album_gets_one_reply_and_one_tap_records_it(runtime, account, chat, photo):
    reply = await chat.send(photos=[photo(4510), photo(12270)])
    assert (reply, list(chat.buttons)) == ("I read 12,270 for day and 4,510 for night. Right?", ["Yes", "No"])
    assert await recorded(runtime) == []
    assert "day 12270, night 4510" in await chat.press("Yes")
    assert (await recorded(runtime), await evidence(runtime, account)) == (["12270 4510"], [4510, 12270])
    assert "earlier question" in await chat.press("Yes")
    assert await recorded(runtime) == ["12270 4510"]


@on_sqlite
@pytest.mark.parametrize("taps_between", [True, False])
async def test_two_photos_one_after_the_other(runtime, account, chat, photo, taps_between):
    assert await chat.send(photos=[photo(12270)]) == "I read 12,270 for day. Right?"
    if taps_between:
        assert "Now send the night reading" in await chat.press("Yes")
    day = "" if taps_between else "12,270 for day and "
    assert await chat.send(photos=[photo(4510)]) == f"I read {day}4,510 for night. Right?"
    await chat.press("Yes")
    assert (await recorded(runtime), await evidence(runtime, account)) == (["12270 4510"], [12270, 4510])


@on_sqlite
async def test_a_second_try_replaces_the_first_and_a_total_is_left_out(chat, photo):
    await chat.send(photos=[photo(72270)])
    assert await chat.send(photos=[photo(12279)]) == "I read 12,279 for day. Right?"
    assert await chat.send(photos=[photo(12270)]) == "I read 12,270 for day. Right?"
    album = [photo(12270), photo(4510), photo(16780)]
    assert await chat.send(photos=album) == "I read 12,270 for day and 4,510 for night. Right?"


@on_sqlite
async def test_a_photo_of_the_total_is_named_and_the_zones_are_asked_for(runtime, chat, photo):
    for label in (None, "night"):  # Some displays name the tariff in force on every screen.
        reply = await chat.send(photos=[photo(16780, label)])
        assert reply.startswith("16780 looks like the meter’s total")
        assert "I read" not in reply
    reply = await chat.send(photos=[photo(16780), photo(12270)])
    assert ("total" in reply, reply.endswith("I read 12,270 for day. Right?")) == (True, True)
    await chat.press("Yes")
    assert "Now send the night reading" in await chat.send(photos=[photo(16781)])
    await chat.send("4510")
    assert await recorded(runtime) == ["12270 4510"]


@on_sqlite
async def test_a_new_meters_total_is_told_by_the_other_photos(runtime, photo):
    account = await add_account(runtime, "1", language="en")
    await add_reading(runtime, account, "2026-04-01", 0, 0)
    chat = await telegram(runtime, holding=account)
    reply = await chat.send(photos=[photo(200), photo(150, "day"), photo(50, "night", sure=False)])
    assert ("200 looks like the meter’s total" in reply, reply.endswith("150 for day. Right?")) == (
        True,
        True,
    )
    await chat.send("150 50")
    assert "added the photo" in await chat.send(photos=[photo(200)])


@on_sqlite
async def test_the_real_reader_expects_the_total(runtime):
    chat = await telegram(runtime, holding=await household(runtime, decimals=0))
    assert (await chat.send(photos=[meter_photo(16780)])).startswith("16780 looks like the meter’s total")


@on_sqlite
async def test_the_zone_comes_from_the_display_or_the_caption_and_is_otherwise_asked(runtime, photo):
    chat = await telegram(runtime, holding=await household(runtime, last=(4400, 4400)))
    for caption, shown in (("", "night"), ("գիշերային", None)):
        assert await chat.send(caption, photos=[photo(4510, shown)]) == "I read 4,510 for night. Right?"
        await chat.send("CANCEL")
    assert "which reading is it?" in await chat.send(photos=[photo(4510)])
    assert list(chat.buttons) == ["day 4510", "night 4510", "None of these"]
    await chat.press("night 4510")
    assert await chat.send(photos=[photo(4600)]) == "I read 4,600 for day. Right?"
    await chat.press("Yes")
    assert await recorded(runtime) == ["4600 4510"]


@on_sqlite
async def test_a_label_that_the_last_readings_contradict_is_not_trusted(chat, photo):
    assert "which reading is it?" in await chat.send(photos=[photo(12270, "night")])
    assert list(chat.buttons) == ["day 12270", "night 12270", "None of these"]
    await chat.send("CANCEL")
    album = [photo(12270, "night"), photo(4510, "night")]
    assert await chat.send(photos=album) == "I read 12,270 for day and 4,510 for night. Right?"


@on_sqlite
async def test_with_no_history_two_photos_are_placed_by_one_tap(runtime, photo):
    chat = await telegram(runtime, holding=await add_account(runtime, "1000001", language="en"))
    assert "which is which" in await chat.send(photos=[photo(450), photo(1200)])
    await chat.press("day 1200, night 450")
    assert await recorded(runtime) == ["1200 450"]


@on_sqlite
async def test_a_single_zone_meter_in_armenian(runtime, photo):
    chat = await telegram(runtime, holding=await household(runtime, last=(12000,), zones=1, language="hy"))
    assert await chat.send(photos=[photo(12270, "day")]) == "Կարդացի՝ 12 270։ Ճի՞շտ է։"
    await chat.press("Այո")
    assert await recorded(runtime) == ["12270"]


@on_sqlite
async def test_a_producers_four_displays(runtime, photo):
    chat = await telegram(runtime, holding=await producer(runtime))
    album = [photo(3060, "day"), photo(12270, "day"), photo(0, "night"), photo(4510, "night")]
    await chat.send(photos=album)
    await chat.press("Yes")
    assert await recorded(runtime) == ["12270 4510 3060 0"]


@on_sqlite
@pytest.mark.parametrize(
    ("advice", "words"),
    [
        ("closer", "closer"),
        ("glare", "Glare"),
        ("blur", "blurred"),
        ("no_meter", "display"),
        (None, "not sure"),
    ],
)
async def test_an_unsure_reader_advises_and_the_photo_backs_what_is_typed(
    runtime, account, chat, photo, advice, words
):
    reply = await chat.send(photos=[photo(12999, sure=False, advice=advice)])
    assert words in reply
    assert "999" not in reply
    await chat.send("READ 12270 4510")
    assert (await recorded(runtime), await evidence(runtime, account)) == (["12270 4510"], [12999])


@on_sqlite
@pytest.mark.parametrize("says_no", [True, False])
async def test_a_misread_is_put_right_by_typing(runtime, account, chat, photo, says_no):
    await chat.send(photos=[photo(12278), photo(4510)])
    if says_no:
        assert "I have not recorded that" in await chat.press("No")
        await chat.send("12270 4510")
    else:
        assert await chat.send("12270") == "I read 4,510 for night. Right?"
        await chat.press("Yes")
    assert (await recorded(runtime), await evidence(runtime, account)) == (["12270 4510"], [12278, 4510])


@on_sqlite
async def test_half_an_album_is_better_than_none(runtime, account, chat, photo):
    reply = await chat.send(photos=[photo(advice="glare"), photo(4510)])
    assert reply == "I could not read one photo, but have kept it.\nI read 4,510 for night. Right?"
    assert "Now send the day reading" in await chat.press("Yes")
    await chat.send("12270")
    assert (await recorded(runtime), await evidence(runtime, account)) == (["12270 4510"], [None, 4510])


@on_sqlite
async def test_a_caption_is_the_customers_own_word_unless_the_photo_says_otherwise(runtime, chat, photo):
    assert "so far: night 4510" in await chat.send("4510", photos=[photo(advice="blur")])
    assert "Recorded" in await chat.send("12270,4", photos=[photo(12270)])
    assert "different number" in await chat.send("12320 4510", photos=[photo(12230)])
    assert await recorded(runtime) == ["12270.4 4510"]
    await chat.press("day 12230, night 4510")
    assert await recorded(runtime) == ["12270.4 4510", "12230 4510"]
    assert await chat.send("flat 15", photos=[photo(12280)]) == "I read 12,280 for day. Right?"


@on_sqlite
async def test_a_photo_after_the_reading_is_added_to_it(runtime, account, chat, photo):
    await chat.send("12270 4510")
    assert "added the photo to today’s reading" in await chat.send(photos=[photo(12270)])
    assert (await recorded(runtime), await evidence(runtime, account)) == (["12270 4510"], [12270])


@on_sqlite
async def test_a_photo_waits_while_its_card_is_chosen(runtime, account, photo):
    chat = await telegram(runtime, holding=[account, await household(runtime, "1000002")])
    async with runtime.write() as tx:
        await tx.execute(update(people).values(current_account_id=None))
    assert await chat.send(photos=[photo(12270)]) == "For which card?"
    assert await chat.send("1000001") == "Card 1000001\nI read 12,270 for day. Right?"


@on_sqlite
async def test_a_file_that_is_no_photo_is_refused_and_the_question_stays_open(runtime, account, chat, photo):
    assert "not a photo that I can open" in await chat.send(photos=[b"junk"])
    assert "or read files, but our staff can" in await chat.send(photos=[b"%PDF-1.7"])
    await chat.send(photos=[photo(12270)])
    reply = await chat.send(photos=[wall_photo()[:900]])
    assert "damaged or incomplete" in reply
    assert reply.endswith("I read 12,270 for day. Right?")
    assert "leave out one of the files" in await chat.send(photos=[b"junk", photo(4510)])
    await chat.press("Yes")
    assert await recorded(runtime) == ["12270 4510"]
    async with runtime.read() as tx:
        assert len(await list_photos(tx, account_id=account.id)) == 2


@on_sqlite
async def test_a_photo_captioned_with_another_command_is_still_kept(runtime, account, chat, photo):
    assert await chat.send("HELP", photos=[photo(12270)]) == await chat.send("HELP")
    async with runtime.read() as tx:
        assert len(await list_photos(tx, account_id=account.id)) == 1
    assert await recorded(runtime) == []


async def photos_in_the_claim(runtime, account):
    async with runtime.read() as tx:
        [case] = await list_cases(tx, account_ids=[account.id])
        return sum(len(event.photo_ids) for event in await timeline(tx, case=case))


async def test_photos_of_a_low_reading_go_into_the_filled_in_claim(runtime, account, chat, photo):
    await issue_bills(runtime, through=Month(2026, 3))
    await chat.send(photos=[photo(11900, "day")])
    await chat.press("Yes")
    assert "is lower than" in await chat.send("4510")
    assert "Does it really show day 11900, night 4510" in await chat.send(photos=[photo(4510)])
    assert "I have filled in a claim" in await chat.press("Yes")
    assert "Shall I file it?" in await chat.send(photos=[photo()])
    await chat.press("Yes")
    assert await recorded(runtime) == ["11900 4510 held"]
    assert (await photos_in_the_claim(runtime, account), len(await evidence(runtime, account))) == (3, 3)


@on_sqlite
@pytest.mark.parametrize(
    "messages",
    [
        [("CLAIM the seal is broken", 2)],
        [("CLAIM", 1), ("", 1), ("the seal is broken", 0)],
        [("CLAIM", 0), ("the seal is broken", 0), ("", 2)],
    ],
    ids=["with it", "before it", "after it"],
)
async def test_photos_sent_with_a_claim_are_its_evidence_and_no_reading(
    runtime, account, chat, photo, messages
):
    for text, count in messages:
        assert "I read" not in await chat.send(text, photos=[photo(12270) for _ in range(count)])
    assert (await photos_in_the_claim(runtime, account), await recorded(runtime)) == (2, [])


@on_sqlite
@pytest.mark.parametrize("kind", ["one zone", "two zones", "producer", "never read"])
async def test_no_order_of_events_fails_or_records_a_number_that_was_not_said_back(runtime, photo, kind):
    account = await {
        "one zone": lambda: household(runtime, last=(12000,), zones=1),
        "two zones": lambda: household(runtime),
        "producer": lambda: producer(runtime),
        "never read": lambda: add_account(runtime, "1000001", language="en", reversible=True),
    }[kind]()
    chat, chance = await telegram(runtime, holding=account), random.Random(kind)
    numbers = [12270, 12300, 4510, 3060, 0, 11000, 122705, 98765432]
    words = ["", "", "", "READ", "day", "night", "export", "skip", "maybe", "12 270", "4510,5"]
    known = {*map(Decimal, [*numbers, 12, 270, 5]), *map(Decimal, ["4510.5", "12270.5", "1227.05"])}
    seen = []
    for _ in range(80):
        text = " ".join(
            [chance.choice(words), *map(str, chance.sample(numbers, chance.choice([0, 1, 1, 2])))]
        )
        answers = [
            label for label, value in chat.buttons.items() if "cmd:" not in value and label != "Cancel"
        ]
        if answers and chance.random() < 0.6:
            reply = await chat.press(chance.choice(answers))
        elif chance.random() < 0.35:
            shown = [(chance.choice([None, *numbers]), chance.choice([None, "day", "night"])) for _ in "ab"]
            album = [photo(*each) for each in shown[: chance.choice([1, 2])]]
            reply = await chat.send(chance.choice(["", text]), photos=album)
        else:
            reply = await chat.send(text)
        assert reply
        before, seen = seen, await recorded(runtime)
        for reading in seen[len(before) :]:
            for value in reading.removesuffix(" held").split():
                assert value in chat.texts[0]
                assert (
                    Decimal(value) in known or Decimal(value) * 10 in known or Decimal(value) * 100 in known
                )
    assert seen
