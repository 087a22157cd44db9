"""When customers are reminded to pay."""

from decimal import Decimal

from core.services.policies import policy
from locales import Text

TITLE = Text("policy.reminders.title")

SMALLEST_REMINDER = policy.amount(
    "reminders.smallest_sum",
    Text("policy.reminders.smallest_sum"),
    Decimal(100),
    Text("policy.reminders.smallest_sum_hint"),
)
