"""The layout of each kind of file."""

from core.imports.layouts import accounts, bills, payments, readings
from core.imports.layouts.layout import CARD_HEADINGS, Layout

_LAYOUTS = {
    "accounts": accounts.LAYOUT,
    "bills": bills.LAYOUT,
    "payments": payments.LAYOUT,
    "readings": readings.LAYOUT,
}
_ANY_OTHER = Layout({"card": CARD_HEADINGS})


def layout_of(kind: str) -> Layout:
    return _LAYOUTS.get(kind, _ANY_OTHER)
