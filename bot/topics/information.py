"""Telling what only the utility knows, its own texts and phones, or else offering a person."""

from bot.messages import Choice
from bot.turn import Turn, command_button
from core.services.policies.policy import BilingualText
from core.services.policies.values import policy_text
from locales import Text


async def utility_text(turn: Turn, text: BilingualText, heading: str) -> Text | None:
    """Returns the utility's text, if it is set, under the heading `answer.heading.HEADING`."""
    words = await policy_text(turn.tx, text, turn.language)
    return Text(f"answer.heading.{heading}", text=words) if words else None


def ask_a_person(turn: Turn, about: Text) -> Text:
    """Says that only staff can tell `about`, and how this person can reach them."""
    phone = turn.tx.settings.support_phone
    if turn.sms and not turn.person.accounts:
        return (
            Text("answer.ask_by_phone", about=about, phone=phone)
            if phone
            else Text("answer.ask_us", about=about)
        )
    if phone:
        return Text("answer.ask_operator_or_by_phone", about=about, phone=phone)
    return Text("answer.ask_operator", about=about)


def person_button() -> Choice:
    return command_button(Text("answer.operator.menu"), "operator")


def support_phone(turn: Turn) -> Text | None:
    phone = turn.tx.settings.support_phone
    return Text("answer.support_phone", phone=phone) if phone else None


def emergency_phone(turn: Turn) -> Text | None:
    phone = turn.tx.settings.emergency_phone
    return Text("answer.emergency_phone", phone=phone) if phone else None
