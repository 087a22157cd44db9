"""One request to the console, as a page sees it."""

import json
import secrets
import zlib
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any
from urllib.parse import quote, urlencode

from aiohttp import BodyPartReader, web

from api.console.browser import GUEST_COOKIE, SESSION_COOKIE, cookie, language_of, signed
from api.console.fields import Fields
from api.console.routes import PREFIX, Route
from core.actors import Actor
from core.refusals import Refusal
from core.runtime import Runtime
from core.services.staff.members import StaffMember
from locales import Language, Text

_GUEST = Actor("staff", "guest")
_OWN_FIELDS = {"csrf", "once", "form", "previewed", "seen"}
_WRITTEN_OUT = ("text", "answer", "reason", "note", "force_majeure")


@dataclass
class Visit:
    runtime: Runtime
    request: web.Request
    route: Route | None
    member: StaffMember | None = None
    form: Fields = field(default_factory=Fields)
    upload: BodyPartReader | None = None  # a form's file, not yet read
    refusal: Refusal | None = None
    refusal_shown: bool = False
    cookies: dict[str, str] = field(default_factory=dict)  # to be set on the response
    forms_drawn: Counter[str] = field(default_factory=Counter)  # by action

    def __post_init__(self) -> None:
        self.language: Language = language_of(self.request)
        self.query = Fields(self.request.query.items())
        self.path = Fields(self.request.match_info.items())

    @property
    def actor(self) -> Actor:
        return self.member.actor if self.member else _GUEST

    @property
    def today(self) -> date:
        return self.runtime.clock.today()

    @property
    def secret(self) -> str:
        """Returns a secret that is known to this browser alone."""
        name = SESSION_COOKIE if self.member else GUEST_COOKIE
        # A page that answers with a new session must draw its forms for that one.
        known = self.cookies.get(name) or cookie(self.request, name)
        return known or self.cookies.setdefault(name, secrets.token_urlsafe(32))

    @property
    def csrf(self) -> str:
        return signed(self.secret, "csrf")

    @property
    def session_mark(self) -> str:
        """Returns a name for the session that scripts may know: it opens nothing."""
        return signed(self.secret, "mark")[:16]

    @property
    def is_refresh(self) -> bool:
        """Tells whether an open page is fetching its live regions."""
        return "X-Live" in self.request.headers

    @property
    def form_key(self) -> str:
        """Returns a key that is the same for a form sent twice.

        One that was sent, gone back to and changed is a new one.
        """
        return signed(self.secret, json.dumps([self.request.path, list(self.form.typed.items())]))[:32]

    @property
    def page_path(self) -> str:
        """Returns the path of the page being shown, also when it is shown in answer to one of its forms."""
        page = self.route and (self.route.page or self.route)
        parts = {
            name: quote(part, safe="", errors="replace") for name, part in self.request.match_info.items()
        }
        return page.path.format(**parts) if page else "/"

    def link(self, /, **changes: object) -> str:
        """Returns a link to this page, with changes to its query. None removes a parameter."""
        return self.with_query(self.page_path, **changes)

    def with_query(self, path: str, /, **changes: object) -> str:
        """Returns a path's URL with this page's query and the changes given.

        Forms carry their page's query, so that its filters outlast them.
        """
        return url(path, **{**self.query.typed, "lang": None, **changes})

    def has_previewed(self, figures: str) -> bool:
        """Tells whether the form confirms these very figures.

        If the books have moved, they are shown again.
        """
        return self.form.text("previewed") == figures

    @property
    def carried(self) -> list[tuple[str, str]]:
        """Returns the fields that a preview's button must send again."""
        return [(name, value) for name, value in self.form.typed.items() if name not in _OWN_FIELDS]

    @property
    def unsent_words(self) -> list[str]:
        return [words for name in _WRITTEN_OUT if (words := self.form.text(name))]

    def draw_form(self, action: str, values: Mapping[str, Any] | None = None) -> "Form":
        self.forms_drawn[action] += 1
        sent = self.was_sent(action)
        typed = self.form if sent else Fields(_as_typed(values or {}))
        self.refusal_shown |= sent
        # The id stays the same when a refresh adds or removes other forms.
        form_id = f"f{zlib.crc32(action.encode(errors='replace')):x}-{self.forms_drawn[action]}"
        return Form(form_id, typed, self.refusal if sent else None)

    def was_sent(self, *actions: str) -> bool:
        return self.form.text("form") in actions


@dataclass
class Form:
    """A form while it is being drawn: what its fields hold, and whether one has shown the refusal."""

    id: str
    fields: Fields
    refusal: Refusal | None
    once: str = field(default_factory=lambda: secrets.token_urlsafe(12))

    def take_refusal(self, name: str) -> Text | None:
        if self.refusal is None or self.refusal.field != name:
            return None
        text, self.refusal = self.refusal.text, None
        # Beside its field, a rule's error need not name it.
        return text.values["cause"] if text.key == "rule.in_field" else text


def url(path: str, /, **query: object) -> str:
    written = urlencode(
        {name: value for name, value in query.items() if value not in (None, "")}, errors="replace"
    )
    return PREFIX + path + (f"?{written}" if written else "")


def redirect(path: str, /, **query: object) -> web.Response:
    return web.Response(status=303, headers={"Location": url(path, **query)})


def card_path(card: str, below: str = "") -> str:
    return f"/cards/{quote(card, safe='')}{below}"


def _as_typed(values: Mapping[str, Any]) -> list[tuple[str, str]]:
    return [(name, str(value)) for name, value in values.items() if value is not None and value is not False]
