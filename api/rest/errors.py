"""The one shape of every error."""

import re
from collections.abc import Iterator
from typing import Any

from aiohttp import web
from pydantic import Field, ValidationError

from api.rest.shapes import Shown
from core.refusals import Forbidden, NotFound, OverLimit, Refusal
from locales import Language, Text


class Malformed(Refusal):
    """Raised when the request does not match the OpenAPI document."""


class Unauthenticated(Refusal):
    """Raised when there is no valid key."""


class TooLarge(Refusal):
    """Raised when the body is past its limit."""


class Problem(Shown):
    code: str = Field(description="Names the cause, for programs.")
    message: str = Field(description="The cause, in the language of `Accept-Language`.")
    field: str | None = Field(description="The field at fault, where there is one.")


class Error(Shown):
    error: Problem


STATUSES: dict[type[Refusal], tuple[int, str]] = {
    Malformed: (400, "The request does not match this document."),
    Unauthenticated: (401, "The API key is missing, unknown or revoked."),
    Forbidden: (403, "The key's scopes or role do not allow it."),
    NotFound: (404, "There is no such thing."),
    TooLarge: (413, "The body is too large."),
    OverLimit: (429, "A limit was reached."),
    Refusal: (409, "The request is well formed, but the rules or the present state refuse it."),
}


_LONGEST_FIELD = 80
# By the type of pydantic's error.
_CAUSES = {
    "missing": "api.missing",
    "extra_forbidden": "api.unknown_field",
    "form": "api.wrong_form",
    "literal_error": "api.not_one_of",
    "string_pattern_mismatch": "api.bad_characters",
    "string_too_short": "api.too_short",
    "too_short": "api.too_short",
    "string_too_long": "api.too_long",
    "too_long": "api.too_long",
    "greater_than_equal": "api.too_low",
    "less_than_equal": "api.too_high",
}


def wrong_code() -> Refusal:
    """Makes the refusal of a wrong one-time code.

    A handler returns this rather than raise it, so that the wrong try is counted.
    """
    return Refusal(Text("api.wrong_code"), field="code")


def status_of(refusal: Refusal) -> int:
    return next(status for kind, (status, _) in STATUSES.items() if isinstance(refusal, kind))


def error_response(status: int, text: Text, language: Language, *, field: str | None = None) -> web.Response:
    error = Error(error=Problem(code=text.key, message=text.render(language), field=field))
    headers = {"WWW-Authenticate": "Bearer"} if status == 401 else None
    return web.json_response(text=error.model_dump_json(), status=status, headers=headers)


def refusal_of(invalid: ValidationError) -> Refusal:
    # A misspelt field is also a missing one, and the misspelling is the more useful to hear of.
    first = min(invalid.errors(), key=lambda error: error["type"] != "extra_forbidden")
    if first["type"] == "json_invalid":
        return Malformed(Text("api.not_json"))
    field = ".".join(map(str, first["loc"]))[:_LONGEST_FIELD] or "body"
    if first["type"] == "value_error":
        # A value of the right form can still be impossible, like 30 February.
        return Refusal(Text("api.impossible", field=field), field=field)
    bounds = first.get("ctx", {})
    key = _CAUSES.get(first["type"], "api.wrong_type")
    return Malformed(Text(key, field=field, bound=next(_bounds(bounds), None)), field=field)


def _bounds(context: dict[str, Any]) -> Iterator[object]:
    if "expected" in context:
        yield ", ".join(re.findall("'(.*?)'", context["expected"])) or context["expected"]
    yield from (
        context[name] for name in ("example", "ge", "le", "min_length", "max_length") if name in context
    )
