"""A calculation's form, made from the JSON schema of its input, and the input read back from that form."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache
from itertools import count, takewhile
from typing import Any, Literal

from api.console.fields import Fields
from core.formats.steps import as_refusal
from core.rules.errors import RuleError
from core.rules.steps import Step
from core.services.calc.fields import DAY_FORM, MONTH_FORM
from core.services.calc.kinds import find_calculation
from locales import Language, Text
from locales.catalogues import catalogue
from locales.formats import FORMATS

# A `tick` is false unless ticked, and a `truth` is yes, no or left to the rule.
# A `list` is one value a line, `pairs` a key and a value a line, and `rows` a `group` that repeats.
Shape = Literal[
    "text", "number", "date", "month", "choice", "truth", "tick", "list", "pairs", "group", "rows"
]

_PATTERNS: dict[str, Shape] = {f"^{DAY_FORM}$": "date", f"^{MONTH_FORM}$": "month"}
_TRUTHS = {"yes": True, "true": True, "այո": True, "no": False, "false": False, "ոչ": False}
_SPARE_ROWS = 2


@dataclass(frozen=True)
class Entry:
    """One field of a form. `parts` are a group's or a row's fields, or a list's or pairs' value."""

    name: str
    shape: Shape
    required: bool
    label: Text | str
    hint: Text | str = ""
    choices: list[tuple[str, Text | str]] = field(default_factory=list)
    parts: list["Entry"] = field(default_factory=list)


def title_of(kind: str) -> Text | str:
    return _wording(f"calc.kind.{kind}") or kind.replace("-", " ").capitalize()


def about(kind: str) -> Text | str:
    return _wording(f"calc.about.{kind}")


@cache
def entries_of(kind: str) -> list[Entry]:
    schema = find_calculation(kind).model.model_json_schema()
    return _entries(kind, schema, schema.get("$defs", {}))


def is_filled(form: Fields, path: str) -> bool:
    return any(value for name, value in form.typed.items() if name.startswith(f"{path}."))


def rows_to_draw(form: Fields, path: str) -> int:
    return len(_filled_rows(form, path)) + _SPARE_ROWS


def without_gaps(entries: list[Entry], form: Fields) -> Fields:
    """Returns the form with its rows moved up over empty ones, so that a refusal names the row as drawn."""
    typed = dict(form.typed.items())
    for path in (entry.name for entry in entries if entry.shape == "rows"):
        places = {f"{path}.{old}.": f"{path}.{new}." for new, old in enumerate(_filled_rows(form, path))}
        rows = {name: typed.pop(name) for name in list(typed) if name.startswith(f"{path}.")}
        for old, new in places.items():
            typed |= {
                new + name.removeprefix(old): value for name, value in rows.items() if name.startswith(old)
            }
    return Fields(typed.items())


def read_input(entries: list[Entry], form: Fields, language: Language, prefix: str = "") -> dict[str, Any]:
    """Returns what was typed as a calculation's input. Empty fields are left out."""
    data: dict[str, Any] = {}
    for entry in entries:
        path = prefix + entry.name
        if (value := _read(entry, form, language, path)) or value is False:
            data[entry.name] = value
    return data


def figures_of(
    kind: str, result: Mapping[str, Any], language: Language
) -> Iterator[tuple[Text | str, Text | str]]:
    """Yields a result's single values with their labels. Its lists are told by its steps."""
    for name, value in result.items():
        label = _wording(f"calc.result.{name}") or _label(kind, name)
        if isinstance(value, dict):
            for part, shown in figures_of(kind, value, language):
                yield Text("calc.part", whole=label, part=part), shown
        elif not (value is None or isinstance(value, list) or name == "explanation"):
            yield label, _shown(name, value, language)


def _shown(name: str, value: Any, language: Language) -> Text | str:
    if isinstance(value, bool):
        return Text("calc.yes" if value else "calc.no")
    read = Step.from_json({"name": "", "provision": None, "values": {name: value}}).values[name]
    if name == "method" or isinstance(read, str):
        return _choice(str(value))
    if isinstance(read, Decimal):
        return FORMATS["amount" if read.as_tuple().exponent == -2 else "number"](read, language)
    return FORMATS["number" if isinstance(read, int) else "date" if hasattr(read, "day") else "month"](
        read, language
    )


def _read(entry: Entry, form: Fields, language: Language, path: str) -> Any:
    if entry.shape == "group":
        return read_input(entry.parts, form, language, f"{path}.")
    if entry.shape == "rows":
        return [read_input(entry.parts, form, language, f"{path}.{row}.") for row in _filled_rows(form, path)]
    lines = [line.strip() for line in form.text(path).replace(";", "\n").splitlines() if line.strip()]
    if entry.shape == "list":
        return [_value(entry.parts[0], line, language) for line in lines]
    if entry.shape != "pairs":
        return _value(entry, form.text(path), language)
    pairs = {}
    for key, *value in map(str.split, lines):
        if key in pairs:
            raise as_refusal(RuleError("repeated_field", f"{path}.{key}"))
        pairs[key] = _value(entry.parts[0], " ".join(value), language)
    return pairs


def _value(entry: Entry, text: str, language: Language) -> str | bool:
    if entry.shape in ("tick", "truth"):
        return _TRUTHS.get(text.lower(), text)
    # Only in Armenian is a comma sure to be the decimal sign.
    return text.replace(",", ".") if entry.shape == "number" and language == "hy" else text


def _filled_rows(form: Fields, path: str) -> list[int]:
    sent = {name: value for name, value in form.typed.items() if name.startswith(f"{path}.")}
    rows = ([value for name, value in sent.items() if name.startswith(f"{path}.{row}.")] for row in count())
    return [row for row, values in enumerate(takewhile(bool, rows)) if any(map(str.strip, values))]


def _entries(kind: str, schema: Mapping[str, Any], defined: Mapping[str, Any]) -> list[Entry]:
    return [
        _entry(kind, name, part, defined, required=name in schema.get("required", ()))
        for name, part in schema["properties"].items()
    ]


def _entry(kind: str, name: str, schema: Any, defined: Mapping[str, Any], *, required: bool) -> Entry:
    is_off, is_number = schema.get("default") is False, False
    while "anyOf" in schema or "$ref" in schema:
        is_number |= {"type": "number"} in schema.get("anyOf", ())
        schema = schema["anyOf"][0] if "anyOf" in schema else defined[schema["$ref"].rpartition("/")[2]]
    choices: list[tuple[str, Text | str]] = [
        (str(each), _choice(str(each))) for each in schema.get("enum", ())
    ]
    shape: Shape = "number" if is_number else _PATTERNS.get(schema.get("pattern"), "text")
    parts = []
    if choices:
        shape = "choice"
    elif schema.get("type") == "boolean":
        shape, choices = "tick" if is_off else "truth", [("yes", Text("calc.yes")), ("no", Text("calc.no"))]
    elif "properties" in schema:
        shape, parts = "group", _entries(name, schema, defined)
    elif schema.get("type") == "array":
        item = _entry(kind, name, schema["items"], defined, required=True)
        shape, parts = ("rows", item.parts) if item.shape == "group" else ("list", [item])
    elif schema.get("type") == "object":
        values = next(iter(schema.get("patternProperties", {}).values()), None)
        shape = "pairs"
        parts = [
            _entry(kind, name, values or schema.get("additionalProperties") or {}, defined, required=True)
        ]
    hint = (
        _wording(f"calc.hint.{kind}.{name}")
        or _wording(f"calc.hint.{name}")
        or _wording(f"calc.shape.{shape}")
    )
    return Entry(name, shape, required, _label(kind, name), hint, choices, parts)


def _label(kind: str, name: str) -> Text | str:
    worded = _wording(f"calc.field.{kind}.{name}") or _wording(f"calc.field.{name}")
    return worded or name.replace("_", " ").capitalize()


def _choice(value: str) -> Text | str:
    keys = (f"calc.choice.{value}", f"step.group.{value}", f"case.kind.{value}")
    return next((worded for key in keys if (worded := _wording(key))), value)


def _wording(key: str) -> Text | str:
    return Text(key) if (key, None) in catalogue("en", key.partition(".")[0]) else ""
