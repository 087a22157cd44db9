"""Photos that customers send. There is no photo store yet, so each is refused and nothing is kept."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from core.refusals import Refusal
from core.runtime import Runtime
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Text


@dataclass(frozen=True, slots=True)
class ReceivedPhoto:
    digest: str
    reading: int | None
    confident: bool
    zone: str | None
    advice: str | None

    @classmethod
    def restored(cls, stored: Mapping[str, Any]) -> "ReceivedPhoto":
        return cls(**stored)


async def receive_photos(
    runtime: Runtime, *, contents: Sequence[bytes], account: Account | None, read: bool
) -> tuple[list[ReceivedPhoto], list[Refusal]]:
    return [], [Refusal(Text("reading.photos_not_taken")) for _ in contents]


async def keep_photo(tx: Transaction, *, account: Account, photo: ReceivedPhoto) -> int:
    raise Refusal(Text("reading.photos_not_taken"))
