"""How much staff and API keys may move on a card without a second person."""

from decimal import Decimal

from core.services.policies import policy
from locales import Text

TITLE = Text("approval.title")

LIMIT = policy.amount(
    "approvals.limit", Text("approval.policy.limit"), Decimal(20_000), Text("approval.policy.limit_hint")
)
DAYS = policy.whole_number("approvals.days", Text("approval.policy.days"), 30, least=1, most=366)
