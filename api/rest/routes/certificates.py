"""Certificates of a card's balance."""

from datetime import date, datetime

from pydantic import Field

from api.rest.documents import PDF, drawn
from api.rest.operations import Routes
from api.rest.shapes import File, Given, Line, Page, Shown, ShownMonth, ShownNumber, whole_list
from core.runtime import Runtime
from core.services.reports import certificates
from core.storage.accounts import Account
from core.storage.attachments import Attachment
from core.storage.transaction import Transaction
from locales import Language

route = Routes("billing", scope="billing")


class Certificate(Shown):
    code: str
    card: str
    name: str
    address: str
    issued_at: datetime
    no_debt: bool = Field(description="Nothing is owed, even once the waiting charges are billed.")
    to_pay: ShownNumber
    overdue: ShownNumber
    deposit: ShownNumber
    waiting_charge: ShownNumber = Field(description="For the next bill, with the late penalty accrued.")
    billed_through: ShownMonth | None = Field(description="Later use is not included.")
    closed_on: date | None
    revoked_at: datetime | None
    revoked_why: str | None


class Revocation(Given):
    reason: Line


@route("POST", "/accounts/{card}/certificates", status=201)
async def issue_certificate(tx: Transaction, account: Account) -> Certificate:
    """Today's certificate is given again if nothing has changed."""
    return Certificate.model_validate(await certificates.issue_certificate(tx, account=account))


@route("GET", "/accounts/{card}/certificates")
async def list_certificates(tx: Transaction, account: Account) -> Page[Certificate]:
    """The latest 100, newest first."""
    return whole_list(Certificate, await certificates.list_certificates(tx, account_id=account.id))


@route("GET", "/accounts/{card}/certificates/{code}/document", media_types=PDF)
async def get_certificate_document(
    runtime: Runtime, account: Account, language: Language, code: Line
) -> File:
    return await drawn(runtime, Attachment("certificate", account.id, code), language)


@route("GET", "/certificates/{code}")
async def get_certificate(tx: Transaction, code: Line) -> Certificate:
    return Certificate.model_validate(await certificates.certificate_by_code(tx, code))


@route("POST", "/certificates/{code}/revoke")
async def revoke_certificate(tx: Transaction, code: Line, body: Revocation) -> Certificate:
    """It fails its verification from now on. The holder is told the reason."""
    return Certificate.model_validate(
        await certificates.revoke_certificate(tx, code=code, reason=body.reason)
    )
