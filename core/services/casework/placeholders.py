"""The placeholders of canned answers, such as `{to_pay}`, and a customer's figures for them."""

import re
from collections.abc import Mapping

from core.refusals import Refusal
from core.services.billing.ledger.balances import owed_on
from core.services.cases.records import Case
from core.services.explanations.bill import shown_bill
from core.services.readings.listing import list_readings
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Language, Text
from locales.formats import FORMATS

PLACEHOLDERS = (
    *("name", "card", "address", "to_pay", "bill_month", "bill_total", "bill_kwh", "bill_due"),
    *("last_reading", "last_reading_day", "case_number", "deadline", "utility"),
)
_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
_READINGS_SEARCHED = 10


def placeholders_in(text: str) -> list[str]:
    return list(dict.fromkeys(_PLACEHOLDER.findall(text)))


def check_placeholders(text: str, *, field: str) -> None:
    for name in placeholders_in(text):
        if name not in PLACEHOLDERS:
            known = ", ".join(f"{{{each}}}" for each in PLACEHOLDERS)
            raise Refusal(Text("canned.unknown_placeholder", name=name[:40], known=known), field=field)
    if set("{}") & set(_PLACEHOLDER.sub("", text)):
        raise Refusal(Text("canned.stray_brace"), field=field)


def fill(text: str, figures: Mapping[str, str]) -> str:
    return _PLACEHOLDER.sub(lambda found: figures[found[1]], text)


async def customer_figures(
    tx: Transaction, *, account: Account | None, case: Case | None, language: Language
) -> dict[str, str]:
    """Returns the placeholders' values in a language. Those that are not known are left out.

    The bill is the one that the case names, or else the latest.
    """
    figures = {"utility": tx.settings.utility_name}
    if case:
        figures |= {"name": case.customer, "case_number": case.number}
        if case.is_open and case.legal_deadline:  # Staff's own target is promised to nobody.
            figures["deadline"] = FORMATS["short"](case.deadline, language)
    if account:
        owed = await owed_on(tx, account_id=account.id)
        figures |= {"name": account.name, "card": account.card, "address": account.address}
        figures["to_pay"] = FORMATS["money"](owed.to_pay, language)
        if bill := await shown_bill(tx, account=account, month=case.month if case else None):
            figures["bill_month"] = FORMATS["month"](bill.month, language)
            figures["bill_total"] = FORMATS["money"](bill.total, language)
            figures["bill_due"] = FORMATS["short"](bill.due, language)
            if not bill.overran:  # Its kWh would include the next holder's.
                figures["bill_kwh"] = FORMATS["kwh"](bill.used.total, language)
        readings = await list_readings(tx, account_id=account.id, limit=_READINGS_SEARCHED)
        if accepted := [each for each in readings if each.status == "accepted" and each.source != "estimate"]:
            last = max(accepted, key=lambda each: each.taken_on)
            shown = (FORMATS["reading"](value, language) for value in last.values.values())
            figures["last_reading"] = " / ".join(shown)
            figures["last_reading_day"] = FORMATS["short"](last.taken_on, language)
    return {name: value for name, value in figures.items() if value}
