"""Alerting staff to meter data that a supplier is about to miss, and to vulnerable customers of suppliers."""

from sqlalchemy import select

from core.rules.months import Month
from core.rules.parameters import whole_parameter
from core.rules.suppliers import meter_data_due
from core.services.messaging.notifications import notify
from core.services.staff.alerts import raise_alert
from core.services.suppliers.customers import list_customers, meter_months
from core.services.suppliers.register import Supplier
from core.services.suppliers.terms import present_supplier
from core.storage.accounts import ACCOUNTS, Account
from core.storage.tables.accounts import accounts
from core.storage.tables.suppliers import supply_terms
from core.storage.transaction import Transaction
from locales import Text

_BATCH, _CARDS_NAMED = 200, 10


async def alert_of_missing_data(tx: Transaction, supplier: Supplier) -> int:
    """Alerts once a month, when the readings' window has closed, if a customer's kWh are unknown (§79)."""
    if tx.today.day <= whole_parameter("bill.window_last_day", tx.today):
        return 0
    month, after_id, cards = Month.of(tx.today) - 1, 0, list[str]()
    while page := await list_customers(
        tx, supplier_id=supplier.id, month=month, after_id=after_id, limit=_BATCH
    ):
        cards += [each.card for each in await meter_months(tx, page, month) if each.missing]
        after_id = page[-1].account.id
    if not cards:
        return 0
    text = Text(
        "supplier.alert.data_missing",
        supplier=supplier.name,
        month=month,
        due=meter_data_due(month),
        number=len(cards),
        cards=", ".join(cards[:_CARDS_NAMED]),
    )
    return await raise_alert(tx, key=f"supplier-data:{supplier.id}:{month}", text=text, role="agent")


async def tell_the_vulnerable(tx: Transaction) -> int:
    """Tells a supplier's customer who has become vulnerable, and staff, how to get the reduced tariff.

    That is no ground for ending the contract (§68), so it is left to the customer.
    """
    supplied = accounts.c.id.in_(select(supply_terms.c.account_id))
    told = 0
    for row in (await tx.execute(ACCOUNTS.where(supplied, accounts.c.tariff_group == "vulnerable"))).all():
        account = Account(*row)
        if supplier := await present_supplier(tx, account):
            key = f"supplied-vulnerable:{account.id}:{supplier.id}"
            values = {"card": account.card, "supplier": supplier.name}
            alert = Text("supplier.alert.vulnerable", **values)
            if await raise_alert(tx, key=key, text=alert, account_id=account.id):
                text = Text("supplier.told.vulnerable", **values)
                await notify(tx, account_id=account.id, key=key, text=text)
                told += 1
    return told
