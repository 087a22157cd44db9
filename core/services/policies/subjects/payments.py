"""Which payments are taken, and which are questioned."""

from decimal import Decimal

from core.services.policies import policy
from locales import Text

TITLE = Text("policy.payments.title")

REPEATING_SOURCES = policy.text(
    "payments.sources_that_repeat_references",
    Text("policy.payments.repeating_sources"),
    Text("policy.payments.repeating_sources_hint"),
)
KEEP_UNMATCHED = policy.switch(
    "payments.keep_unmatched",
    Text("policy.payments.keep_unmatched"),
    False,
    Text("policy.payments.keep_unmatched_hint"),
)
LARGE_PAYMENT = policy.amount(
    "payments.large_sum",
    Text("policy.payments.large_sum"),
    Decimal(10_000_000),
    Text("policy.payments.large_sum_hint"),
)
OLD_PAYMENT_YEARS = policy.whole_number(
    "payments.old_after_years",
    Text("policy.payments.old_after_years"),
    3,
    Text("policy.payments.old_after_years_hint"),
    least=1,
    most=100,
)
