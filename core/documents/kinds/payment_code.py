"""The QR code for paying what a card has to pay today, as a picture."""

from core.documents.draft import Draft
from core.documents.parts import money
from core.documents.qr_codes import qr_svg
from core.refusals import NotFound
from core.services.billing.ledger.plans import payable_now
from core.services.billing.ledger.ways_to_pay import WaysToPay
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Text


async def draft(tx: Transaction, *, account: Account, subject: str) -> Draft:
    if not (to_pay := await payable_now(tx, account_id=account.id)):
        raise NotFound(Text("paying.invoice.nothing", card=account.card))
    if not (content := (await WaysToPay.load(tx)).qr_content(account.card, to_pay)):
        raise NotFound(Text("paying.qr.none"))
    data = {"amount": money(to_pay), "card": Text("paying.qr.card", card=account.card, today=tx.today)}
    pictures = {"qr.svg": qr_svg(content)}
    return Draft("payment_code", f"pay-{account.card}", Text("paying.qr.title"), data, "png", pictures)
