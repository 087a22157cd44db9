"""One step of a calculation: what was done, under which provision, with which numbers."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from core.rules.months import Month

Value = Decimal | int | str | date | Month | None

_SHAPES: tuple[tuple[re.Pattern[str], Callable[[str], Value]], ...] = (
    (re.compile(r"-?[0-9]+(\.[0-9]+)?"), Decimal),
    (re.compile(r"[0-9]{4}-[0-9]{2}"), lambda text: Month(int(text[:4]), int(text[5:]))),
    (re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}"), date.fromisoformat),
)


@dataclass(frozen=True, slots=True)
class Step:
    """One step of a calculation, with its values and its provision.

    `provision` is one of Decision 517-N ("88.21", "94(1)"), one of the public contract ("contract 21"), or
    None where no provision speaks. Bills store steps, so a name and its values never change meaning.
    """

    name: str
    provision: str | None
    values: Mapping[str, Value]

    def to_json(self) -> dict[str, Any]:
        values = {name: _written(value) for name, value in self.values.items()}
        return {"name": self.name, "provision": self.provision, "values": values}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Step":
        values = {name: _read(value) for name, value in stored["values"].items()}
        return cls(stored["name"], stored["provision"], values)


def step(name: str, provision: str | None, /, **values: Value) -> Step:
    return Step(name, provision, values)


def _written(value: Value) -> Any:
    match value:
        case Decimal():
            return f"{value:f}"
        case date() | Month():
            return str(value)
        case str() if any(shape.fullmatch(value) for shape, _ in _SHAPES):
            # A serial such as 0042 must not come back as a number.
            return {"text": value}
    return value


def _read(stored: Any) -> Any:
    if isinstance(stored, dict):
        return stored["text"]
    if isinstance(stored, str):
        return next((parse(stored) for shape, parse in _SHAPES if shape.fullmatch(stored)), stored)
    return stored
