"""What a check finds."""

from collections.abc import AsyncIterator
from dataclasses import dataclass
from typing import Literal

from locales import Text


@dataclass(frozen=True, slots=True)
class Finding:
    level: Literal["ok", "warning", "fault"]
    text: Text


Findings = AsyncIterator[Finding]


def ok(text: Text) -> Finding:
    return Finding("ok", text)


def warning(text: Text) -> Finding:
    return Finding("warning", text)


def fault(text: Text) -> Finding:
    return Finding("fault", text)
