"""Danger to life or of fire: the safety advice, and the alert for staff."""

from datetime import timedelta

from bot.messages import Reply
from bot.parsing.spelling import tokens
from bot.registry import Topic
from bot.turn import Turn, verbatim
from core.services.identity.dangers import report_danger
from core.services.identity.people import Person
from core.storage.allowances import Allowance
from core.storage.transaction import Transaction
from locales import Text

topic = Topic()

ADVICE_TO_A_NUMBER = Allowance("danger_advice", 3, timedelta(days=1))
ADVICE_TO_ALL_NUMBERS = Allowance("danger_all_advice", 5000, timedelta(days=1))
_PLAIN_ENGLISH = {"the", "is", "are", "there", "my", "our", "on", "of", "and", "wire", "fire", "meter"}


@topic.answer("emergency", label=Text("danger.label"), needs_card=False)
async def answer_danger(turn: Turn) -> None:
    await report_danger(turn.tx, person=turn.person, words=turn.text, sure=True)
    turn.replies += await advice_for(turn.tx, turn.person, turn.text)


async def advice_for(tx: Transaction, person: Person, words: str) -> list[Reply]:
    """Returns the safety advice as a message of its own, or nothing once its SMS allowance is spent."""
    counted_apart = False
    if person.channel == "sms":
        if not await ADVICE_TO_A_NUMBER.take(tx, person.address):
            return []
        # Once forged numbers have used up the total, the ordinary allowances still carry the advice.
        counted_apart = await ADVICE_TO_ALL_NUMBERS.take(tx, "")
    advice = Text("danger.advice", call=_whom_to_call(tx))
    return [Reply(_as_they_read(advice, person, words), counted_apart=counted_apart)]


def safety_line(tx: Transaction, person: Person, words: str) -> Text:
    """Returns the line that goes before another answer when there may be danger."""
    return _as_they_read(Text("danger.if_so", call=_whom_to_call(tx)), person, words)


def ask_where(turn: Turn) -> None:
    """Asks someone with no card for the place. In Telegram staff have not even a number to call."""
    turn.ask(take_place, Text("danger.where"))


@topic.step("free_text", passing=True, locations=True)
async def take_place(turn: Turn) -> None:
    await report_danger(turn.tx, person=turn.person, words=turn.text, sure=True)
    turn.say(Text("danger.passed_on"))


def _whom_to_call(tx: Transaction) -> Text:
    rescue, ours = tx.settings.rescue_phone, tx.settings.emergency_phone
    return Text("danger.call_both", rescue=rescue, ours=ours) if ours else Text("danger.call", rescue=rescue)


def _as_they_read(text: Text, person: Person, words: str) -> Text:
    """Puts the text in English for a stranger who wrote in English: this is no time to choose a language."""
    is_english = _PLAIN_ENGLISH.intersection(word[0].casefold() for word in tokens(words))
    if is_english and not (person.language or person.accounts):
        return verbatim(text.render("en", sms=person.channel == "sms"))
    return text
