"""Limits on applications to move in."""

from core.services.policies import policy
from locales import Text

TITLE = Text("policy.contracts.title")

CODES_A_DAY = policy.whole_number(
    "contracts.applicant_codes_a_day",
    Text("policy.contracts.codes_a_day"),
    1000,
    Text("policy.contracts.codes_a_day_hint"),
    least=0,
    most=1_000_000,
)
