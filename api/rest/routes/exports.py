"""A route for each kind of export, whose query is the kind's filters."""

import inspect
from collections.abc import Awaitable, Callable
from typing import Annotated, Any

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import File, GivenDate, GivenMonth, Switch
from core.actors import Actor
from core.exports.export import Export, Selection
from core.exports.exporting import MEDIA_TYPES, ROLE, Format, all_exports, begin_export
from core.runtime import Runtime

route = Routes("exports", scope=None)

# By the field of `Selection`: the parameter's name, type and default.
_FILTERS: dict[str, tuple[str, Any, object]] = {
    "month": ("month", GivenMonth | None, None),
    "first": ("first", GivenDate | None, None),
    "last": ("last", GivenDate | None, None),
    "unpaid": ("only_unpaid", Switch, False),
}
_FORMAT = "format", Annotated[Format, Field(description="CSV is in UTF-8.")], "csv"


def _handler(export: Export) -> Callable[..., Awaitable[File]]:
    async def handle(runtime: Runtime, actor: Actor, format: Format, **query: Any) -> File:
        selection = Selection(**{field: query[_FILTERS[field][0]] for field in export.filters})
        file = await begin_export(runtime, actor, export.name, selection, format)
        return File(file.filename, file.media_type, file.chunks())

    signature = inspect.signature(handle)
    query = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, annotation=annotation, default=default)
        for name, annotation, default in (*(_FILTERS[field] for field in export.filters), _FORMAT)
    ]
    supplied = [signature.parameters[name] for name in ("runtime", "actor")]
    vars(handle)["__signature__"] = signature.replace(parameters=[*supplied, *query])
    handle.__name__ = f"export_{export.name.replace('-', '_')}"
    handle.__doc__ = f"{export.about.render('en')}\n\nColumns: `{'`, `'.join(export.columns)}`."
    return handle


for _export in all_exports().values():
    _own = Routes("exports", scope=_export.subject)
    _declare = _own("GET", f"/exports/{_export.name}", role=ROLE, media_types=tuple(MEDIA_TYPES.values()))
    _declare(_handler(_export))
    route.operations += _own.operations
