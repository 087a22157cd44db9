"""Taking a one-time code as the answer to a question."""

from collections.abc import Awaitable, Callable
from typing import TypeVar

from bot.turn import Turn
from core.services.identity.codes import CODE_DIGITS, digits_of
from locales import Text

Done = TypeVar("Done")


async def with_code(turn: Turn, act: Callable[[str], Awaitable[Done | None]]) -> Done | None:
    """Runs `act` with the one-time code that was typed.

    Returns what it gave, or None once the code has been asked for again.
    """
    if len(digits_of(turn.text)) != CODE_DIGITS:
        turn.ask_again(Text("people.not_a_code", digits=CODE_DIGITS))
        return None
    if not (done := await act(turn.text)):
        turn.ask_again(Text("people.wrong_code"))
    return done
