"""A card's second people, and the numbers whose users have said that it is not theirs."""

from datetime import datetime

from pydantic import Field

from api.rest.errors import wrong_code
from api.rest.operations import Routes
from api.rest.shapes import Given, Line, Page, RecordId, Shown, whole_list
from core.refusals import Refusal
from core.services.accounts.phone_changes import disowned_numbers
from core.services.identity import disowning, second_people
from core.storage.accounts import Account
from core.storage.transaction import Transaction

route = Routes("accounts", scope="accounts")


class SecondPerson(Shown):
    id: int
    phone: str
    on_telegram: bool
    added_at: datetime


class NewSecondPerson(Given):
    phone: Line


class SecondPersonCode(NewSecondPerson):
    code: Line


class DisownedNumber(Shown):
    phone: str
    disowned_at: datetime = Field(validation_alias="at")


@route("GET", "/accounts/{card}/second-people")
async def list_second_people(tx: Transaction, account: Account) -> Page[SecondPerson]:
    """Those whom the holder lets see bills and send readings."""
    return whole_list(SecondPerson, await second_people.list_second_people(tx, account_id=account.id))


@route("POST", "/accounts/{card}/second-person-codes", status=204, example={"phone": "+37499000001"})
async def request_second_person_code(tx: Transaction, account: Account, body: NewSecondPerson) -> None:
    """Texts the card's number a code that lets in this number alone. Use one key for both steps."""
    await second_people.request_second_person(
        tx, account=account, written=body.phone, language=account.language
    )


@route("POST", "/accounts/{card}/second-people", status=201)
async def add_second_person(
    tx: Transaction, account: Account, body: SecondPersonCode
) -> SecondPerson | Refusal:
    added = await second_people.add_second_person(tx, account=account, written=body.phone, code=body.code)
    return SecondPerson.model_validate(added) if added else wrong_code()


@route("DELETE", "/accounts/{card}/second-people/{second_person_id}")
async def end_second_person(tx: Transaction, account: Account, second_person_id: RecordId) -> None:
    """The holder and the second person are both told."""
    await second_people.end_second_person(tx, account=account, second_person_id=second_person_id)


@route("GET", "/accounts/{card}/disowned-numbers")
async def list_disowned_numbers(tx: Transaction, account: Account) -> Page[DisownedNumber]:
    """Numbers whose users said that the card is not theirs. No import puts one back."""
    return whole_list(DisownedNumber, (await disowned_numbers(tx, [account.id])).get(account.id, []))


@route("POST", "/accounts/{card}/disowned-numbers", status=204)
async def disown_number(tx: Transaction, account: Account) -> None:
    """Takes the card's number off it, for someone who says that the card is not theirs."""
    await disowning.disown_for_caller(tx, account=account)


@route("POST", "/accounts/{card}/disowned-numbers/restore", status=204)
async def restore_disowned_number(tx: Transaction, account: Account) -> None:
    """Puts the latest back, for a holder whom you have identified."""
    await disowning.restore_number(tx, account=account)
