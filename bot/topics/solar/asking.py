"""What the solar dialogs have in common."""

from collections.abc import Sequence
from dataclasses import replace

from bot.messages import Choice
from bot.parsing.commands import answer_in
from bot.registry import Handler
from bot.turn import Turn
from core.services.solar.applying import NamedPoint
from locales import Text


def ask_for_code(turn: Turn, step: Handler, question: Text, **data: object) -> None:
    whole = Text("solar.chat.with_code", question=question, ending=(turn.account.phone or "")[-2:])
    turn.ask(step, whole, data=data)


def passed_over(turn: Turn) -> bool:
    return turn.choice is not None or answer_in(turn.text) in ("no", "skip", "done")


def with_own_marked(turn: Turn, points: Sequence[NamedPoint]) -> list[NamedPoint]:
    own = {account.card for account in turn.person.accounts}
    return [replace(point, own=point.card in own) for point in points if point.card != turn.account.card]


def choice(value: str) -> Choice:
    return Choice(Text(f"solar.choice.{value}"), value)


def button(turn: Turn, command: str) -> Choice:
    return turn.button(Text(f"solar.button.{command.replace(' ', '_')}"), command)
