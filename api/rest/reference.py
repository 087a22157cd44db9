"""The API reference: one page drawn from the OpenAPI document, with no script and nothing from outside."""

import json
import re
from collections import defaultdict
from importlib.resources import files
from typing import Any

from jinja2 import Environment
from markupsafe import Markup, escape

POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'"

Schema = dict[str, Any]

_BOUNDS = {
    "minimum": "at least",
    "maximum": "at most",
    "maxLength": "length up to",
    "minItems": "items from",
    "maxItems": "items up to",
}


def reference_page(document: dict[str, Any]) -> str:
    subjects = defaultdict(list)
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            subjects[operation["tags"][0]].append({**operation, "method": method.upper(), "path": path})
    environment = Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.filters |= {"kind": _kind, "remarks": _remarks, "prose": _prose, "json": _json}
    template = environment.from_string(files("api.rest").joinpath("reference.html").read_text("utf-8"))
    return template.render(
        info=document["info"],
        subjects=sorted(subjects.items()),
        schemas=document["components"]["schemas"],
        errors=document["components"]["responses"],
    )


def _kind(schema: Schema) -> Markup:
    """Names a schema's type, linking to those that have a section of their own."""
    if "$ref" in schema:
        return Markup('<a href="#schema-{0}">{0}</a>').format(schema["$ref"].rpartition("/")[2])
    if choices := schema.get("anyOf") or schema.get("oneOf"):
        return Markup(" or ").join(dict.fromkeys(map(_kind, choices)))
    if values := schema.get("enum") or ([schema["const"]] if "const" in schema else ()):
        return Markup(", ").join(Markup("<code>{}</code>").format(value) for value in values)
    if schema.get("type") == "array":
        return Markup("list of {}").format(_kind(schema.get("items", {})))
    if isinstance(values := schema.get("additionalProperties"), dict):
        return Markup("map of {}").format(_kind(values))
    return escape({"binary": "file"}.get(form := schema.get("format", ""), form) or schema.get("type", "any"))


def _remarks(schema: Schema) -> Markup:
    """Words a field's description, bounds, default and examples."""
    own = {**schema.get("anyOf", [{}])[0], **schema}
    facts = [f"{words} {own[name]}" for name, words in _BOUNDS.items() if name in own]
    if own.get("default") is not None:
        facts.append(f"default `{_json(own['default'])}`")
    if examples := own.get("examples"):
        facts.append("such as " + ", ".join(f"`{each}`" for each in examples))
    said = "; ".join(facts)
    return _prose(f"{own.get('description', '')} {said[:1].upper()}{said[1:]}{'.' if said else ''}".strip())


def _prose(text: str) -> Markup:
    """Draws a description, whose only markup is `code` and paragraphs."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))).replace("\n\n", "<br>"))


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)
