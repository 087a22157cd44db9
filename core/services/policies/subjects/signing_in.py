"""How staff sign in."""

from core.services.policies import policy
from locales import Text

TITLE = Text("factor.policy.title")

SECOND_FACTOR_REQUIRED = policy.switch(
    "staff.second_factor_required", Text("factor.policy.required"), False, Text("factor.policy.required_hint")
)
