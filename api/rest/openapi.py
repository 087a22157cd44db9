"""The OpenAPI document, made from the same declarations that serve the routes."""

import inspect
import json
import re
from collections.abc import Sequence
from importlib.metadata import version
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaMode, models_json_schema

from api.rest.errors import STATUSES, Error
from api.rest.operations import Operation
from api.rest.serving import IDEMPOTENCY_KEY
from api.rest.shapes import File
from api.rest.shown.approvals import Waiting

Schemas = dict[tuple[Any, JsonSchemaMode], Any]  # by model

_BYTES = {"schema": {"type": "string", "format": "binary"}}
_IDEMPOTENCY = {
    "name": "Idempotency-Key",
    "in": "header",
    "description": "A repeat with the same key gets the first answer and has no second effect.",
    "schema": {"type": "string", "pattern": IDEMPOTENCY_KEY},
}


class _Schemas(GenerateJsonSchema):
    def normalize_name(self, name: str) -> str:
        return super().normalize_name(re.sub(r"^Page\[(\w+)\]$", r"\1Page", name))

    def field_title_should_be_set(self, schema: object) -> bool:
        return False


def openapi_document(operations: Sequence[Operation], *, prefix: str) -> dict[str, Any]:
    models: list[tuple[type[BaseModel], JsonSchemaMode]] = [
        (Error, "serialization"),
        (Waiting, "serialization"),
    ]
    for operation in operations:
        if body := operation.body or operation.documented_body:
            models.append((body, "validation"))
        if operation.answer not in (None, File):
            models.append((operation.answer, "serialization"))
    schemas, definitions = models_json_schema(
        models, ref_template="#/components/schemas/{model}", schema_generator=_Schemas
    )
    paths: dict[str, dict[str, Any]] = {}
    for operation in operations:
        paths.setdefault(prefix + operation.path, {})[operation.method.lower()] = _described(
            operation, schemas
        )
    # pydantic also defines the types behind values that arrive as strings.
    referred = set(
        re.findall(r'/schemas/(\w+)"', json.dumps([paths, definitions, schemas[Error, "serialization"]]))
    )
    return {
        "openapi": "3.1.0",
        "info": {
            "title": "Luys",
            "version": version("luys"),
            "description": "Money and kWh are decimal strings. `Accept-Language: hy` gives Armenian texts.",
        },
        "security": [{"key": []}],
        "paths": paths,
        "components": {
            "securitySchemes": {"key": {"type": "http", "scheme": "bearer"}},
            "schemas": {name: schema for name, schema in definitions["$defs"].items() if name in referred},
            "responses": {
                f"Error{status}": {"description": meaning, "content": _json(schemas[Error, "serialization"])}
                for status, meaning in STATUSES.values()
            },
        },
    }


def _described(operation: Operation, schemas: Schemas) -> dict[str, Any]:
    name = operation.handler.__name__
    role = "" if operation.role == "agent" else f" and the role `{operation.role}` or above"
    access = (
        f"Needs the scope `{operation.scope}`{role}."
        if operation.scope
        else "Any key but a terminal's or a supplier's may call it."
    )
    described = {
        "operationId": name,
        "summary": name.replace("_", " ").capitalize(),
        "description": f"{inspect.getdoc(operation.handler) or ''}\n\n{access}".strip(),
        "tags": [operation.subject],
        "parameters": _parameters(operation),
        "responses": {
            **_success(operation, schemas),
            **{
                str(status): {"$ref": f"#/components/responses/Error{status}"}
                for status, _ in STATUSES.values()
            },
        },
    }
    if body := operation.body or operation.documented_body:
        example = {"example": operation.example} if operation.example else {}
        described["requestBody"] = {
            "required": True,
            "content": _json(schemas[body, "validation"], **example),
        }
    elif operation.upload_limit:
        described["requestBody"] = {"required": True, "content": {"application/octet-stream": _BYTES}}
    return described


def _parameters(operation: Operation) -> list[dict[str, Any]]:
    model = operation.parameters.model_json_schema(schema_generator=_Schemas)
    parameters = [
        {
            "name": name,
            "in": "path" if name in operation.path_names else "query",
            "required": name in model.get("required", ()),
            # An optional parameter is left out, never null.
            "schema": schema["anyOf"][0] if "anyOf" in schema else schema,
        }
        for name, schema in model["properties"].items()
    ]
    return [*parameters, _IDEMPOTENCY] if operation.writes else parameters


def _success(operation: Operation, schemas: Schemas) -> dict[str, Any]:
    if operation.answer is None:
        return {"204": {"description": "Done."}}
    if operation.answer is File:
        content = dict.fromkeys(operation.media_types or ["*/*"], _BYTES)
    else:
        content = _json(schemas[operation.answer, "serialization"])
    rehearsed = {"200": {"description": "A dry run.", "content": content}} if operation.rehearsable else {}
    waits = {
        "description": "Nothing is done yet: it waits for approval.",
        "content": _json(schemas[Waiting, "serialization"]),
    }
    return (
        rehearsed
        | ({"202": waits} if operation.may_wait else {})
        | {str(operation.status): {"description": "Done.", "content": content}}
    )


def _json(schema: Any, **more: object) -> dict[str, Any]:
    return {"application/json": {"schema": schema, **more}}
