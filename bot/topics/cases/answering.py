"""Words, photos and files that answer a case, though no command says so."""

from collections.abc import Sequence

from bot.dialog import Dialog
from bot.hearing import IDLE_TOPICS, Heard
from bot.messages import Choice
from bot.overtaking import is_overtaken, keep_open
from bot.parsing import cues
from bot.parsing.commands import Request, answer_in
from bot.parsing.disowning import disowns_card
from bot.parsing.readings import parse_reading
from bot.parsing.spelling import skeletons_in
from bot.parsing.vocabulary import COURTESIES, FILLERS
from bot.registry import Topic, all_topics, command_finder
from bot.repeats import is_robots
from bot.topics import linking
from bot.topics.cards import run_answer, run_command
from bot.topics.cases.adding import add_words
from bot.topics.cases.belonging import own_case_in
from bot.topics.cases.finding import CASES_OFFERED, case_label, own_case, own_cases
from bot.topics.cases.showing import excerpt
from bot.topics.moving_in.replying import reply_to_application
from bot.turn import Turn, command_button, yes_or_no
from bot.understanding.concepts import concepts_in
from bot.understanding.spelling import spelling
from core.services.cases.records import Case
from core.services.conversations.case_answers import Opening, openings_for
from core.services.photos.intake import ReceivedPhoto
from locales import Text

topic = Topic()

# The classifier gives these to what customers say in a case: "I paid on Monday", "the meter is new".
_CASE_MATTERS = {"claim", "why", "bill", "reading", "meter_fault", "payment_missing", "case_status"}
# These call for something, whatever was asked.
_CALLS = {"human", "stop", "contacts"}
_FILLERS = set(FILLERS.skeletons())
_WORDS_IN_A_CALL = 8
_QUOTED_CHARACTERS = 80


def is_another_matter(heard: Heard) -> bool:
    """Tells whether a sentence plainly asks the bot for something, and answers nobody."""
    topics, concepts = _topics(heard), _concepts(heard)
    # "Yes, after five" sounds like a call for a person to the classifier.
    if not {"person", "talk"} & concepts:
        topics -= {"human"}
    # "Call me after six" is an answer, and staff get it either way.
    if topics & _CALLS and len(heard.text.split()) <= _WORDS_IN_A_CALL and "call" not in concepts:
        return True
    return bool(topics - {"claim", "reading", "meter_fault"}) and cues.is_question(heard.text)


async def take_case_answer(
    turn: Turn, heard: Heard, request: Request, *, despite: Dialog | None = None
) -> bool:
    """Adds a message to the case that it answers. Returns False, having done nothing, for any other.

    `despite` is the bot's open question, which gives way only to a case that was written in after it.
    """
    if not _may_answer(turn, heard, request):
        return False
    openings = await openings_for(turn.tx, turn.person)
    openings = [one for one in openings if request.card in (None, one.case.card)]
    if despite:
        openings = [one for one in openings if is_overtaken(despite, heard.text, by=one.at)]
    if openings and (named := await own_case_in(turn, heard.text)):
        openings = [one for one in openings if one.case.number == named]
    if not openings or not _fits(turn, heard, openings[0]):
        return False
    asked = openings[0].why == "asked"
    cases = [one.case for one in (openings if asked else openings[:1])]
    other = _topics(heard) - _CASE_MATTERS - {case.kind for case in cases}
    if other and asked:
        other -= {"human", *(name for one in openings for name in Heard(one.said).topics)}
    if other and not asked:
        return False
    turn.text = heard.text
    if other or len(cases) > 1:
        _ask_which(turn, cases, min(other, default=None))
    else:
        await _answer(turn, cases[0].number)
    if despite:
        keep_open(turn, despite)
    return True


async def answer_application(turn: Turn, words: str) -> bool:
    """Adds words that may hold an identity number to the one application whose question is open."""
    asked = [one.case for one in await openings_for(turn.tx, turn.person) if one.why == "asked"]
    if len(asked) != 1 or not _is_application(asked[0]):
        return False
    turn.text = words
    await reply_to_application(turn, asked[0])
    return True


async def ask_after_danger(turn: Turn, heard: Heard) -> None:
    """Asks whether words that were taken for a danger, but name none, answer staff's question."""
    if turn.person.held and "hazard" not in _concepts(heard):
        asked = [one.case for one in await openings_for(turn.tx, turn.person) if one.why == "asked"]
        if asked:
            turn.text = heard.text
            _ask_which(turn, asked, None)


async def cases_for_files(turn: Turn) -> list[Case]:
    openings = [one for one in await openings_for(turn.tx, turn.person) if one.case.card]
    cases = [one.case for one in openings if one.why == "asked"] or [one.case for one in openings[:1]]
    return cases or [case for case in await own_cases(turn, only_open=True) if case.card]


async def take_files(turn: Turn) -> None:
    """Adds a voice note or a document that came with no command to its case, or says how it can join one."""
    cases = await cases_for_files(turn)
    if len(cases) == 1:
        await _answer(turn, cases[0].number)
    elif cases:
        _ask_which(turn, cases, None)
    else:
        claim = command_button(Text("case.chat.claim.menu"), "claim")
        person = command_button(Text("answer.operator.menu"), "operator")
        turn.say(Text("live.file.no_case"), [claim, person])


def _may_answer(turn: Turn, heard: Heard, request: Request) -> bool:
    if is_robots(heard):
        return False
    if request.command not in (None, *COURTESIES):
        return _tells_the_reading(heard, request)
    if linking.STAFF_CODE.fullmatch(heard.text) or disowns_card(heard.text):
        return False
    says_something = any(map(str.isalnum, request.arguments)) and not (request.command and request.bare)
    return bool(turn.photos) or says_something or bool(answer_in(heard.text))


def _tells_the_reading(heard: Heard, request: Request) -> bool:
    """Tells "the reading is 12345", which staff may have asked for, from the command READ 12345."""
    if request.command != "read" or request.other_card or not parse_reading(request.arguments).has_numbers:
        return False
    first = heard.text.split()[0]
    return not (first.isupper() or first.startswith("/") or _FILLERS.isdisjoint(skeletons_in(heard.text)))


def _fits(turn: Turn, heard: Heard, opening: Opening) -> bool:
    """A question takes any answer. Otherwise bare figures stay a reading, and thanks stay thanks."""
    if is_another_matter(heard):
        return opening.why == "decided" and _topics(heard) == {"why"} and not _names_the_bill(heard)
    if opening.why == "asked":
        return True
    if _topics(heard) - {"claim"} and cues.is_question(heard.text):
        return False
    if not heard.has_prose:
        if turn.photos:
            return opening.why != "decided" and not parse_reading(heard.text).has_numbers
        return opening.why != "writing" and answer_in(heard.text) == "no"
    if heard.topics == ("smalltalk",) and command_finder().commands_in(heard.text) & COURTESIES:
        return False
    is_reading = "reading" in heard.topics and parse_reading(heard.text).has_numbers
    is_request = _topics(heard) in ({"bill"}, {"case_status"}) and opening.why != "decided"
    return not (is_reading or is_request or cues.without_denial(heard.text) is not None)


def _is_application(case: Case) -> bool:
    return case.kind == "move_in" and case.card_id is None


def _names_the_bill(heard: Heard) -> bool:
    return bool(command_finder().commands_in(heard.text) & {"bill", "penalty"})


def _topics(heard: Heard) -> set[str]:
    topics = set(heard.topics) - {"emergency", *IDLE_TOPICS} if heard.has_prose else set()
    # "No, not in the village" sounds like a power cut to the classifier.
    return topics if {"power", "dark", "cutoff"} & _concepts(heard) else topics - {"outage"}


def _concepts(heard: Heard) -> set[str]:
    return {concept for _, concept in concepts_in(spelling(heard.text))}


def _ask_which(turn: Turn, cases: Sequence[Case], other: str | None) -> None:
    choices = [Choice(case_label(case), case.number) for case in cases[: CASES_OFFERED - 1]]
    if len(cases) == 1:
        choices = [Choice(Text("talk.add_to_case", number=cases[0].number), cases[0].number)]
    if other:
        choices.append(Choice(all_topics().answers[other].label, other))
    words = excerpt(turn.text, _QUOTED_CHARACTERS)
    question = Text("live.answer.which", words=words) if words else Text("case.chat.which_case")
    turn.ask(take_case, question, *choices, data={"text": turn.text, "photos": turn.photos})


@topic.step(photos=True)
async def take_case(turn: Turn) -> None:
    text = f"{turn.data['text']}\n{turn.text}".strip()
    turn.text, turn.photos = text, (*map(ReceivedPhoto.restored, turn.data["photos"]), *turn.photos)
    if turn.choice is None:
        await take_files(turn)
    elif turn.choice.isdigit():
        await _answer(turn, turn.choice)
    else:
        await run_answer(turn, turn.choice, text)


async def _answer(turn: Turn, number: str) -> None:
    """Adds the message. One that could be the monthly reading too is not left to be only evidence."""
    case, figures = await own_case(turn, number), command_finder().find(turn.text).arguments
    if _is_application(case):
        await reply_to_application(turn, case)
        return
    written = parse_reading(figures)
    await add_words(turn, case)
    is_figures = written.has_numbers and written.only_a_reading and len(turn.text) > 2
    is_labelled = {"day", "night"} <= set(written.pieces) and not cues.doubts_figures(turn.text)
    is_reading = is_figures or is_labelled or any(photo.reading for photo in turn.photos)
    if is_reading and case.card and not turn.asking:
        data = {"text": figures if is_figures or is_labelled else "", "photos": turn.photos}
        turn.ask(take_reading_too, Text("live.answer.reading_too"), yes_or_no(), data=data)


@topic.step(passing=True)
async def take_reading_too(turn: Turn) -> None:
    if turn.choice == "yes":
        turn.photos = tuple(map(ReceivedPhoto.restored, turn.data["photos"]))
        await run_command(turn, "read", turn.data["text"])
    else:
        turn.say(Text("live.answer.only_in_case"))
