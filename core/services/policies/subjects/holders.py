"""What guards a card against passing to someone else unnoticed."""

from core.services.policies import policy
from locales import Text

TITLE = Text("holder.policy.title")

BANK_ACCOUNT_WAIT_DAYS = policy.whole_number(
    "holders.bank_account_wait_days",
    Text("holder.policy.bank_wait"),
    7,
    Text("holder.policy.bank_wait_hint"),
    least=0,
    most=365,
)
