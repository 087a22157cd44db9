"""Turning a view into HTML. Each language has its own environment, so templates never pass it around."""

import hashlib
from collections.abc import Iterable
from functools import cache, partial
from importlib.resources import files
from operator import attrgetter
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from api.console.routes import View
from api.console.visit import Visit, card_path, url
from core.actors import ROLES
from core.formats.steps import cite, explain_step
from core.services.readings.photo_figures import verdict_on
from locales import Language, Text
from locales.catalogues import catalogue
from locales.formats import FORMATS, Format

_TYPES = {"css": "text/css", "js": "text/javascript", "svg": "image/svg+xml", "ttf": "font/ttf"}
# Many systems' fonts have no dram sign, so pages borrow it from the documents' font.
_DRAM_FONT = files("core.documents").joinpath("fonts", "NotoSansArmenian-Regular.ttf")
_STATIC_FILES = {file.name: file for file in (*files("api.console").joinpath("static").iterdir(), _DRAM_FONT)}
STATIC_TYPES = {
    name: _TYPES[ending] for name in _STATIC_FILES if (ending := name.rpartition(".")[2]) in _TYPES
}


def render(visit: Visit, view: View, **more: Any) -> str:
    template = environment(visit.language).get_template(view.template)
    return template.render({**view.values, **more, "visit": visit})


@cache
def static_file(name: str) -> bytes:
    return _STATIC_FILES[name].read_bytes()


@cache
def _static_url(name: str) -> str:
    return url(f"/static/{name}", v=hashlib.sha256(static_file(name)).hexdigest()[:10])


@cache
def environment(language: Language) -> Environment:
    def t(key: str, /, **values: Any) -> str:
        return Text(key, **values).render(language)

    def shown(value: object) -> object:
        if isinstance(value, Text):
            return value.render(language)
        return "" if value is None else value

    def label(key: str, otherwise: str) -> str:
        """Translates a key, or returns `otherwise` if there is no such message.

        It is for names that come from the database, which may be newer than the catalogue.
        """
        return t(key) if (key, None) in catalogue(language, key.partition(".")[0]) else otherwise

    def who(actor: str) -> str:
        kind, _, name = actor.partition(":")
        return name if kind == "staff" else Text(f"console.actor.{kind}", name=name).render(language)

    jinja = Environment(
        loader=PackageLoader("api.console"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        finalize=shown,
    )
    jinja.globals.update(t=t, label=label, url=url, card_path=card_path, static=_static_url, roles=ROLES)
    jinja.globals.update(verdict_on=verdict_on)
    jinja.filters.update({name: partial(_or_dash, write, language) for name, write in FORMATS.items()})
    jinja.filters.update(who=who, explained=explain_step, cited=cite, pairs=_pairs)
    return jinja


def _or_dash(write: Format, language: Language, value: object) -> str:
    return "—" if value is None else write(value, language)


def _pairs(records: Iterable[object], value: str, label: str) -> list[tuple[Any, ...]]:
    return [attrgetter(value, label)(record) for record in records]
