"""The limits on outages, which are known only second-hand, and the credits that need approval."""

from decimal import Decimal

from core.rules.parameters import whole_parameter
from core.services.policies import policy
from locales import Text

TITLE = Text("outage.policy.title")


def _limit(name: str) -> policy.Policy[int]:
    return policy.whole_number(
        f"outages.{name}",
        Text(f"outage.policy.{name}"),
        whole_parameter(f"outage.{name}", None),
        Text("outage.policy.second_hand"),
        least=1,
        most=744,
    )


HOURS_TOWN = _limit("hours_town")
HOURS_VILLAGE = _limit("hours_village")
HOURS_OTHER = _limit("hours_other")
MONTHLY_TOWN = _limit("monthly_town")
MONTHLY_VILLAGE = _limit("monthly_village")
MONTHLY_OTHER = _limit("monthly_other")
APPROVAL_ABOVE = policy.amount(
    "outages.approval_above", Text("outage.policy.approval_above"), Decimal(1_000_000)
)
