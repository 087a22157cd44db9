"""The question that a person has yet to answer, as it is kept between turns."""

from dataclasses import asdict, dataclass
from datetime import datetime, timedelta
from typing import Any, Literal

COMMAND_BUTTON = "cmd:"
WAY_OUT = COMMAND_BUTTON + "cancel"
DIALOG_LIFETIME = timedelta(hours=1)
TIMES = "_times"  # the key in a dialog's data for `Dialog.time_of`

# What becomes of a question when the customer writes of something else.
# question: it is put again. offer: it came of a guess, and is put again once. passing: it is dropped.
Kind = Literal["question", "offer", "passing"]


@dataclass(frozen=True)
class Dialog:
    step: str
    account_id: int | None
    data: dict[str, Any]
    # As they were shown, so that the question can be put again.
    question: str
    labels: list[str]
    values: list[str]
    # Marks this question's buttons; a button with another mark is stale.
    mark: str
    expires_at: datetime
    kind: Kind = "question"
    # The stored question that this one interrupted, to be put again when this dialog ends.
    suspended: dict[str, Any] | None = None

    @property
    def waiting(self) -> "Dialog | None":
        return Dialog.restored(self.suspended) if self.suspended else None

    def time_of(self, event: Literal["asked", "sent", "forwarded"]) -> datetime | None:
        """Returns when this was asked, when the message that led to it was sent, or when its original was."""
        written = self.data.get(TIMES, {}).get(event)
        return datetime.fromisoformat(written) if written else None

    def stored(self) -> dict[str, Any]:
        return {**asdict(self), "expires_at": self.expires_at.isoformat()}

    @classmethod
    def restored(cls, stored: dict[str, Any]) -> "Dialog":
        return cls(**{**stored, "expires_at": datetime.fromisoformat(stored["expires_at"])})

    def button(self, position: int) -> str:
        return f"{self.mark}:{position}"

    def chosen(self, button: str) -> str | None:
        """Returns the value behind a button of this question.

        The one after the last answer is the way out.
        """
        values = [*self.values, WAY_OUT]
        return next((value for position, value in enumerate(values) if self.button(position) == button), None)
