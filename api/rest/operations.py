"""Declaring routes. The server and the OpenAPI document both read a handler's signature.

Arguments named in `SUPPLIED` come from the server, `body` is the JSON body, those named in the path come from
the path, and the rest from the query. `account` is the path's `{card}`. A handler that takes `tx` runs in one
transaction with its idempotency key; one that takes `runtime` opens its own, and must be harmless to repeat.
"""

import inspect
import re
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from types import NoneType
from typing import Any, Literal, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, Field, create_model

from api.rest.shapes import Line, Switch
from core.actors import Role
from core.refusals import Refusal
from core.services.integration.api_keys import SUBJECTS

Method = Literal["GET", "POST", "PUT", "PATCH", "DELETE"]
Handler = TypeVar("Handler", bound=Callable[..., Awaitable[Any]])

SUPPLIED = {"tx", "runtime", "actor", "language", "account", "upload", "raw_body"}


@dataclass(frozen=True)
class Operation:
    method: Method
    path: str
    subject: str
    handler: Callable[..., Awaitable[Any]]
    scope: str | None  # None: any valid key but a terminal's
    role: Role
    status: int
    writes: bool
    secret: bool  # the answer must not be kept for replays
    rehearsable: bool  # it takes `?dry_run=true`, which rolls its transaction back
    may_wait: bool  # it calls an approvable service, so its document has the answer 202
    upload_limit: int
    media_types: tuple[str, ...]  # of a `File`
    renamed: Mapping[str, str]  # the API's names for the fields that a service's refusals name
    example: Mapping[str, object] | None  # of the body
    documented_body: type[BaseModel] | None  # for a handler that checks its `raw_body` itself

    @cached_property
    def arguments(self) -> dict[str, inspect.Parameter]:
        return dict(inspect.signature(self.handler).parameters)

    @cached_property
    def path_names(self) -> list[str]:
        return re.findall(r"\{(\w+)\}", self.path)

    @cached_property
    def parameters(self) -> type[BaseModel]:
        fields: dict[str, Any] = {
            name: (argument.annotation, ... if argument.default is argument.empty else argument.default)
            for name, argument in self.arguments.items()
            if name not in SUPPLIED and name != "body"
        }
        if "account" in self.arguments:
            fields["card"] = (Line, ...)
        if self.rehearsable:
            fields["dry_run"] = (Switch, Field(False, description="Give the answer, but change nothing."))
        return create_model("Parameters", __config__=ConfigDict(extra="forbid"), **fields)

    @cached_property
    def body(self) -> type[BaseModel] | None:
        return self.arguments["body"].annotation if "body" in self.arguments else None

    @cached_property
    def answer(self) -> Any:
        """Returns the type of the operation's answer, leaving out `Refusal`.

        A handler returns a `Refusal`, rather than raise it, when its writes must still commit.
        """
        annotation = inspect.signature(self.handler).return_annotation
        if Refusal not in get_args(annotation):
            return annotation
        return next((kind for kind in get_args(annotation) if kind not in (Refusal, NoneType)), None)


class Routes:
    """The operations on one subject. Each needs the subject's `:read` or `:write` scope, if it has two."""

    def __init__(self, subject: str, *, scope: str | None) -> None:
        self._subject = subject
        self._scope = scope
        self.operations: list[Operation] = []

    def __call__(
        self,
        method: Method,
        path: str,
        *,
        role: Role = "agent",
        status: int = 200,
        writes: bool | None = None,
        secret: bool = False,
        rehearsable: bool = False,
        may_wait: bool = False,
        upload_limit: int = 0,
        media_types: tuple[str, ...] = (),
        renamed: Mapping[str, str] | None = None,
        example: Mapping[str, object] | None = None,
        documented_body: type[BaseModel] | None = None,
    ) -> Callable[[Handler], Handler]:
        writing = method != "GET" if writes is None else writes
        scope = f"{self._scope}:{'write' if writing else 'read'}" if self._scope in SUBJECTS else self._scope

        def declare(handler: Handler) -> Handler:
            self.operations.append(
                Operation(
                    method=method,
                    path=path,
                    subject=self._subject,
                    handler=handler,
                    scope=scope,
                    role=role,
                    status=status,
                    writes=writing,
                    secret=secret,
                    rehearsable=rehearsable,
                    may_wait=may_wait,
                    upload_limit=upload_limit,
                    media_types=media_types,
                    renamed=renamed or {},
                    example=example,
                    documented_body=documented_body,
                )
            )
            return handler

        return declare
