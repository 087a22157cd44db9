"""Who holds a card: its Telegram links, and a customer's change of its number."""

from datetime import datetime
from typing import Literal

from pydantic import Field

from api.rest.errors import wrong_code
from api.rest.operations import Routes
from api.rest.shapes import Given, Line, Page, RecordId, Shown, whole_list
from core.refusals import Refusal
from core.services.identity import linking, phone_change
from core.storage.accounts import Account
from core.storage.transaction import Transaction

route = Routes("accounts", scope="accounts")


class Link(Shown):
    id: int = Field(validation_alias="person_id")
    telegram_id: str
    through_phone: str | None = Field(description="Null for a link made with a code from staff.")
    linked_at: datetime
    blocked: bool
    reminders_off: bool


class LinkCode(Shown):
    code: str
    expires_at: datetime


class NewPhone(Given):
    phone: Line


class PhoneCode(Given):
    phone: Line = Field(description="The new number, as the first step's answer wrote it.")
    code: Line


class PhoneChange(Shown):
    phone: str
    next: Literal["approve", "complete"] = Field(description="The step that takes the code just sent.")


@route("GET", "/accounts/{card}/links")
async def list_links(tx: Transaction, account: Account) -> Page[Link]:
    return whole_list(Link, await linking.list_links(tx, account_id=account.id))


@route("DELETE", "/accounts/{card}/links/{link_id}")
async def end_link(tx: Transaction, account: Account, link_id: RecordId) -> None:
    await linking.unlink(tx, account_id=account.id, person_id=link_id)


@route("POST", "/accounts/{card}/link-codes", status=201, secret=True)
async def issue_link_code(tx: Transaction, account: Account) -> LinkCode:
    """For a customer whom you have identified: typed into Telegram, it links them. It is shown once."""
    return LinkCode.model_validate(await linking.issue_link_code(tx, account=account))


@route("POST", "/accounts/{card}/phone-change", example={"phone": "+37499000000"})
async def request_phone_change(tx: Transaction, account: Account, body: NewPhone) -> PhoneChange:
    """Texts a code to the card's number, or to the new one if it has none. Use one key for every step."""
    phone = await phone_change.request_phone_change(
        tx, account=account, written=body.phone, language=account.language
    )
    return PhoneChange(phone=phone, next="approve" if account.phone else "complete")


@route("POST", "/accounts/{card}/phone-change/approve")
async def approve_phone_change(tx: Transaction, account: Account, body: PhoneCode) -> PhoneChange | Refusal:
    """Takes the code sent to the present number, and texts another to the new one."""
    if await phone_change.approve_phone_change(tx, account=account, language=account.language, **dict(body)):
        return PhoneChange(phone=body.phone, next="complete")
    return wrong_code()


@route("POST", "/accounts/{card}/phone-change/complete")
async def complete_phone_change(tx: Transaction, account: Account, body: PhoneCode) -> Refusal | None:
    """Takes the code sent to the new number, and changes the card's."""
    changed = await phone_change.complete_phone_change(tx, account=account, **dict(body))
    return None if changed else wrong_code()
