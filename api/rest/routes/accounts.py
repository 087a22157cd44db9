"""Finding a card, and its particulars."""

from typing import Annotated, Literal

from pydantic import Field, StringConstraints

from api.rest.documents import PDF, drawn
from api.rest.operations import Routes
from api.rest.shapes import (
    PAGE,
    File,
    Given,
    Limit,
    Line,
    Page,
    Shown,
    ShownDate,
    ShownMonth,
    ShownNumber,
    Switch,
    whole_list,
)
from core.runtime import Runtime
from core.services.accounts import contact, search
from core.services.identity import people
from core.storage import accounts
from core.storage.attachments import Attachment
from core.storage.transaction import Transaction
from locales import Language

route = Routes("accounts", scope="accounts")

Detail = Annotated[str, StringConstraints(max_length=contact.LONGEST, pattern=r"^[^\x00]*$")]


class Account(Shown):
    card: str
    name: str
    address: str
    phone: str | None
    language: str
    group: str = Field(validation_alias="tariff_group")
    zones: int
    ratio: ShownNumber
    max_kw: ShownNumber | None
    reversible: bool
    losses_kwh: ShownNumber
    bill_from: ShownMonth | None
    area: str | None
    settlement: str | None
    opened_on: ShownDate | None = Field(description="Only where the contract began at a hand-over.")
    closed_on: ShownDate | None


class ContactChange(Given):
    """What is left out, or null, stays as it is."""

    name: Detail | None = None
    address: Detail | None = None
    phone: Detail | None = Field(None, description="An empty string removes it.")
    language: Literal["hy", "en"] | None = None
    same_holder: bool = Field(
        False,
        description="Confirms that a billed card's new name with a new phone is no move.",
    )


class Preferences(Shown):
    language: str
    reminders: bool


class PreferencesChange(Given):
    language: Literal["hy", "en"] | None = None
    reminders: bool | None = None


@route("GET", "/accounts")
async def search_accounts(
    tx: Transaction, q: Line, limit: Limit = PAGE, near: Switch = False
) -> Page[Account]:
    """By card, phone or meter, or by words of the name and address. There is one page: narrow the search.

    With `near`, a search that finds nothing gives the near matches.
    """
    found = await search.search_accounts(tx, q, limit=limit)
    return whole_list(Account, await search.near_matches(tx, q, limit=limit) if near and not found else found)


@route("GET", "/accounts/{card}")
async def get_account(tx: Transaction, card: Line) -> Account:
    return Account.model_validate(await accounts.account_by_card(tx, card))


@route("PATCH", "/accounts/{card}")
async def correct_contact(tx: Transaction, account: accounts.Account, body: ContactChange) -> Account:
    """Corrects the card's details as staff do, with no code.

    A new phone ends the Telegram links made through the old one, and the old one is told.
    """
    return Account.model_validate(await contact.correct_contact(tx, account=account, **dict(body)))


@route("GET", "/accounts/{card}/document", media_types=PDF)
async def get_account_document(runtime: Runtime, account: accounts.Account, language: Language) -> File:
    """The card's data that Luys holds (§32, §36)."""
    return await drawn(runtime, Attachment("card", account.id), language)


@route("GET", "/accounts/{card}/preferences")
async def get_preferences(tx: Transaction, account: accounts.Account) -> Preferences:
    return Preferences.model_validate(await people.card_preferences(tx, account=account))


@route("PATCH", "/accounts/{card}/preferences")
async def set_preferences(tx: Transaction, account: accounts.Account, body: PreferencesChange) -> Preferences:
    """What HY, EN, STOP and START do in chat, for everyone who holds the card."""
    await people.set_card_preferences(tx, account=account, **dict(body))
    return await get_preferences(tx, await accounts.account_by_id(tx, account.id))
