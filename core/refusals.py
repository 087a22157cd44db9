"""Why something asked of Luys was not done, in words that every way in can show."""

from locales import Text


class Refusal(Exception):
    """The input is wrong. `field` names the argument at fault, where one is."""

    def __init__(self, text: Text, *, field: str | None = None) -> None:
        super().__init__(text.key)
        self.text = text
        self.field = field

    def __str__(self) -> str:
        return self.text.render("en")


class NotFound(Refusal):
    """There is no such thing, or the one who asks may not know of it."""


class Conflict(Refusal):
    """The input is sound, but the present state does not allow it."""


class Forbidden(Refusal):
    """The actor's role does not allow it."""


class OverLimit(Refusal):
    """Too much or too often."""
