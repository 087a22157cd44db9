"""The demo's stand-in for a payment provider. An invoice's button pays it at once, with no money."""

import secrets

from bot.workers.arrivals import Intake
from bot.workers.charges import arrival_of_charge
from core.rules.units import to_luma
from core.runtime import Runtime
from core.services.billing.payments.charges import Charge
from core.services.billing.payments.invoices import CURRENCY, Invoice, objection_to_checkout
from core.services.identity.people import find_person
from locales import Language, Text

PAY_BUTTON = "invoice:"


def pay_button(payload: str, language: Language) -> tuple[str, str]:
    invoice = Invoice.from_payload(payload)
    assert invoice
    return Text("demo.pay_invoice", amount=invoice.amount).render(language), PAY_BUTTON + payload


async def pay_invoice(runtime: Runtime, *, address: str, pressed: str) -> str | None:
    """Checks out and reports the charge, as Telegram would. Returns the objection, if there is one."""
    payload = pressed.removeprefix(PAY_BUTTON)
    luma = to_luma(invoice.amount) if (invoice := Invoice.from_payload(payload)) else 0
    async with runtime.read() as tx:
        payer = await find_person(tx, channel="telegram", address=address)
        objection = await objection_to_checkout(
            tx, payer=payer, payload=payload, currency=CURRENCY, luma=luma
        )
    if objection:
        return objection.render(payer.reads if payer else "hy")
    number, now = f"SAMPLE-{secrets.token_hex(4)}", int(tx.now.timestamp())
    charge = Charge(number, number, payload, CURRENCY, luma, now, refunded=False)
    await Intake(runtime).store([arrival_of_charge(charge, address=address)])
    return None
