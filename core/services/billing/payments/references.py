"""Deciding whether a payment is new, or one that is known under its reference."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from core.refusals import Conflict
from core.services.policies.subjects.payments import REPEATING_SOURCES
from core.services.policies.values import policy_value
from core.storage.transaction import Transaction
from locales import Text

# A bank may report one payment by the day it was made, and again by the day it was settled.
SAME_PAYMENT_DAYS = 3


class Known(NamedTuple):
    """A payment as it is compared. `cards` has the ids of its accounts, or an unknown card as written."""

    source: str | None
    cards: Collection[int | str]
    day: date
    amount: Decimal
    stands: bool = True


@lru_cache(maxsize=1024)
def source_key(source: str | None) -> str:
    """Returns a source's name without its case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", source.casefold()) if source else ""


def sources_agree(one: str | None, other: str | None) -> bool:
    """Tells whether two sources may be the same. A payment without one may have come from any."""
    return not one or not other or source_key(one) == source_key(other)


def days_agree(one: date, other: date) -> bool:
    return abs((one - other).days) <= SAME_PAYMENT_DAYS


def unknown_card_key(card: str) -> str:
    return card.lstrip("0")  # A spreadsheet may drop the zeros between two imports.


@dataclass(frozen=True, slots=True)
class RepeatingSources:
    """The sources that the operator says use one reference for several payments."""

    names: frozenset[str]
    every: bool

    @classmethod
    async def load(cls, tx: Transaction) -> "RepeatingSources":
        written = await policy_value(tx, REPEATING_SOURCES)
        listed = [name.strip() for name in re.split("[,;\n]", written or "")]
        return cls(frozenset(filter(None, map(source_key, listed))), "*" in listed)

    def __contains__(self, source: str | None) -> bool:
        return self.every or source_key(source) in self.names


def find_same(new: Known, others: Sequence[Known]) -> int | None:
    """Returns the place among `others`, which share its reference, of the payment that `new` repeats."""
    same = [
        place for place, other in enumerate(others) if _alike(new, other) and days_agree(new.day, other.day)
    ]
    return min(same, key=lambda place: abs(new.day - others[place].day), default=None)


def clash(reference: str, new: Known, others: Sequence[Known], *, repeats: bool) -> Conflict | None:
    """Returns why a payment that repeats none of the others cannot share their reference, if it cannot."""
    for other in others:
        if not other.stands:
            continue
        if _alike(new, other):
            if not repeats:
                repeated = Text("payments.reference_repeated", reference=reference, day=other.day)
                return Conflict(repeated, field="reference")
        elif source_key(new.source) == source_key(other.source):
            # Even where references repeat, these look like one payment with its card or amount corrected.
            corrected = days_agree(new.day, other.day) if _share_a_card(new, other) else new.day == other.day
            if corrected or not repeats:
                return Conflict(Text("books.reference_reused", reference=reference), field="reference")
    return None


def _alike(new: Known, other: Known) -> bool:
    return (
        new.amount == other.amount and _share_a_card(new, other) and sources_agree(new.source, other.source)
    )


def _share_a_card(new: Known, other: Known) -> bool:
    return any(card in other.cards for card in new.cards)
