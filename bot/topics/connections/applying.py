"""Applying for a connection with no card: a few questions, and a code to the phone."""

from dataclasses import replace

from bot.applicants_by_sms import has_replies_left
from bot.codes import with_code
from bot.messages import Choice
from bot.registry import Topic
from bot.topics.cases.finding import left_for_a_command
from bot.topics.cases.showing import case_button, excerpt
from bot.topics.linking import invite
from bot.topics.wording import lines, paragraphs
from bot.turn import Turn, yes_or_no
from core.refusals import OverLimit
from core.services.cases.filing import Applicant
from core.services.cases.notices import receipt
from core.services.connections import applying
from core.services.contracts.applying import checked_answer
from locales import Text

topic = Topic()

_NEEDS = ("new", "developer", "more_power")
_LONGEST_SHOWN_BY_SMS = 100
_QUESTIONS = {
    "premises": Text("request.ask.where_and_power"),
    "name": Text("movein.ask.name"),
    "phone": Text("movein.ask.phone"),
}


async def offer_to_apply(turn: Turn, sentence: str, answer: Text) -> None:
    """Gives the answer, and asks whether to apply if they may."""
    try:
        await applying.check_may_apply(turn.tx, person_id=turn.person.id)
    except OverLimit as refusal:
        turn.say(paragraphs(turn, answer, refusal.text))
        return
    if turn.sms and not await has_replies_left(turn.tx, turn.person):
        turn.say(paragraphs(turn, answer, Text("connection.chat.by_sms")))
        return
    # A sender's number can be forged, so it is not asked for but still takes the code.
    data = {"sentence": sentence} | ({"phone": turn.person.address} if turn.sms else {})
    turn.ask(take_offer, Text("request.offer.new_connection"), yes_or_no(), data=data, why=answer)


@topic.step()
async def take_offer(turn: Turn) -> None:
    if turn.choice == "no":
        turn.say(Text("request.not_sent"))
        return
    choices = [Choice(Text(f"connection.purpose.{each}"), each) for each in _NEEDS]
    turn.ask(take_need, Text("request.ask.connection"), *choices, data=turn.data)


@topic.step()
async def take_need(turn: Turn) -> None:
    if turn.choice != "more_power":
        _go_on(turn, turn.data | {"need": turn.choice})
    elif turn.sms:
        turn.say(Text("request.unknown_number"))
    else:
        invite(turn, Text("request.link_first"))


@topic.step("free_text")
async def take_answer(turn: Turn) -> None:
    if not await left_for_a_command(turn):
        name = next(each for each in _QUESTIONS if each not in turn.data)
        _go_on(turn, turn.data | {name: checked_answer(name, turn.text)})


@topic.step()
async def take_confirmation(turn: Turn) -> None:
    if turn.choice == "no":
        turn.say(Text("request.not_sent"))
    else:
        await _send_code(turn)


@topic.step("number")
async def take_code(turn: Turn) -> None:
    data = turn.data
    applicant = Applicant(turn.person.id, data["name"], data["phone"])
    text = lines(data["sentence"], *_answers(data)).render(turn.language)
    if turn.choice == "again":
        await _send_code(turn)
    elif case := await with_code(
        turn, lambda code: applying.submit_application(turn.tx, applicant=applicant, text=text, code=code)
    ):
        turn.person = replace(turn.person, language=turn.language)  # Notices have no card to take it from.
        turn.say(receipt(case), case_button(case, Text("case.button.open"), "status"))


async def _send_code(turn: Turn) -> None:
    await applying.request_code(turn.tx, phone=turn.data["phone"], language=turn.language)
    question = Text("movein.ask_code", phone=turn.data["phone"])
    turn.ask(take_code, question, Choice(Text("people.send_again"), "again"), data=turn.data)


def _go_on(turn: Turn, data: dict[str, str]) -> None:
    if name := next((each for each in _QUESTIONS if each not in data), None):
        turn.ask(take_answer, _QUESTIONS[name], data=data)
        return
    sender = Text("request.noted.sender", answer=f"{data['name']}, {data['phone']}")
    shown = data | {"premises": excerpt(data["premises"], _LONGEST_SHOWN_BY_SMS)} if turn.sms else data
    kind, summary = Text("case.kind.new_connection"), lines(*_answers(shown), sender)
    turn.ask(
        take_confirmation, Text("request.confirm_message", kind=kind, summary=summary), yes_or_no(), data=data
    )


def _answers(data: dict[str, str]) -> list[Text]:
    return [
        Text("request.noted.connection", answer=Text(f"connection.purpose.{data['need']}")),
        Text("request.noted.where_and_power", answer=data["premises"]),
    ]
