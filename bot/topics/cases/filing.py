"""CLAIM, OBJECT and ASK: in one message, or a question at a time."""

import re

from bot.messages import Choice
from bot.parsing.commands import answer_in
from bot.parsing.cues import denies_figures, is_retraction
from bot.parsing.months import month_in, months_spoken_of
from bot.parsing.readings import parse_reading
from bot.parsing.vocabulary import COURTESIES
from bot.registry import Handler, Topic, command_finder
from bot.topics.cases.finding import left_for_a_command
from bot.topics.cases.following import take_message
from bot.topics.cases.showing import case_button, written_reading
from bot.turn import Turn
from core.refusals import Refusal
from core.rules.months import Month
from core.services.billing.ledger.bills import find_bill, list_bills
from core.services.cases.evidence import claimed_zones
from core.services.cases.filing import file_case
from core.services.cases.notices import receipt
from core.services.cases.records import ClaimedReading
from locales import Text

topic = Topic()

_BILLS_OFFERED = 3
_WRITTEN_MONTH = re.compile(r"(?<![0-9])[0-9]{4}-[0-9]{2}(?![0-9-])")


@topic.command(
    "claim", free_text=True, menu=Text("case.chat.claim.menu"), help=Text("case.chat.claim.help"), order=30
)
async def start_claim(turn: Turn) -> None:
    if _WRITTEN_MONTH.fullmatch(turn.text):
        await _ask_what_is_wrong(turn, month_in(turn.text, today=turn.tx.today))
    elif turn.text:
        await file_and_say(turn, "billing_error", turn.text, month=await bill_spoken_of(turn, turn.text))
    elif not turn.photos and (
        bills := await list_bills(turn.tx, account_id=turn.account.id, limit=_BILLS_OFFERED)
    ):
        choices = [
            Choice(Text("case.chat.bill_choice", month=bill.month, total=bill.total), str(bill.month))
            for bill in bills
        ]
        turn.ask(
            take_bill, Text("case.chat.which_bill"), *choices, Choice(Text("case.chat.no_one_bill"), "other")
        )
    else:
        await _ask_for_words(turn, "billing_error")


@topic.command("object", free_text=True, help=Text("case.chat.object.help"), order=63)
async def start_objection(turn: Turn) -> None:
    await _file_or_ask(turn, "recalculation_objection")


@topic.command(
    "ask", free_text=True, menu=Text("case.chat.ask.menu"), help=Text("case.chat.ask.help"), order=60
)
async def start_question(turn: Turn) -> None:
    await _file_or_ask(turn, "inquiry")


async def _file_or_ask(turn: Turn, kind: str) -> None:
    if turn.text:
        await file_and_say(turn, kind, turn.text)
    else:
        await _ask_for_words(turn, kind)


async def _ask_for_words(
    turn: Turn, kind: str, *, about: str | None = None, month: Month | None = None
) -> None:
    data = {"kind": kind, "about": about, "month": month, "photo_ids": await _photo_ids(turn)}
    turn.ask(_step_for(kind), Text(f"case.chat.describe.{about or kind}"), data=data)


def _step_for(kind: str) -> Handler:
    return take_question if kind == "inquiry" else take_words


@topic.step("free_text", photos=True, takes_questions=True)
async def take_question(turn: Turn) -> None:
    await take_words(turn)


@topic.step("free_text", photos=True)
async def take_words(turn: Turn) -> None:
    if await _left(turn):
        return
    if not turn.text:
        data = {**turn.data, "photo_ids": await _photo_ids(turn)}
        turn.ask(_step_for(turn.data["kind"]), Text("case.chat.words_too"), data=data)
        return
    text = turn.text
    if turn.data["about"] == "payment":
        text = Text("case.chat.said.payment", text=text).render(turn.language)
    await file_and_say(turn, turn.data["kind"], text, month=_month(turn), guided=True)


@topic.step("free_text")
async def take_bill(turn: Turn) -> None:
    """Takes the answer to which bill is disputed.

    Whoever tells the whole story here is not made to tell it again.
    """
    if turn.choice == "other":
        await _ask_for_words(turn, "billing_error")
    elif await _left(turn):
        return
    elif turn.choice or len(turn.text.split()) <= 2 or not command_finder().has_prose(turn.text):
        await _ask_what_is_wrong(turn, month_in(turn.choice or turn.text, today=turn.tx.today))
    else:
        await file_and_say(
            turn, "billing_error", turn.text, month=await bill_spoken_of(turn, turn.text), guided=True
        )


async def _ask_what_is_wrong(turn: Turn, month: Month | None) -> None:
    if month is None:
        raise Refusal(Text("chat.bad_month", example=Month.of(turn.tx.today) - 1))
    if not await find_bill(turn.tx, account_id=turn.account.id, month=month):
        raise Refusal(Text("case.no_such_bill", month=month))
    choices = [Choice(Text(f"case.chat.wrong.{what}"), what) for what in ("reading", "price", "payment")]
    data = {"month": month, "photo_ids": await _photo_ids(turn)}
    turn.ask(take_what_is_wrong, Text("case.chat.what_is_wrong", month=month), *choices, data=data)


@topic.step("free_text", photos=True)
async def take_what_is_wrong(turn: Turn) -> None:
    month = _month(turn)
    if turn.choice == "reading":
        zones = await claimed_zones(turn.tx, account=turn.account, month=month)
        question = Text(f"case.chat.right_reading.{zones}", month=month)
        question = Text("case.chat.or_skip", question=question) if turn.sms else question
        turn.ask(take_right_reading, question, Choice(Text("case.chat.do_not_know"), "skip"), data=turn.data)
    elif turn.choice == "price":
        text = Text("case.chat.said.price", month=month).render(turn.language)
        await file_and_say(turn, "billing_error", text, month=month)
    elif turn.choice == "payment":
        await _ask_for_words(turn, "billing_error", about="payment", month=month)
    elif len(turn.text) == 1 or answer_in(turn.text):
        turn.ask_again(Text("chat.choose_one"))
    elif await _left(turn):
        return
    elif not turn.text:
        await _ask_what_is_wrong(turn, month)
    else:
        await file_and_say(turn, "billing_error", turn.text, month=month, guided=True)


@topic.step("number", photos=True)
async def take_right_reading(turn: Turn) -> None:
    """Takes what the meter really showed, and files the claim.

    A photo in place of the figures will do: staff can read it.
    """
    month, claimed = _month(turn), await _claimed(turn)
    if denies_figures(turn.text):
        claimed = None
    if claimed is None and not turn.choice and not turn.photos:
        turn.ask_again(Text("case.chat.not_a_reading"))
        return
    text = Text("case.chat.said.reading", month=month)
    if claimed:
        text = Text("case.chat.said.right_reading", wrong=text, reading=written_reading(claimed.registers))
    await file_and_say(
        turn, "billing_error", text.render(turn.language), month=month, claimed=claimed, guided=True
    )


async def file_and_say(
    turn: Turn,
    kind: str,
    text: str,
    *,
    month: Month | None = None,
    claimed: ClaimedReading | None = None,
    guided: bool = False,
) -> None:
    """Files a case and gives the customer its receipt.

    Photos are asked for after filing, so that a customer who walks away still has a deadline.
    """
    photo_ids = await _photo_ids(turn)
    case = await file_case(
        turn.tx, account=turn.account, kind=kind, text=text, month=month, claimed=claimed, photo_ids=photo_ids
    )
    if guided and kind == "billing_error" and not photo_ids and not turn.sms:
        turn.say(receipt(case))
        no_photo = Choice(Text("case.chat.no_photos"), "no")
        turn.ask(take_photos, Text("case.chat.any_photos"), no_photo, data={"number": case.number})
    else:
        add, show = Text("case.button.add"), Text("case.button.open")
        turn.say(receipt(case), [case_button(case, add, "reply"), case_button(case, show, "status")])


@topic.step(photos=True)
async def take_photos(turn: Turn) -> None:
    if turn.photos:
        await take_message(turn)
    else:
        turn.say(Text("case.chat.left"))


async def _photo_ids(turn: Turn) -> list[int]:
    return [*turn.data.get("photo_ids", ()), *await turn.keep_photos()]


def _month(turn: Turn) -> Month | None:
    return Month.parse(turn.data["month"]) if turn.data["month"] else None


async def _claimed(turn: Turn) -> ClaimedReading | None:
    registers = ("day", "night")[: await claimed_zones(turn.tx, account=turn.account, month=_month(turn))]
    ways = parse_reading(turn.text).ways(registers)
    whole = [way for way in ways if len(way) == len(registers)]
    return ClaimedReading(whole[0]["day"], whole[0].get("night")) if len(whole) == 1 else None


async def bill_spoken_of(turn: Turn, text: str) -> Month | None:
    """Returns the one billed month that a claim names, if it plainly does."""
    months = months_spoken_of(text, today=turn.tx.today)
    if len(months) == 1 and await find_bill(turn.tx, account_id=turn.account.id, month=months[0]):
        return months[0]
    return None


async def _left(turn: Turn) -> bool:
    """Answers a customer who left, by a command or by "never mind", or only said thanks."""
    request = command_finder().find(turn.text)
    only_polite = request.command in COURTESIES and request.bare and len(turn.text.split()) <= 2
    if turn.photos or not (only_polite or is_retraction(turn.text)):
        return await left_for_a_command(turn)
    if only_polite:
        turn.ask_again()
        return True
    turn.say(Text("talk.nothing_filed"))
    return True
