"""What only the utility knows, and the assistant tells customers word for word."""

from core.services.policies import policy
from locales import Text

TITLE = Text("policy.information.title")


def _text(name: str) -> policy.BilingualText:
    return policy.bilingual_text(
        f"information.{name}", Text(f"policy.information.{name}"), Text("policy.information.hint")
    )


OFFICES = _text("offices")
HOURS = _text("hours")
NIGHT_HOURS = _text("night_hours")
WAYS_TO_PAY = _text("ways_to_pay")
PLANNED_OUTAGES = _text("planned_outages")
RECONNECTION = _text("reconnection")
INSTALMENTS = _text("instalments")
DAMAGE = _text("damage")
MOVE = _text("move")
CERTIFICATE = _text("certificate")
NEW_CONNECTION = _text("new_connection")
CONNECTION_PAYMENT = _text("connection_payment")
REDUCED_TARIFF = _text("reduced_tariff")
SOLAR = _text("solar")
