"""Whether customers are offered the plan of equal payments, and for how long its sum holds."""

from core.services.policies import policy
from locales import Text

TITLE = Text("equal.title")

OFFERED = policy.switch(
    "equal_payments.offered", Text("equal.policy.offered"), False, Text("equal.policy.offered_hint")
)
MONTHS = policy.whole_number(
    "equal_payments.months",
    Text("equal.policy.months"),
    12,
    Text("equal.policy.months_hint"),
    least=2,
    most=12,
)
