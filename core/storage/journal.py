"""What a transaction has done with customers' money, kept in memory while it may need approval."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from core.rules.months import Month


@dataclass(frozen=True, slots=True)
class Posting:
    """An amount that goes on a card. As on a bill, what is in the customer's favour is negative."""

    account_id: int | None  # None for the money of someone who has no card
    kind: str
    amount: Decimal
    month: Month | None = None


@dataclass(frozen=True, slots=True)
class Call:
    """One approvable act as it was called, and what it posted."""

    kind: str
    arguments: Mapping[str, object]
    postings: tuple[Posting, ...]


@dataclass
class Journal:
    calls: list[Call] = field(default_factory=list)
    postings: list[Posting] | None = None  # of the act that is under way, if one is
    approving: int | None = None  # the approval that is being carried out
