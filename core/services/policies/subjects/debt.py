"""The limits on instalments, the periods of a disconnection, and Bulgaria's protections."""

from decimal import Decimal

from core.services.policies import policy
from locales import Text

TITLE = Text("debt.policy.title")

MOST_INSTALMENTS = policy.whole_number(
    "debt.most_instalments", Text("debt.policy.most_instalments"), 6, least=1, most=60
)
SMALLEST_INSTALMENT = policy.amount(
    "debt.smallest_instalment", Text("debt.policy.smallest_instalment"), Decimal(1000)
)
FIRST_INSTALMENT_DAYS = policy.whole_number(
    "debt.first_instalment_days", Text("debt.policy.first_instalment_days"), 15, least=1, most=90
)

# The Distribution Network Code sets these, and was not seen, so they have no default.
WARNING_BUSINESS_DAYS = policy.whole_number(
    "debt.warning_business_days",
    Text("debt.policy.warning_business_days"),
    None,
    Text("debt.policy.from_the_code"),
    least=1,
    most=90,
)
RECONNECTION_HOURS = policy.whole_number(
    "debt.reconnection_hours",
    Text("debt.policy.reconnection_hours"),
    None,
    Text("debt.policy.from_the_code"),
    least=1,
    most=744,
)
SMALLEST_WARNING = policy.amount("debt.smallest_warning", Text("debt.policy.smallest_warning"), None)


def _bulgarian(name: str) -> policy.Policy[bool]:
    label, hint = Text(f"debt.policy.bulgaria.{name}"), Text("debt.policy.not_armenian_law")
    return policy.switch(f"debt.bulgaria.{name}", label, False, hint)


SPARE_DAYS_OFF = _bulgarian("spare_days_off")
SPARE_OBJECTIONS = _bulgarian("spare_objections")
RECONNECT_BY_NOON = _bulgarian("reconnect_by_noon")
METER_CHECK = _bulgarian("meter_check")
