"""When staff hold live conversations, how many, and how long a silence may last."""

import re

from core.refusals import Refusal
from core.services.policies import policy
from locales import Text

TITLE = Text("live.policy.title")


def _time_of_day(name: str, default: str) -> policy.Policy[str]:
    def parse(written: str) -> str:
        if not re.fullmatch("([01]?[0-9]|2[0-3]):[0-5][0-9]|24:00", written):
            raise Refusal(Text("live.policy.not_a_time"), field="value")
        return written.zfill(5)

    label, hint = Text(f"live.policy.{name}"), Text("live.policy.time_hint")
    return policy.Policy(f"conversations.{name}", label, hint, "text", parse, default)


def _count(name: str, default: int, *, least: int = 1, most: int = 240) -> policy.Policy[int]:
    label = Text(f"live.policy.{name}")
    return policy.whole_number(f"conversations.{name}", label, default, least=least, most=most)


ENABLED = policy.switch("conversations.enabled", Text("live.policy.enabled"), True)
OPENS = _time_of_day("opens", "09:00")
CLOSES = _time_of_day("closes", "18:00")
DAYS_OFF_TOO = policy.switch("conversations.days_off_too", Text("live.policy.days_off_too"), False)
PER_AGENT = _count("per_agent", 3, most=20)
PLACES_BY_API = _count("places_by_api", 0, least=0, most=1000)
WAIT_MINUTES = _count("wait_minutes", 5)
STAFF_SILENCE_MINUTES = _count("staff_silence_minutes", 10)
CUSTOMER_SILENCE_MINUTES = _count("customer_silence_minutes", 15)
