"""Keeping Luys from talking to another robot: an auto-reply is answered twice at most."""

import re
from datetime import datetime, timedelta
from hashlib import sha256
from typing import Any

from bot.hearing import IDLE_TOPICS, Heard
from bot.parsing.echoes import is_auto_reply
from core.services.identity.people import Person
from core.storage.allowances import Allowance
from core.storage.transaction import Transaction

MOST_ANSWERS = 2
_AUTO_REPLIES = Allowance("auto_replies", MOST_ANSWERS, timedelta(days=1))
# A robot answers within seconds. A person may ask the same sensible question again later.
_UNDERSTOOD_FOR, _OTHERS_FOR = timedelta(minutes=10), timedelta(days=1)
_SENTENCES_REMEMBERED = 4


def is_robots(heard: Heard) -> bool:
    """Tells whether the words are an auto-reply's, with no command, claim or reading among them."""
    return is_auto_reply(heard.text) and not _is_customers(heard)


def _is_customers(heard: Heard) -> bool:
    # "Reply STOP to…" is a robot's, though it opens with a command word.
    is_command = heard.command is not None and heard.command.command != "reply"
    return is_command or bool({"claim", "reading"}.intersection(heard.topics))


async def count_repeat(tx: Transaction, person: Person, heard: Heard) -> tuple[bool, dict[str, Any] | None]:
    """Returns whether the message may be answered, and the person's new `repeats`.

    An auto-reply is known by its words or, by SMS, by coming again with no command or choice in between.
    """
    if not heard.has_prose or _is_customers(heard):
        return True, None
    if is_robots(heard):
        return await _AUTO_REPLIES.take(tx, person.address), person.repeats
    if person.channel != "sms":
        return True, None
    # A robot may put the time or a counter in its text. In a claim or a reading the figures matter.
    figures_matter = heard.command or heard.understanding.topic in ("claim", "reading")
    words = heard.text if figures_matter else re.sub(r"\d+", "", heard.text)
    mark = sha256(words.casefold().encode()).hexdigest()[:12]
    recent = {
        known: seen
        for known, seen in (person.repeats or {}).items()
        if datetime.fromisoformat(seen["until"]) > tx.now
    }
    times = recent.pop(mark, {"times": 0})["times"] + 1
    if times > MOST_ANSWERS:
        return False, person.repeats
    understood = set(heard.topics).difference(IDLE_TOPICS)
    until = tx.now + (_UNDERSTOOD_FOR if understood else _OTHERS_FOR)
    kept = list(recent.items())[1 - _SENTENCES_REMEMBERED :]
    return True, dict([*kept, (mark, {"times": times, "until": until.isoformat()})])
