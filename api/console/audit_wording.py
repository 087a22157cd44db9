"""An audit event's details in the reader's language. The trail itself stores codes, which the API gives."""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import Any

from core.services.policies.values import declared_policy
from core.storage.audit import AuditEvent
from locales import Language, Text
from locales.catalogues import catalogue
from locales.formats import FORMATS

# The details that hold a code, with what its message's key begins with. Any other holds somebody's own words,
# a figure or a date. A detail that is a code only in some actions is named after the action's beginning.
CODED: dict[str, tuple[str, ...]] = {
    "role": ("common.role.",),
    "language": ("console.language.",),
    "by": ("audit.value.by.",),
    "caused_by": ("console.penalties.side.",),
    "paper_kind": ("duties.paper.kind.",),
    "topic": ("learning.topic.",),
    "column": ("audit.column.",),
    "format": ("audit.value.format.",),
    "old_kind": ("case.kind.",),
    "new_kind": ("case.kind.",),
    "group": ("step.group.",),
    "settlement": ("outage.settlement.",),
    "reversible": ("console.word.",),
    "adjustment:kind": ("books.line.",),
    "outage:kind": ("outage.kind.",),
    "tariffs:kind": ("console.tariffs.kind.",),
    "tariff_group": ("step.group.",),
    "export:kind": ("export.kind.",),
    "move.closed:reason": ("move.reason.",),
    "contract.notice_given:reason": ("move.reason.",),
    "option:name": ("console.options.name.",),
    "option:value": ("console.options.value.", "step.estimate."),
}
_DAY = re.compile(r"[12]\d{3}-\d\d-\d\d")
_AMOUNT = re.compile(r"-?\d{1,15}\.\d\d")
_CASE_CAUSE = re.compile(r"case:(\d+)")


def worded_details(event: AuditEvent, language: Language) -> list[tuple[str, str, str]]:
    """Returns each detail that has a value, as its name, its label and its value in words."""
    writer = _Writer(event, language)
    return [
        (name, writer.label(name), writer.value(name, value))
        for name, value in event.details.items()
        if value not in (None, "", [], {})
    ]


class _Writer:
    def __init__(self, event: AuditEvent, language: Language) -> None:
        self.event, self.language = event, language

    def label(self, name: str) -> str:
        return self._words(name, f"audit.detail.{self.event.action.partition('.')[0]}.", "audit.detail.")

    def value(self, name: str, value: Any) -> str:
        if value is None:
            return "—"
        if isinstance(value, bool):
            return self._words("yes" if value else "no", "console.word.")
        if isinstance(value, Mapping):
            if self.language in value:  # One text in both languages.
                return str(value[self.language])
            given = ((key, item) for key, item in value.items() if item is not None)
            return ", ".join(f"{self.label(key)} {self.value(key, item)}" for key, item in given) or "—"
        if isinstance(value, list):
            return ", ".join(self.value(name, item) for item in value)
        return self._single(self._subject(name), str(value))

    def _subject(self, name: str) -> str:
        """Returns what a value is of. For an old or a new one, that is the thing which was changed."""
        if name not in ("before", "after"):
            return name
        group, _, detail = self.event.action.partition(".")
        return detail if group == "contact" else str(self.event.details.get("column", name))

    def _single(self, name: str, value: str) -> str:
        action = self.event.action
        for key in (f"{action}:{name}", f"{action.partition('.')[0]}:{name}", name):
            if key in CODED:
                return self._words(value, *CODED[key])
        if action == "policy.set" and (policy := declared_policy(self.event.details["policy"])):
            if name == "policy":
                return policy.label.render(self.language)
            return self._words(value, "policy.switch.") if policy.control == "switch" else value
        if name == "scopes":
            subject, _, access = value.partition(":")
            if not access:
                return self._words(value, "audit.value.scope.")
            return f"{self._words(subject, 'console.keys.subject.')} ({self._words(access, 'console.keys.')})"
        if name == "cause" and (case := _CASE_CAUSE.fullmatch(value)):
            return Text("books.cause.case", reference=case[1]).render(self.language)
        if name == "amount" and _AMOUNT.fullmatch(value):
            return FORMATS["money"](Decimal(value), self.language)
        if _DAY.fullmatch(value):
            with suppress(ValueError):  # Somebody's words can look like a date.
                return FORMATS["short"](date.fromisoformat(value), self.language)
        return value

    def _words(self, code: str, *prefixes: str) -> str:
        """Returns a code's message, or else the code: the trail may be of a later release."""
        for key in (prefix + code for prefix in prefixes):
            if (key, None) in catalogue(self.language, key.partition(".")[0]):
                return Text(key).render(self.language)
        return code
