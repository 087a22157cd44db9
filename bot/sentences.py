"""Answering a message in the customer's own words. Its topic is a guess, so it changes nothing by itself."""

from collections.abc import Awaitable, Callable, Sequence
from dataclasses import replace
from functools import partial

from bot.dialog import Dialog
from bot.hearing import IDLE_TOPICS, Heard
from bot.messages import Reply
from bot.parsing import cues
from bot.parsing.bill_delivery import delivery_asked
from bot.parsing.connection_cues import speaks_of_a_connection
from bot.parsing.disowning import disowns_card
from bot.parsing.duty_cues import names_sub_customers, request_made
from bot.parsing.equal_payments import asks_for_equal_payments
from bot.parsing.months import months_spoken_of
from bot.parsing.other_people import command_wished
from bot.parsing.readings import parse_reading
from bot.parsing.supplier_cues import asks_about_supplier
from bot.parsing.wishes import asks_why_billed
from bot.registry import command_finder
from bot.topics.cards import run_answer, run_command
from bot.topics.cases.finding import own_cases
from bot.topics.connections.following import own_connections
from bot.topics.sub_customers import is_host
from bot.topics.unplanned import note_sentence, offer_second_topic, offer_topics
from bot.topics.welcome import language_named, offer_language
from bot.turn import Turn
from bot.understanding import doubtful_topic
from core.refusals import Refusal
from core.services.connections.applying import open_applications
from core.services.identity.dangers import add_to_danger_report
from core.storage.savepoints import undone_if_refused
from locales import Text

Act = Callable[[], Awaitable[None]]

# Within a topic, these words name a closer answer. None of their commands changes anything unasked.
_CLOSER_ANSWERS = {
    "bill": ("pdf", "chart", "compare", "forecast", "penalty", "history"),
    "why": ("penalty", "compare"),
    "solar": ("surplus",),
}
# These are named by a whole wish, since "my share" and "tariff group" ask for neither. Values are arguments.
_WISHED_ANSWERS = {("bill", "share"): "", ("solar", "group"): "leave"}


def topics_asked(heard: Heard) -> list[str]:
    """Returns the topics that want an answer, leaving out danger, which has had its own."""
    return [name for name in heard.topics if name not in ("emergency", *IDLE_TOPICS)]


async def answer_sentence(turn: Turn, heard: Heard) -> None:
    """Answers each topic that the classifier is confident of, or else offers the likeliest."""
    text, turn.guessing = heard.text, True
    if disowns_card(text):
        await run_command(turn, "notmine")
        return
    if (rest := cues.without_denial(text)) is not None:
        await note_sentence(turn, text, "answered", "smalltalk")
        if topics := topics_asked(Heard(rest)):
            await answer_topics(turn, topics, rest)
        elif (
            cues.says_no_longer(text) and turn.person.held and await own_cases(turn, only_open=True, limit=1)
        ):
            await run_command(turn, "withdraw")
        else:
            turn.say(Text("talk.nothing_filed"))
        return
    topics = topics_asked(heard)
    if await _follows_a_danger(turn, heard) and not topics:
        turn.say(Text("danger.passed_on"))
        return
    request = request_made(text) if turn.person.held else None
    # Anybody may speak of "our transformer", and mean the one in the street.
    if request and (request != "subcustomers" or names_sub_customers(text) or await is_host(turn)):
        await note_sentence(turn, text, "answered", "other", heard.understanding.choices)
        await run_command(turn, request, text)
        return
    # The classifier has no topic for equal payments, and takes them for paying off a debt.
    if asks_for_equal_payments(text):
        await note_sentence(turn, text, "answered", "pay", heard.understanding.choices)
        await run_command(turn, "equal", text)
        return
    if asks_about_supplier(text) and not {"outage", "voltage", "claim"}.intersection(topics):
        await note_sentence(turn, text, "answered", "tariff", heard.understanding.choices)
        await run_command(turn, "supplier")
        return
    if await _asks_after_a_connection(turn, text, topics):
        await note_sentence(turn, text, "answered", "case_status", heard.understanding.choices)
        await run_command(turn, "status")
        return
    # The classifier has no topic for how bills are sent, and takes it for one of these.
    if (
        set(topics) <= {"bill", "stop"}
        and "pay" not in command_finder().commands_in(text)
        and (way := delivery_asked(text))
    ):
        await note_sentence(turn, text, "answered", "bill", heard.understanding.choices)
        await run_command(turn, way, text)
        return
    if {"day", "night"} <= set(parse_reading(text).pieces) and _may_hold_a_reading(text, topics):
        topics.append("reading")
    if language := language_named(text) if set(topics) <= {"human"} else None:
        offer_language(turn, language)
    elif topics := topics or [name for name in heard.topics if name in IDLE_TOPICS]:
        await note_sentence(turn, text, "answered", topics[0], heard.understanding.choices)
        topics = _with_the_bill_explained(turn, topics, text)
        await answer_topics(turn, topics, text)
        second = doubtful_topic(text) if len(topics) == 1 and turn.person.held else None
        if second and second not in (*topics, "emergency") and not (turn.asking or turn.suspended):
            offer_second_topic(turn, text, second)
    else:
        await offer_topics(turn, text, heard.understanding.choices)


async def answer_topics(turn: Turn, topics: Sequence[str], text: str) -> None:
    await answer_each(turn, [partial(_answer, turn, name, text) for name in topics])


async def answer_each(turn: Turn, acts: Sequence[Act]) -> None:
    """Gives several answers in one turn. A refusal stops only its own answer.

    An answer that ends in a question goes last. Of two questions, the first waits for the second.
    """
    said, turn.replies = turn.replies, []
    questions: list[tuple[Dialog, list[Reply]]] = []
    for act in acts:
        try:
            async with undone_if_refused(turn.tx):
                await act()
        except Refusal as refusal:
            turn.replies, turn.asking = [Reply(refusal.text)], None
        if turn.asking:
            questions.append((turn.asking, turn.replies))
        else:
            said += turn.replies
        turn.replies, turn.asking = [], None
    for dialog, replies in questions[:-1]:
        said += [*replies[:-1], replace(replies[-1], choices=())]
        turn.suspended = turn.suspended or dialog
    if questions:
        turn.asking, replies = questions[-1]
        said += replies
    turn.replies = said


def _with_the_bill_explained(turn: Turn, topics: list[str], text: str) -> list[str]:
    """Adds `why` for a producer who asks why there is a bill. The surplus alone does not say."""
    producing = [account for account in turn.person.accounts if account.reversible]
    if not ("solar" in topics and producing and asks_why_billed(text)):
        return topics
    if not turn.card_named and turn.person.current_account not in producing:
        turn.switch_to(producing[0])
    return ["why", "solar"]


async def _asks_after_a_connection(turn: Turn, text: str, topics: Sequence[str]) -> bool:
    """Tells whether they ask about a connection that they await. The classifier cannot know of one."""
    mistaken = {"pay", "payment_missing", *(() if turn.person.accounts else ("disconnection", "outage"))}
    if not (mistaken.issuperset(topics) and speaks_of_a_connection(text)):
        return False
    if any(each.stage != "connected" for each in await own_connections(turn)):
        return True
    return not turn.person.accounts and bool(await open_applications(turn.tx, person_id=turn.person.id))


async def _follows_a_danger(turn: Turn, heard: Heard) -> bool:
    """Adds a stranger's words to their open report of danger. Staff have no other way to learn the place."""
    if turn.person.accounts or heard.topics == ("smalltalk",) or language_named(heard.text):
        return False
    return await add_to_danger_report(turn.tx, person=turn.person, words=heard.text)


async def _answer(turn: Turn, name: str, text: str) -> None:
    said = command_finder().commands_in(text)
    command = next((closer for closer in _CLOSER_ANSWERS.get(name, ()) if closer in said), None)
    if (wish := command_wished(text)) and (name, wish) in _WISHED_ANSWERS:
        await run_command(turn, wish, _WISHED_ANSWERS[name, wish])
    elif command == "pdf":
        await run_command(turn, command, "".join(map(str, months_spoken_of(text, today=turn.tx.today)[:1])))
    elif command:
        await run_command(turn, command, text)
    else:
        await run_answer(turn, name, text)


def _may_hold_a_reading(text: str, topics: Sequence[str]) -> bool:
    return parse_reading(text).has_numbers and not {"reading", "claim", "why", "tariff"}.intersection(topics)
