"""What the workers need from a network."""

from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import Literal

from core.storage.outbox import Outgoing

Why = Literal["slow_down", "unreachable", "deferred", "blocked", "rejected"]


class NotSent(Exception):
    def __init__(self, why: Why, *, retry_after: float = 0.0, only_its_chat: bool = False) -> None:
        super().__init__(why)
        self.why = why
        self.retry_after = retry_after
        self.only_its_chat = only_its_chat


class NotDownloaded(Exception):
    def __init__(self, why: Literal["too_large", "download_failed"]) -> None:
        super().__init__(why)
        self.why = why


@dataclass(frozen=True, slots=True)
class Queued:
    """The gateway has taken a message that it cannot pass on now."""

    more: bool  # pieces follow


class Sender(ABC):
    @abstractmethod
    async def send(self, message: Outgoing) -> bool | Queued | None:
        """Sends a message, or raises NotSent.

        Of a long one it sends piece `message.piece`, and returns True if more follow.
        """

    def cost(self, message: Outgoing) -> int:
        """Returns how much of the send rate the message takes."""
        return 1


# Fetches a received file by the network's id for it, or raises NotDownloaded.
Download = Callable[[str], Awaitable[bytes]]
