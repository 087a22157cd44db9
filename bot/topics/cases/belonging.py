"""Sentences about claims and cases. Nothing is filed or added until the customer says where it belongs."""

import re

from bot.messages import Choice
from bot.parsing.cues import asks_to_withdraw
from bot.registry import Topic, command_finder
from bot.topics.cards import run_command
from bot.topics.cases.filing import bill_spoken_of, file_and_say
from bot.topics.cases.finding import own_cases
from bot.topics.cases.showing import excerpt, headlines
from bot.turn import Turn, yes_or_no
from core.formats.case_numbers import case_id_of
from core.services.photos.intake import ReceivedPhoto
from locales import Text

topic = Topic()

_CASES_OFFERED = 3
_EXCERPT_BY_SMS = 40
_NUMBER = re.compile(r"(?<![0-9])[0-9]{6,12}(?![0-9])")


@topic.answer("claim", label=Text("talk.label.claim"))
async def answer_claim(turn: Turn) -> None:
    request = command_finder().find(turn.text)
    if request.command == "claim" and request.bare:
        await run_command(turn, "claim")
    else:
        await offer_to_file(turn, "billing_error", turn.text)


async def offer_to_file(turn: Turn, kind: str, text: str) -> None:
    """Asks whether to file these words. With a case open, it asks whether they belong to it."""
    data = {"kind": kind, "text": text, "photos": turn.photos}
    words = excerpt(text, _EXCERPT_BY_SMS) if turn.sms else excerpt(text)
    if not (additions := await cases_to_add_to(turn)):
        question = Text(f"talk.file.{kind}", words=words, card=turn.account.card)
        turn.ask(take_filing, question, yes_or_no(), data=data)
        return
    still_open = await headlines(turn, await own_cases(turn, only_open=True, limit=_CASES_OFFERED))
    turn.ask(
        take_filing,
        Text("talk.belongs", cases=still_open, words=words, count=len(additions)),
        *additions,
        Choice(Text("talk.file_new", card=turn.account.card), "new"),
        Choice(Text("talk.file_nothing"), "no"),
        data=data,
    )


@topic.step(photos=True)
async def take_filing(turn: Turn) -> None:
    kind, text = turn.data["kind"], turn.data["text"]
    turn.photos = (*map(ReceivedPhoto.restored, turn.data["photos"]), *turn.photos)
    if turn.choice is None:
        await offer_to_file(turn, kind, f"{text}\n{turn.text}".strip())
    elif turn.choice == "no":
        turn.say(Text("talk.nothing_filed"))
    elif turn.choice.isdigit():
        await add_to_case(turn, turn.choice, text)
    else:
        month = await bill_spoken_of(turn, text) if kind == "billing_error" else None
        await file_and_say(turn, kind, text, month=month, guided=True)


async def cases_to_add_to(turn: Turn, *, limit: int = _CASES_OFFERED) -> list[Choice]:
    """Returns a choice for each open case, with its number for a value. Those that await a reply lead."""
    cases = await own_cases(turn, only_open=True) if turn.person.accounts else []
    cases.sort(key=lambda case: not case.awaiting_customer)
    return [Choice(Text("talk.add_to_case", number=case.number), case.number) for case in cases[:limit]]


async def add_to_case(turn: Turn, number: str, text: str) -> None:
    await run_command(turn, "reply", f"{number} {text}")


@topic.answer("case_status", label=Text("talk.label.case_status"), needs_card=False)
async def answer_case_status(turn: Turn) -> None:
    command = "withdraw" if asks_to_withdraw(turn.text) else "status"
    await run_command(turn, command, await own_case_in(turn, turn.text) or "")


async def own_case_in(turn: Turn, text: str) -> str | None:
    """Returns the number of one of their own cases that the text names."""
    if not (named := [number for number in _NUMBER.findall(text) if case_id_of(number)]):
        return None
    own = {case.number for case in await own_cases(turn, only_open=False, limit=None)}
    return next((number for number in named if number in own), None)
