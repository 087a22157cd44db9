"""A card's certificates of its balance: issuing and revoking them."""

from api.console.cards import card_frame, requested_account
from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from core.services.reports.certificates import issue_certificate, list_certificates, revoke_certificate
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.page(
    "/cards/{card}/certificates", role="agent", menu=Menu(Text("certificate.console.tab"), "card", 85)
)
async def certificates_page(visit: Visit, tx: Transaction) -> View:
    frame = await card_frame(visit, tx)
    issued = await list_certificates(tx, account_id=frame["account"].id)
    return View("card/certificates.html", **frame, certificates=issued)


@pages.act("/cards/{card}/certificates/issue", role="agent", on=certificates_page)
async def issue(visit: Visit, tx: Transaction) -> Done:
    issued = await issue_certificate(tx, account=await requested_account(visit, tx))
    return Done(Text("certificate.console.issued", code=issued.code))


@pages.act("/cards/{card}/certificates/revoke", role="agent", on=certificates_page)
async def revoke(visit: Visit, tx: Transaction) -> Done:
    await revoke_certificate(tx, code=visit.form.text("code"), reason=visit.form.text("reason"))
    return Done(Text("certificate.console.revoked"))
