"""An APP's group, surplus, bank account and payouts."""

from datetime import date, datetime

from pydantic import AliasPath, Field

from api.rest.documents import PDF, PNG, drawn
from api.rest.errors import wrong_code
from api.rest.operations import Routes
from api.rest.shapes import (
    PAGE,
    Cursor,
    File,
    Given,
    GivenDate,
    GivenMonth,
    Limit,
    Line,
    Page,
    RecordId,
    Shown,
    ShownMonth,
    ShownNumber,
    Switch,
    page,
    whole_list,
)
from api.rest.shown.books import Kwh
from api.rest.shown.steps import Step
from core.refusals import NotFound, Refusal
from core.rules.months import Month
from core.runtime import Runtime
from core.services.solar import bank_accounts, groups, transfers
from core.services.solar.surplus import surplus_of
from core.storage.accounts import Account
from core.storage.attachments import Attachment
from core.storage.transaction import Transaction
from locales import Language, Text

route = Routes("solar", scope="solar")


class EndingCode(Given):
    code: Line


class PaperNotice(Given):
    reference: Line


class NewBankAccount(Given):
    bank_account: Line


class BankAccountCode(NewBankAccount):
    code: Line


class PaperBankAccount(NewBankAccount):
    reference: Line


class NewTransfers(Given):
    payout_ids: list[RecordId] = Field(min_length=1, max_length=500)
    reference: Line
    paid_on: GivenDate | None = Field(None, description="Today, unless given.")


class GroupPoint(Shown):
    card: str = Field(validation_alias=AliasPath("account", "card"))
    name: str = Field(validation_alias=AliasPath("account", "name"))
    is_founder: bool
    installed_kw: ShownNumber | None = Field(validation_alias=AliasPath("membership", "plant_kw"))
    since: ShownMonth = Field(validation_alias=AliasPath("membership", "since"))
    until: ShownMonth | None = Field(
        validation_alias=AliasPath("membership", "until"), description="The first month that is not netted."
    )


class GroupEnding(Shown):
    ends_on: date = Field(validation_alias="day")
    apart_from: ShownMonth


class BankAccount(Shown):
    ending: str = Field(description="The number's last four digits.")
    given_at: datetime


class Payout(Shown):
    id: int
    card: str
    through: ShownMonth
    sequence: int = Field(description="0 is the settlement. Later ones are corrections, and can be negative.")
    kwh: ShownNumber
    price: ShownNumber | None
    amount: ShownNumber | None = Field(description="Null until the period has a surplus price.")
    pay_by: date
    paid_on: date | None
    paid_reference: str | None
    steps: list[Step]


class Transfer(Shown):
    payout: Payout
    name: str
    bank_account: str | None = Field(
        validation_alias="bank_number", description="Null once paid, or if not given."
    )


class NettedMonth(Shown):
    """The card's own, with corrections. A member has no `change`, `settled` or `surplus`."""

    month: ShownMonth
    imported: Kwh
    exported: Kwh
    payable: Kwh
    change: ShownNumber | None
    settled: ShownNumber | None
    surplus: Kwh | None


class Accumulated(Shown):
    kwh: Kwh
    settles_after: ShownMonth
    pay_by: date = Field(validation_alias=AliasPath("period", "pay_by"))
    price: ShownNumber | None
    amount: ShownNumber | None = Field(description="What these kWh would earn at the price loaded so far.")


class Surplus(Shown):
    accumulated: Accumulated | None = Field(description="Null for a member, and once netting has ended.")
    months: list[NettedMonth]
    payouts: list[Payout]


@route("GET", "/accounts/{card}/surplus")
async def get_surplus(tx: Transaction, account: Account) -> Surplus:
    """Gives the card's surplus, netted months and payouts. Everything is oldest first."""
    return Surplus.model_validate(await surplus_of(tx, account=account))


@route("GET", "/accounts/{card}/surplus/chart", media_types=PNG)
async def get_surplus_chart(runtime: Runtime, account: Account, language: Language) -> File:
    return await drawn(runtime, Attachment("surplus_chart", account.id), language)


@route("GET", "/accounts/{card}/group")
async def list_group_points(tx: Transaction, account: Account) -> Page[GroupPoint]:
    """The card itself and, for a founder, all that are or will be netted with it."""
    month = Month.of(tx.today)
    own = await groups.place_of(tx, account_id=account.id, month=month)
    others = await groups.others_with(tx, founder_id=account.id, month=month)
    return whole_list(GroupPoint, [own, *others] if own else [])


@route("POST", "/accounts/{card}/group/request-code")
async def request_ending_code(tx: Transaction, account: Account) -> GroupEnding:
    """Texts the founder a code for ending the group, and says when it would end."""
    return GroupEnding.model_validate(
        await groups.request_ending(tx, account=account, language=account.language)
    )


@route("POST", "/accounts/{card}/group/end")
async def end_group(tx: Transaction, account: Account, body: EndingCode) -> GroupEnding | Refusal:
    ending = await groups.end_group(tx, account=account, code=body.code)
    return GroupEnding.model_validate(ending) if ending else wrong_code()


@route("POST", "/accounts/{card}/group/end-on-paper")
async def record_paper_ending(tx: Transaction, account: Account, body: PaperNotice) -> GroupEnding:
    return GroupEnding.model_validate(
        await groups.end_group_on_paper(tx, account=account, reference=body.reference)
    )


@route("GET", "/accounts/{card}/bank-account")
async def get_bank_account(tx: Transaction, account: Account) -> BankAccount:
    if not (given := await bank_accounts.bank_account_of(tx, account.id)):
        raise NotFound(Text("solar.no_bank_account", card=account.card))
    return BankAccount.model_validate(given)


@route("POST", "/accounts/{card}/bank-account/request-code", status=204)
async def request_bank_account_code(tx: Transaction, account: Account, body: NewBankAccount) -> None:
    """Texts the card's number a code that is good for this bank account alone."""
    await bank_accounts.request_bank_account(
        tx, account=account, written=body.bank_account, language=account.language
    )


@route("POST", "/accounts/{card}/bank-account/set")
async def set_bank_account(tx: Transaction, account: Account, body: BankAccountCode) -> BankAccount | Refusal:
    saved = await bank_accounts.confirm_bank_account(
        tx, account=account, written=body.bank_account, code=body.code
    )
    return BankAccount.model_validate(saved) if saved else wrong_code()


@route("POST", "/accounts/{card}/bank-account/set-on-paper", role="supervisor")
async def record_paper_bank_account(tx: Transaction, account: Account, body: PaperBankAccount) -> BankAccount:
    saved = await bank_accounts.record_bank_account(
        tx, account=account, written=body.bank_account, reference=body.reference
    )
    return BankAccount.model_validate(saved)


@route("GET", "/accounts/{card}/payouts/{month}/document", media_types=PDF)
async def get_payout_document(
    runtime: Runtime, account: Account, language: Language, month: GivenMonth
) -> File:
    """`month` is the payout's `through`."""
    return await drawn(runtime, Attachment("payout", account.id, str(month)), language)


@route("GET", "/payouts", role="supervisor")
async def list_payouts(
    tx: Transaction, only_unpaid: Switch = False, cursor: Cursor | None = None, limit: Limit = PAGE
) -> Page[Transfer]:
    """Oldest first, each with where it is to go."""
    found = await transfers.list_transfers(tx, unpaid=only_unpaid, after_id=cursor or 0, limit=limit + 1)
    return page(Transfer, found, limit, lambda each: each.payout.id)


@route("POST", "/payouts/mark-paid", role="supervisor")
async def mark_payouts_paid(tx: Transaction, body: NewTransfers) -> Page[Payout]:
    """All of them or none. Sent again with the same reference, it changes nothing."""
    return whole_list(Payout, await transfers.record_transfers(tx, **dict(body)))
