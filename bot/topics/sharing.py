"""SHARE: letting a tenant or relative see bills and send readings, and ending that."""

import re

from bot.codes import with_code
from bot.messages import Choice
from bot.parsing.spelling import Words, skeletons_in
from bot.registry import Topic
from bot.topics.cards import ask_which_card
from bot.topics.wording import paragraphs
from bot.turn import Turn
from core.formats.phones import normalise_phone
from core.refusals import NotFound
from core.services.identity import second_people
from core.services.identity.second_people import SecondPerson
from locales import Text

topic = Topic()

_WORDS = Words(exact="share կիսվել поделиться")
_END = set(Words(exact="end stop remove off դադարեցնել հանել հեռացնել убрать удалить стоп").skeletons())
_NUMBER = re.compile(r"[+(]*[0-9][0-9 ().\-/]*[0-9]")


@topic.command("share", free_text=True, help=Text("holder.share.help"), order=75, words=_WORDS)
async def start_sharing(turn: Turn) -> None:
    if len(turn.person.accounts) > 1 and not turn.card_named:
        ask_which_card(turn, "share")
        return
    listed = await second_people.list_second_people(turn.tx, account_id=turn.account.id)
    number = _NUMBER.search(turn.text)
    if number and _END.intersection(skeletons_in(turn.text)):
        await _end(turn, listed, normalise_phone(number[0]))
    elif number:
        await take_number(turn)
    elif listed:
        turn.ask(
            choose_change,
            Text("holder.share.listed", card=turn.account.card, phones=[each.phone for each in listed]),
            Choice(Text("holder.share.add"), "add"),
            *(Choice(Text("holder.share.end", phone=each.phone), each.phone) for each in listed),
        )
    else:
        _ask_number(turn)


@topic.step()
async def choose_change(turn: Turn) -> None:
    if turn.choice == "add":
        _ask_number(turn)
    else:
        await _end(
            turn, await second_people.list_second_people(turn.tx, account_id=turn.account.id), turn.choice
        )


@topic.step("number")
async def take_number(turn: Turn) -> None:
    account, written = turn.account, " | ".join(_NUMBER.findall(turn.text))
    phone = await second_people.request_second_person(
        turn.tx, account=account, written=written, language=turn.language
    )
    question = paragraphs(
        turn,
        Text("holder.share.about_to", phone=phone, card=account.card),
        Text("holder.ask_code", ending=(account.phone or "")[-2:]),
    )
    turn.ask(take_code, question, data={"phone": phone})


@topic.step("number")
async def take_code(turn: Turn) -> None:
    account, phone = turn.account, turn.data["phone"]
    if await with_code(
        turn, lambda code: second_people.add_second_person(turn.tx, account=account, written=phone, code=code)
    ):
        turn.say(Text("holder.share.added", phone=phone, card=account.card))


def _ask_number(turn: Turn) -> None:
    turn.ask(take_number, Text("holder.share.ask", card=turn.account.card))


async def _end(turn: Turn, listed: list[SecondPerson], phone: str | None) -> None:
    if not (meant := next((each for each in listed if each.phone == phone), None)):
        raise NotFound(Text("holder.no_such_second_person", card=turn.account.card))
    await second_people.end_second_person(turn.tx, account=turn.account, second_person_id=meant.id)
    turn.say(Text("holder.share.ended", phone=phone, card=turn.account.card))
