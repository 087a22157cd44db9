"""An act's arguments as JSON, and back again by the types that its service declares."""

from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass
from datetime import date, datetime
from decimal import Decimal
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

from core.formats.json_values import plain
from core.rules.months import Month
from core.rules.steps import Step
from core.services.approvals.acts import act_of
from core.storage.accounts import Account, account_by_id
from core.storage.journal import Call
from core.storage.transaction import Transaction

_READERS: dict[object, Any] = {
    Decimal: Decimal,
    date: date.fromisoformat,
    datetime: datetime.fromisoformat,
    Month: Month.parse,
    Step: Step.from_json,
}


def stored_arguments(call: Call) -> dict[str, Any]:
    loaders = act_of(call.kind).loaders
    arguments: Mapping[str, Any] = call.arguments
    return {
        name: {"id": value.id} if value and (name in loaders or isinstance(value, Account)) else _write(value)
        for name, value in arguments.items()
    }


async def loaded_arguments(tx: Transaction, kind: str, stored: Mapping[str, Any]) -> dict[str, Any]:
    """Returns the arguments to call the act with. Records among them are read as they are now."""
    act = act_of(kind)
    hints, arguments = get_type_hints(act.service), {}
    for name, value in stored.items():
        hint = _without_none(hints[name])
        load = account_by_id if hint is Account else act.loaders.get(name)
        arguments[name] = await load(tx, value["id"]) if load and value else _read(hint, value)
    return arguments


def entered_values(stored: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Yields what was entered, under dotted names. It leaves out records, workings and what is empty."""
    for name, value in stored.items():
        if isinstance(value, dict):
            yield from entered_values(value, f"{prefix}{name}.")
        elif name not in ("id", "steps") and value not in (None, "", False, []):
            yield prefix + name, value


def _write(value: Any) -> Any:
    if isinstance(value, Step):
        return value.to_json()
    if isinstance(value, list | tuple) and not isinstance(value, Month):
        return [_write(each) for each in value]
    if is_dataclass(value) and not isinstance(value, Month):
        return {field.name: _write(getattr(value, field.name)) for field in fields(value)}
    return plain(value)


def _read(hint: Any, value: Any) -> Any:
    hint = _without_none(hint)
    if value is None:
        return None
    if hint in _READERS:
        return _READERS[hint](value)
    if isinstance(hint, type) and is_dataclass(hint):
        hints = get_type_hints(hint)
        return hint(**{name: _read(hints[name], each) for name, each in value.items()})
    if isinstance(value, dict):
        return {name: _read(get_args(hint)[1], each) for name, each in value.items()}
    if isinstance(value, list):
        return tuple(_read(get_args(hint)[0], each) for each in value)
    return value


def _without_none(hint: Any) -> Any:
    if get_origin(hint) in (Union, UnionType):
        return next(each for each in get_args(hint) if each is not NoneType)
    return hint
