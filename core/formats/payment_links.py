"""The operator's templates for payment links and QR codes, and filling them with a card and a sum."""

import math
import re
from decimal import Decimal
from typing import NamedTuple
from urllib.parse import quote

from core.refusals import Refusal
from core.rules.units import money, to_luma
from locales import Text

PLACEHOLDERS = ("{card}", "{amount}", "{drams}", "{luma}")
_MOST_LINKS = 5
_PLACEHOLDER = re.compile("|".join(map(re.escape, PLACEHOLDERS)))
_NAMED_LINK = re.compile(r"(?P<name>.*?)[\s:|]*(?P<url>https://[^\s/{}?#]+(?:[/?#]\S*)?)")
_SCHEME = re.compile(r"[a-z][a-z0-9+.-]*://", re.IGNORECASE)


class PaymentLink(NamedTuple):
    name: str  # may be empty
    url: str


def parse_links(written: str) -> tuple[PaymentLink, ...]:
    """Reads templates, one a line, each after an optional name. Refuses a line that is no HTTPS link."""
    links = []
    for line in filter(None, map(str.strip, written.splitlines())):
        if not (found := _NAMED_LINK.fullmatch(line)) or "://" in found["name"] or not line.isprintable():
            raise Refusal(Text("paying.template.not_a_link", line=line), field="value")
        links.append(PaymentLink(found["name"], checked_template(found["url"])))
    if len(links) > _MOST_LINKS:
        raise Refusal(Text("paying.template.too_many", most=_MOST_LINKS), field="value")
    return tuple(links)


def checked_template(template: str) -> str:
    """Returns the template, or refuses one with a misspelt placeholder, which would reach customers."""
    if stray := re.search(r"\{\w*\}", _PLACEHOLDER.sub("", template)):
        raise Refusal(Text("paying.template.unknown", name=stray[0], known=PLACEHOLDERS), field="value")
    return template


def filled(template: str, *, card: str, amount: Decimal) -> str:
    """Fills a template. `{drams}` is rounded up, so that paying it leaves no debt."""
    values = {
        "{card}": quote(card, safe="") if _SCHEME.match(template) else card,
        "{amount}": str(money(amount)),
        "{drams}": str(math.ceil(amount)),
        "{luma}": str(to_luma(amount)),
    }
    return _PLACEHOLDER.sub(lambda found: values[found[0]], template)
