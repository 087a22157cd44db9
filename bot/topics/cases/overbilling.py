"""Offering a claim, filled in, when a reading shows that too much was billed."""

from datetime import date
from decimal import Decimal

from bot.registry import Topic
from bot.topics.cases.filing import file_and_say
from bot.topics.cases.showing import written_reading
from bot.topics.readings.recording import todays_reading
from bot.turn import Turn, yes_or_no
from core.rules.months import Month
from core.services.cases.overbilling import may_show_overbilling, overbilling_shown
from core.services.cases.records import ClaimedReading
from core.services.photos.store import PHOTOS_IN_A_MESSAGE, attach_photos, photos_of_readings
from core.services.readings.submitting import Submission
from locales import Text

topic = Topic()


@topic.after_reading
async def offer_claim(turn: Turn, submission: Submission) -> None:
    if not may_show_overbilling(submission.state.taken_on, held=submission.status == "held"):
        return
    if not (found := await overbilling_shown(turn.tx, account_id=turn.account.id)):
        return
    text = Text(
        "case.chat.said.overbilled",
        month=found.month,
        billed=written_reading(found.billed),
        day=found.shown.taken_on,
        reading=written_reading(found.shown.registers),
    ).render(turn.language)
    backing = await photos_of_readings(turn.tx, [submission.reading_id] if submission.reading_id else [])
    photo_ids = [photo.id for photos in backing.values() for photo in photos]
    _offer(turn, {"text": text, "month": found.month, "shown": found.shown, "photo_ids": photo_ids})


def _offer(turn: Turn, data: dict[str, object], why: Text | None = None) -> None:
    turn.ask(take_offer, Text("case.chat.offer_claim", text=data["text"]), yes_or_no(), data=data, why=why)


@topic.step(photos=True)
async def take_offer(turn: Turn) -> None:
    if turn.photos:
        new = await turn.keep_photos()
        if reading := await todays_reading(turn):
            await attach_photos(turn.tx, reading_id=reading.id, photo_ids=new)
        photo_ids = [*turn.data["photo_ids"], *new][-PHOTOS_IN_A_MESSAGE:]
        _offer(turn, {**turn.data, "photo_ids": photo_ids}, Text("reading.photo.kept"))
        return
    if turn.choice == "no":
        turn.say(Text("case.chat.not_filed"))
        return
    shown = turn.data["shown"]
    night = None if shown["night"] is None else Decimal(shown["night"])
    claimed = ClaimedReading(Decimal(shown["day"]), night, date.fromisoformat(shown["taken_on"]))
    month = Month.parse(turn.data["month"])
    await file_and_say(turn, "billing_error", turn.data["text"], month=month, claimed=claimed, guided=True)
