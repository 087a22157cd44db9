"""The pieces that documents are made of. `templates/page.typ` draws them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from core.refusals import Refusal
from core.rules.months import Month
from core.storage.accounts import Account
from locales import Text

Cell = Text | str
Fact = tuple[Text, Cell]

BLANK = "–"


@dataclass(frozen=True, slots=True)
class Table:
    """A table in a document.

    The first `words` columns are set to the left, and the figures after them to the right.
    """

    head: Sequence[Cell]
    rows: Sequence[Sequence[Cell]]
    total: Sequence[Cell] | None = None
    words: int = 1


@dataclass(frozen=True, slots=True)
class Part:
    title: Text
    facts: Sequence[Fact] = ()
    table: Table | None = None
    lines: Sequence[Cell] = ()
    note: Text | None = None  # in small print


def holder_facts(account: Account) -> list[Fact]:
    return [
        (Text("document.customer"), account.name),
        (Text("document.address"), account.address or BLANK),
        (Text("document.card_number"), account.card),
    ]


def amount(value: Decimal | None) -> Cell:
    """Writes drams without the sign of the currency, for a column that names it."""
    return BLANK if value is None else Text("document.cell.amount", value=value)


def money(value: Decimal | None) -> Cell:
    return BLANK if value is None else Text("document.cell.money", value=value)


def number(value: Decimal | int | None) -> Cell:
    return BLANK if value is None else Text("document.cell.number", value=value)


def reading(value: Decimal | None) -> Cell:
    return BLANK if value is None else Text("document.cell.reading", value=value)


def day(value: date | None) -> Cell:
    return BLANK if value is None else Text("document.cell.day", value=value)


def month(value: Month | None) -> Cell:
    return BLANK if value is None else Text("document.cell.month", value=value)


def month_named(subject: str) -> Month | None:
    """Parses an attachment's subject as a month, or None if it is empty."""
    try:
        return Month.parse(subject) if subject else None
    except ValueError:
        raise Refusal(Text("common.bad_month", value=subject[:20]), field="subject") from None
