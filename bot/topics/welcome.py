"""Greeting, language, and reminders off and on."""

from dataclasses import replace

from bot.parsing.spelling import skeleton, tokens
from bot.parsing.wishes import wants_no_change
from bot.registry import Topic
from bot.topics.linking import invite
from bot.topics.menu import offer_menu
from bot.turn import Turn, command_button, yes_or_no
from core.services.identity.people import is_stopped_elsewhere, resume_reminders_by_sms
from locales import Language, Text

topic = Topic()

# How the names begin. The short ones, EN and HY, mean other things in a sentence.
_LANGUAGE_NAMES: dict[Language, tuple[str, ...]] = {
    "en": tuple(map(skeleton, ("english", "անգլերեն", "английск"))),
    "hy": tuple(map(skeleton, ("armenian", "հայերեն", "армянск"))),
}


@topic.command("hello", needs_card=False)
async def greet(turn: Turn) -> None:
    greeting = Text("chat.welcome", utility=turn.tx.settings.utility_name)
    if turn.person.accounts:
        offer_menu(turn, Text("chat.welcome_back", greeting=greeting))
    else:
        other = "en" if turn.language == "hy" else "hy"
        turn.say(greeting, command_button(Text(f"chat.language.{other}"), other))
        invite(turn, Text("people.link_first"))


@topic.command("start", needs_card=False)
async def start(turn: Turn) -> None:
    were_off = turn.person.reminders_off
    turn.person = replace(turn.person, reminders_off=False)
    if turn.sms:
        still_off = await is_stopped_elsewhere(turn.tx, turn.person)
        turn.say(Text("chat.reminders_off_in_telegram" if still_off else "chat.reminders_on"))
        return
    if await resume_reminders_by_sms(turn.tx, person_id=turn.person.id):
        turn.say(Text("chat.reminders_on_by_sms_too"))
    elif were_off:
        turn.say(Text("chat.reminders_on"))
    await greet(turn)


@topic.command("stop", needs_card=False, help=Text("chat.stop.help"), order=90)
async def stop_reminders(turn: Turn) -> None:
    turn.person = replace(turn.person, reminders_off=True)
    turn.say(Text("chat.reminders_off"), command_button(Text("chat.turn_reminders_on"), "start"))


@topic.answer("stop", label=Text("talk.label.stop"), needs_card=False)
async def answer_stop(turn: Turn) -> None:
    if not turn.person.accounts:
        invite(turn, Text("people.link_first"))
    elif turn.person.reminders_off:
        turn.say(Text("chat.reminders_off"), command_button(Text("chat.turn_reminders_on"), "start"))
    elif wants_no_change(turn.text):
        turn.say(Text("chat.reminders_on"))
    else:
        turn.ask(confirm_stopping, Text("talk.stop_sure"), yes_or_no())


@topic.step()
async def confirm_stopping(turn: Turn) -> None:
    if turn.choice == "yes":
        await stop_reminders(turn)
    else:
        turn.say(Text("chat.reminders_on"))


def language_named(sentence: str) -> Language | None:
    """Returns the language that a sentence names last: "no Armenian, English please"."""
    named = (
        language
        for word in reversed(tokens(sentence))
        for language, names in _LANGUAGE_NAMES.items()
        if skeleton(word[0]).startswith(names)
    )
    return next(named, None)


def offer_language(turn: Turn, language: Language) -> None:
    """Asks in both languages, with each named in itself, since the present one may be of no use to them."""
    other = "hy" if language == "en" else "en"
    choices = [command_button(Text(f"chat.language.{code}"), code) for code in (language, other)]
    turn.ask(confirm_language, Text("talk.which_language"), choices)


@topic.step(passing=True)
async def confirm_language(turn: Turn) -> None:
    """Holds the question open. Every choice is a command."""
    await offer_languages(turn)


@topic.command(
    "language", needs_card=False, menu=Text("chat.language.menu"), help=Text("chat.language.help"), order=80
)
async def offer_languages(turn: Turn) -> None:
    turn.say(
        Text("chat.which_language"),
        [command_button(Text(f"chat.language.{code}"), code) for code in ("hy", "en")],
    )


@topic.command("hy", needs_card=False)
async def speak_armenian(turn: Turn) -> None:
    _speak(turn, "hy")


@topic.command("en", needs_card=False)
async def speak_english(turn: Turn) -> None:
    _speak(turn, "en")


def _speak(turn: Turn, language: Language) -> None:
    turn.person = replace(turn.person, language=language)
    if turn.person.accounts:
        offer_menu(turn, Text("chat.language_set"))
    else:
        invite(turn, Text("chat.welcome", utility=turn.tx.settings.utility_name))
