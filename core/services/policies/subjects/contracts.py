"""Limits on applicants who have no card, and the notice of a new model form (§49)."""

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
SMS_A_DAY = policy.whole_number(
    "contracts.applicant_sms_a_day",
    Text("policy.contracts.sms_a_day"),
    1000,
    Text("policy.contracts.sms_a_day_hint"),
    most=1_000_000,
)
FORM_NOTICE = policy.bilingual_text("contracts.form_notice", Text("policy.contracts.form_notice"))
FORM_NOTICE_ON = policy.day(
    "contracts.form_notice_on",
    Text("policy.contracts.form_notice_on"),
    Text("policy.contracts.form_notice_on_hint"),
)
