"""Telling that a sentence is about getting bills by e-mail or on paper."""

import re

from bot.parsing.spelling import Words, skeletons_in

_ADDRESS = re.compile(r"\S+@\S+\.\w{2,}")
_BY_EMAIL = re.compile(
    r"\be-?mail|\b(?:էլ|el)\W*(?:փոստ|post)|էլեկտրոնային|elektronayin|մե[յ]?լ[ոի]|\bmail(?:ov|in)"
    r"|электронн|на (?:мою )?почту|[еи]ме[йи]л",
    re.IGNORECASE,
)
_ON_PAPER = re.compile(
    r"\bpaper\b|\bby post\b|թղթ|t[xg]h?t(?:ayin|ov)|փոստով|postov|бума[гж]|по почте|почтой", re.IGNORECASE
)
_BILL = set(Words("bill invoice", "հաշիվ հաշվ", "счет счёт квитанци платежк", "hashivy").skeletons())
_STOP = re.compile(
    r"\bstop\b|unsubscribe|no more|don.?t (?:send|want)"
    r"|դադար|մի՛? ուղարկ|չեմ ուզում|не (?:присыл|отправл|надо)",
    re.IGNORECASE,
)


def address_in(text: str) -> str:
    """Returns what looks like e-mail addresses in a text, or nothing."""
    return " ".join(_ADDRESS.findall(text))


def wants_to_stop(text: str) -> bool:
    return bool(_STOP.search(text))


def delivery_asked(text: str) -> str | None:
    """Returns the command for the way of getting bills that a text asks about: `email` or `paper`."""
    if _ADDRESS.fullmatch(text.strip()):
        return "email"
    if _BILL.isdisjoint(skeletons_in(text)) and not wants_to_stop(text):
        return None
    if address_in(text) or _BY_EMAIL.search(text):
        return "email"
    return "paper" if _ON_PAPER.search(text) else None
