"""Why something asked of Luys was not done, in words that every way in can show."""

from locales import Text


class Refusal(Exception):
    """Raised when the input is wrong. `field` names the argument at fault, where one is."""

    def __init__(self, text: Text, *, field: str | None = None) -> None:
        super().__init__(text.key)
        self.text = text
        self.field = field

    def __str__(self) -> str:
        return self.text.render("en")


class NotFound(Refusal):
    """Raised when there is no such thing, or the one who asks may not know of it."""


class Conflict(Refusal):
    """Raised when the input is sound, but the present state does not allow it."""


class Forbidden(Refusal):
    """Raised when the actor's role does not allow the act."""


class OverLimit(Refusal):
    """Raised when something is too much or too often."""
