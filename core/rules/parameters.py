"""The numbers of the law, each with its date and source. They live in parameters.toml."""

import tomllib
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache
from importlib.resources import files
from typing import Any


@dataclass(frozen=True, slots=True)
class Parameter:
    starts: date
    value: Decimal
    source: str


def read_data(filename: str) -> dict[str, Any]:
    return tomllib.loads(files("core.rules").joinpath(filename).read_text("utf-8"), parse_float=Decimal)


@cache
def parameters() -> dict[str, list[Parameter]]:
    """Returns every parameter's dated values by `section.name`, oldest first."""
    return {
        f"{section}.{name}": [
            Parameter(row["from"], Decimal(row["value"]), row["source"])
            for row in sorted(rows, key=lambda row: row["from"])
        ]
        for section, names in read_data("parameters.toml").items()
        for name, rows in names.items()
    }


def parameter(name: str, on: date | None) -> Decimal:
    """Returns a parameter's value in force on that day, or the newest.

    The oldest also stands for the days before it.
    """
    history = parameters()[name]
    return next((each for each in reversed(history) if each.starts <= (on or date.max)), history[0]).value


def whole_parameter(name: str, on: date | None) -> int:
    return int(parameter(name, on))
