"""Declaring a policy, and the kinds of value that one can have."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Generic, Literal, TypeVar

from core.refusals import Refusal
from core.services.validation import MAX_AMOUNT, check_number, checked_text
from locales import LANGUAGES, Language, Text

Value = TypeVar("Value")
Default = TypeVar("Default")
Control = Literal["number", "switch", "text"]

_NUMBER = re.compile(r"[0-9]{1,13}(\.[0-9]{1,6})?")


@dataclass(frozen=True)
class Policy(Generic[Value]):
    """A choice of the operator's. `parse` reads it as it is typed and stored, or refuses it."""

    name: str
    label: Text
    hint: Text | None
    control: Control
    parse: Callable[[str], Value]
    default: Value


def amount(name: str, label: Text, default: Default, hint: Text | None = None) -> Policy[Decimal | Default]:
    """Declares a sum in drams."""

    def parse(written: str) -> Decimal:
        if not _NUMBER.fullmatch(written):
            raise Refusal(Text("policy.not_an_amount"), field="value")
        check_number(Decimal(written), "value", places=2, limit=MAX_AMOUNT)
        return Decimal(written)

    return Policy(name, label, hint, "number", parse, default)


def whole_number(
    name: str, label: Text, default: Default, hint: Text | None = None, *, least: int = 0, most: int
) -> Policy[int | Default]:
    """Declares a count, such as of days."""

    def parse(written: str) -> int:
        if not re.fullmatch("[0-9]{1,13}", written) or not least <= int(written) <= most:
            raise Refusal(Text("policy.not_a_whole_number", least=least, most=most), field="value")
        return int(written)

    return Policy(name, label, hint, "number", parse, default)


def switch(name: str, label: Text, default: bool, hint: Text | None = None) -> Policy[bool]:
    """Declares something that is `on` or `off`."""

    def parse(written: str) -> bool:
        if written not in ("on", "off"):
            raise Refusal(Text("books.not_one_of", choices="on, off"), field="value")
        return written == "on"

    return Policy(name, label, hint, "switch", parse, default)


def day(name: str, label: Text, hint: Text | None = None) -> Policy[date | None]:
    """Declares a date, which is not set at first."""

    def parse(written: str) -> date:
        try:
            return date.fromisoformat(written)
        except ValueError:
            raise Refusal(Text("policy.not_a_day"), field="value") from None

    return Policy(name, label, hint, "text", parse, None)


def text(name: str, label: Text, hint: Text | None = None, *, longest: int = 1000) -> Policy[str | None]:
    """Declares a text that only the utility can supply, so there is none at first."""
    return Policy(
        name, label, hint, "text", lambda written: checked_text(written, "value", limit=longest), None
    )


@dataclass(frozen=True)
class BilingualText:
    """A text for customers, as one policy for each language."""

    by_language: dict[Language, Policy[str | None]]


def bilingual_text(name: str, label: Text, hint: Text | None = None) -> BilingualText:
    """Declares the texts `name.hy` and `name.en`."""
    return BilingualText(
        {
            language: text(f"{name}.{language}", Text(f"policy.in_language.{language}", label=label), hint)
            for language in LANGUAGES
        }
    )
