"""The JSON values that routes are made of."""

from collections.abc import AsyncIterator, Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Annotated, Any, Generic, TypeVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetPydanticSchema,
    PlainSerializer,
    SerializationInfo,
    Strict,
    StringConstraints,
    WithJsonSchema,
)
from pydantic_core import core_schema

from core.formats.json_values import plain
from core.rules.months import Month
from locales import Text

Item = TypeVar("Item", bound=BaseModel)
Record = TypeVar("Record")


class Given(BaseModel):
    """A request's body."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


class Shown(BaseModel):
    """An answer. It names its fields one by one, so that a change to a record cannot change the API.

    Build it with `model_validate(record)`. A field with a default is left out unless it was set.
    """

    model_config = ConfigDict(from_attributes=True, populate_by_name=True, defer_build=True)


def written_as(pattern: str, read: Callable[[str], Any], example: str) -> GetPydanticSchema:
    """Makes the schema of a value that arrives as a string of this form."""
    text = core_schema.custom_error_schema(
        core_schema.str_schema(pattern=pattern, strict=True),
        "form",
        custom_error_message="not like {example}",
        custom_error_context={"example": example},
    )
    return GetPydanticSchema(
        lambda *_: core_schema.no_info_after_validator_function(read, text),
        lambda *_: {"type": "string", "pattern": pattern, "examples": [example]},
    )


def _in_language(text: Text, writing: SerializationInfo) -> str:
    return text.render((writing.context or {})["language"])


def _switched(written: object) -> object:
    return written == "true" if written in ("true", "false") else written


_MONTH = r"2[01][0-9]{2}-(0[1-9]|1[0-2])"
GivenMonth = Annotated[Month, written_as(f"^{_MONTH}$", Month.parse, "2026-04")]
GivenDate = Annotated[
    date, written_as(f"^{_MONTH}-(0[1-9]|[12][0-9]|3[01])$", date.fromisoformat, "2026-05-01")
]
GivenMoney = Annotated[Decimal, written_as(r"^[0-9]{1,12}(\.[0-9]{1,2})?$", Decimal, "1094.40")]
GivenSignedMoney = Annotated[Decimal, written_as(r"^-?[0-9]{1,12}(\.[0-9]{1,2})?$", Decimal, "-1094.40")]
GivenQuantity = Annotated[Decimal, written_as(r"^[0-9]{1,10}(\.[0-9]{1,3})?$", Decimal, "1234.5")]
GivenSignedQuantity = Annotated[Decimal, written_as(r"^-?[0-9]{1,10}(\.[0-9]{1,3})?$", Decimal, "-12.5")]
GivenRate = Annotated[Decimal, written_as(r"^[0-9]{1,6}(\.[0-9]{1,6})?$", Decimal, "46.48")]
# PostgreSQL cannot store NUL.
Line = Annotated[str, StringConstraints(min_length=1, max_length=200, pattern=r"^[^\x00]*$")]
Words = Annotated[str, StringConstraints(min_length=1, max_length=5000, pattern=r"^[^\x00]*$")]
OptionalWords = Annotated[str, StringConstraints(max_length=5000, pattern=r"^[^\x00]*$")]
RecordId = Annotated[int, Field(ge=1, le=2**53)]
Limit = Annotated[int, Field(ge=1, le=200, description="How many items a page holds.")]
Cursor = Annotated[int, written_as(r"^[0-9]{1,18}$", int, "120")]
Switch = Annotated[bool, Strict(), BeforeValidator(_switched)]  # in a query
PhotoIds = Annotated[list[RecordId], Field(max_length=10)]
PAGE = 50

ShownNumber = Annotated[
    Decimal, PlainSerializer(plain), WithJsonSchema({"type": "string", "pattern": r"^-?[0-9]+(\.[0-9]+)?$"})
]
ShownMonth = Annotated[
    Month,
    GetPydanticSchema(lambda *_: core_schema.is_instance_schema(Month)),
    PlainSerializer(plain),
    WithJsonSchema({"type": "string", "pattern": r"^[0-9]{4}-[0-9]{2}$"}),
]
ShownDate = date  # for a model with a field named `date`
ShownText = Annotated[
    Text,
    GetPydanticSchema(lambda *_: core_schema.is_instance_schema(Text)),
    PlainSerializer(_in_language),
    WithJsonSchema({"type": "string"}),
]


class Page(Shown, Generic[Item]):
    items: list[Item]
    next: str | None = Field(description="The `cursor` of the following page; null on the last.")

    @classmethod
    def model_parametrized_name(cls, params: tuple[type[Any], ...]) -> str:
        return f"{params[0].__name__}Page"


def page(
    model: type[Item], records: Sequence[Record], limit: int, cursor: Callable[[Record], object]
) -> Page[Item]:
    """Makes one page of a list.

    `records` were fetched with `limit + 1`: the spare one shows that a further page exists.
    """
    following = str(cursor(records[limit - 1])) if len(records) > limit else None
    return Page(items=[model.model_validate(record) for record in records[:limit]], next=following)


def whole_list(model: type[Item], records: Iterable[object]) -> Page[Item]:
    """Wraps a list that is short by nature, in the same shape as the long ones."""
    return Page(items=[model.model_validate(record) for record in records], next=None)


@dataclass(frozen=True)
class File:
    filename: str
    media_type: str
    content: bytes | AsyncIterator[bytes]
