"""How customers pay, and who gets a receipt."""

from decimal import Decimal

from core.formats.payment_links import PLACEHOLDERS, PaymentLink, checked_template, parse_links
from core.services.policies import policy
from core.services.validation import checked_text
from locales import Text

TITLE = Text("paying.policy.title")

_LONGEST_QR_TEMPLATE = 300  # A denser code would not scan at its size on the bill.

LINKS: policy.Policy[tuple[PaymentLink, ...] | None] = policy.Policy(
    "paying.links",
    Text("paying.policy.links"),
    Text("paying.policy.links_hint", known=PLACEHOLDERS),
    "text",
    lambda written: parse_links(checked_text(written, "value")),
    None,
)
QR_CODE: policy.Policy[str | None] = policy.Policy(
    "paying.qr_code",
    Text("paying.policy.qr_code"),
    Text("paying.policy.qr_code_hint"),
    "text",
    lambda written: checked_template(checked_text(written, "value", limit=_LONGEST_QR_TEMPLATE)),
    None,
)
WAYS_BY_SMS = policy.bilingual_text(
    "paying.ways_by_sms", Text("paying.policy.ways_by_sms"), Text("paying.policy.ways_by_sms_hint")
)
RECEIPTS_BY_SMS = policy.switch(
    "paying.receipts_by_sms",
    Text("paying.policy.receipts_by_sms"),
    False,
    Text("paying.policy.receipts_by_sms_hint"),
)
RECEIPT_DAYS = policy.whole_number(
    "paying.receipt_days",
    Text("paying.policy.receipt_days"),
    7,
    Text("paying.policy.receipt_days_hint"),
    most=60,
)
# Telegram's own limits are about 1 and 10,000 US dollars, and move with the rate. These lie inside them.
SMALLEST_INVOICE = policy.amount(
    "paying.telegram_least",
    Text("paying.policy.telegram_least"),
    Decimal(500),
    Text("paying.policy.telegram_hint"),
)
LARGEST_INVOICE = policy.amount(
    "paying.telegram_most",
    Text("paying.policy.telegram_most"),
    Decimal(3_000_000),
    Text("paying.policy.telegram_hint"),
)
