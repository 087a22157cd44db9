"""Which of their own cases a customer means."""

import re

from bot.messages import Choice
from bot.registry import Topic, command_finder
from bot.topics.cards import run_command
from bot.topics.cases.showing import excerpt
from bot.topics.linking import invite
from bot.turn import Turn
from core.formats.case_numbers import case_id_of
from core.services.cases.records import Case, case_by_number, list_cases, surviving_case
from core.services.conversations.case_answers import AFTER_STAFF
from core.services.photos.intake import ReceivedPhoto
from locales import Text

topic = Topic()

# With the way out, SMS choices stay single digits. Older cases are named by their number.
CASES_OFFERED = 8

_LEADING_NUMBER = re.compile(r"(?:[№#]|No?\.?)?\s*([0-9]{6,12})(?![0-9])[\s.,:;։՝-]*", re.IGNORECASE)


async def own_case(turn: Turn, number: str) -> Case:
    """Returns the sender's own case of that number, or the one that it was merged into.

    It also puts the case's card in hand, so that photos are filed under it.
    """
    held = [own.id for own in turn.person.held]
    case = await case_by_number(turn.tx, number, account_ids=held, person_id=turn.person.id)
    if account := turn.person.own_account(case.card_id):
        turn.switch_to(account)
    return await surviving_case(turn.tx, case)


async def own_cases(turn: Turn, *, only_open: bool, limit: int | None = CASES_OFFERED + 1) -> list[Case]:
    own = [account.id for account in turn.person.held]
    return await list_cases(
        turn.tx, account_ids=own, person_id=turn.person.id, only_open=only_open, limit=limit
    )


async def has_no_cases_to_follow(turn: Turn) -> bool:
    """Tells whether the sender has neither a card nor an application."""
    return not turn.person.accounts and not await own_cases(turn, only_open=False, limit=1)


async def named_case(turn: Turn) -> Case | None:
    """Returns the case whose number the text begins with. The number is taken off the text."""
    if not (named := _LEADING_NUMBER.match(turn.text)):
        return None
    case = await own_case(turn, named[1])
    if case.number != named[1]:
        turn.say(Text("casework.goes_on_as", number=named[1], into=case.number))
    turn.text = turn.text[named.end() :]
    return case


async def meant_case(turn: Turn, command: str, *, only_open: bool = True) -> Case | None:
    """Returns the case that the sender named, or their only one.

    Otherwise it returns None, having asked which or said that there is none.
    """
    if await has_no_cases_to_follow(turn):
        invite(turn, Text("people.link_first"))
        return None
    if not _answers_with_figures(turn, command) and (case := await named_case(turn)):
        return case
    cases = await own_cases(turn, only_open=only_open)
    if command in ("reply", "supervisor"):
        cases += await _lately_decided(turn, alone=not cases)
    if command == "reply":
        cases = [case for case in cases if case.awaiting_customer] or cases
    if len(cases) == 1:
        return await own_case(turn, cases[0].number)
    if cases:
        choices = [Choice(case_label(case), case.number) for case in cases[:CASES_OFFERED]]
        data = {"command": command, "arguments": turn.text, "photos": turn.photos}
        turn.ask(choose_case, Text("case.chat.which_case"), *choices, data=data)
    else:
        turn.say(Text("case.chat.none_open" if only_open else "case.chat.none"))
    return None


async def _lately_decided(turn: Turn, *, alone: bool) -> list[Case]:
    """Returns the closed cases that an answer may be meant for. With none open, the latest will do."""
    closed = [case for case in await own_cases(turn, only_open=False) if case.answer and case.closed_on]
    closed.sort(key=lambda case: case.closed_on or turn.tx.today, reverse=True)
    recent = [case for case in closed if case.closed_on and turn.tx.today - case.closed_on <= AFTER_STAFF]
    return recent or (closed[:1] if alone else [])


def _answers_with_figures(turn: Turn, command: str) -> bool:
    """Tells whether a reply begins with a figure that is no case's number.

    In `REPLY 104522` it may be the reading that staff asked for.
    """
    named = _LEADING_NUMBER.match(turn.text)
    return command == "reply" and named is not None and case_id_of(named[1]) is None


def case_label(case: Case) -> Text:
    return Text("case.chat.choice", number=case.number, text=excerpt(case.text, 30))


@topic.step()
async def choose_case(turn: Turn) -> None:
    turn.photos = tuple(map(ReceivedPhoto.restored, turn.data["photos"]))
    await run_command(turn, turn.data["command"], f"{turn.choice} {turn.data['arguments']}")


async def left_for_a_command(turn: Turn) -> bool:
    """Runs a command typed where words were asked for, and tells whether there was one.

    A lone BILL or STATUS is that command and no part of a case.
    """
    request = command_finder().find(turn.text)
    if turn.choice or turn.photos or len(turn.text.split()) != 1 or not turn.offers(request.command or ""):
        return False
    await run_command(turn, request.command or "")
    return True
