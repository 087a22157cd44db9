"""A certificate of a card's balance, or of no debt, as it was issued."""

from core.documents.draft import Draft
from core.documents.parts import Part
from core.refusals import NotFound
from core.rules.yerevan import yerevan_date
from core.services.reports.certificates import certificate_by_code, verification_address
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Text


async def draft(tx: Transaction, *, account: Account, subject: str) -> Draft:
    certificate = await certificate_by_code(tx, subject, account_id=account.id)
    if certificate.revoked_at:
        raise NotFound(Text("certificate.revoked", at=certificate.revoked_at), field="subject")
    address = verification_address(tx)
    data = {
        "subtitle": Text("certificate.issued", at=certificate.issued_at),
        "finding": certificate.finding,
        "parts": [
            Part(Text("certificate.part.card"), facts=certificate.facts),
            Part(Text("certificate.part.limits"), lines=certificate.not_included),
            Part(
                Text("certificate.part.verify"),
                lines=[
                    Text("certificate.verify_at", url=address)
                    if address
                    else Text("certificate.verify_with_us")
                ],
            ),
        ],
        "code": certificate.code,
        "link": address and f"{address}?code={certificate.code}",
    }
    name = f"certificate-{account.card}-{yerevan_date(certificate.issued_at)}"
    return Draft("certificate", name, certificate.title, data)
