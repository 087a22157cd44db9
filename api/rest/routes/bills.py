"""Bills, and how each was worked out."""

from datetime import date

from pydantic import Field

from api.rest.documents import PDF, drawn
from api.rest.operations import Routes
from api.rest.shapes import (
    PAGE,
    File,
    GivenMonth,
    Limit,
    Page,
    Shown,
    ShownMonth,
    ShownNumber,
    ShownText,
    page,
)
from api.rest.shown.books import BillSummary, Kwh
from api.rest.shown.steps import Section, Step
from core.refusals import NotFound
from core.runtime import Runtime
from core.services.billing.ledger import bills
from core.services.explanations.bill import bill_of, explain_bill
from core.services.explanations.comparison import compare_bill
from core.storage.accounts import Account
from core.storage.attachments import Attachment
from core.storage.transaction import Transaction
from locales import Language, Text

route = Routes("bills", scope="billing")


class BilledRegister(Shown):
    meter: str
    name: str = Field(validation_alias="register", description="day, night, export_day or export_night.")
    opening: ShownNumber
    opening_on: date
    opening_source: str = Field(description="A reading's source, or interpolated.")
    closing: ShownNumber
    closing_on: date
    closing_source: str


class Bill(BillSummary):
    """As it was issued. The debts are those at the month's start and end (§84)."""

    card: str
    name: str
    address: str
    group: str
    vat: ShownNumber | None = Field(description="Included in the total. Null unless `explained`.")
    opening_debt: ShownNumber | None = Field(description="Null, like the next two, only if `imported`.")
    paid: ShownNumber | None
    closing_debt: ShownNumber | None
    explained: bool = Field(description="False for an imported bill that Luys's working does not add up to.")
    has_kwh: bool = Field(description="False for an imported bill whose `used` and `billed` are not known.")
    opening_corrected: ShownNumber = Field(description="What a correction of the opening debt added.")
    used: Kwh
    exported: Kwh
    billed: Kwh
    last_year: Kwh | None
    ratio: ShownNumber
    netted: bool
    registers: list[BilledRegister]
    steps: list[Step]


class Comparison(Shown):
    """Of two bills as issued. `use`, `band`, `price` and `other` sum to `difference`."""

    month: ShownMonth
    earlier: ShownMonth
    total: ShownNumber
    earlier_total: ShownNumber
    kwh: ShownNumber
    earlier_kwh: ShownNumber
    difference: ShownNumber
    use: ShownNumber
    band: ShownNumber
    price: ShownNumber
    other: ShownNumber
    explained: bool = Field(description="If not, a bill's working is unknown, and it is all `other`.")
    has_kwh: bool = Field(description="If not, `kwh` or `earlier_kwh` is not known.")
    text: ShownText


class BillExplanation(Shown):
    text: ShownText
    sections: list[Section]
    comparisons: list[Comparison] = Field(description="With the month before, and with a year before.")


@route("GET", "/accounts/{card}/bills")
async def list_bills(
    tx: Transaction, account: Account, cursor: GivenMonth | None = None, limit: Limit = PAGE
) -> Page[BillSummary]:
    """Newest first."""
    found = await bills.list_bills(tx, account_id=account.id, before=cursor, limit=limit + 1)
    return page(BillSummary, found, limit, lambda bill: bill.month)


@route("GET", "/accounts/{card}/bills/{month}")
async def get_bill(tx: Transaction, account: Account, month: GivenMonth) -> Bill:
    return Bill.model_validate(await bill_of(tx, account=account, month=month))


@route("GET", "/accounts/{card}/bills/{month}/explanation")
async def get_bill_explanation(tx: Transaction, account: Account, month: GivenMonth) -> BillExplanation:
    """Explains the bill, as WHY does in chat."""
    return BillExplanation.model_validate(await explain_bill(tx, account=account, month=month))


@route("GET", "/accounts/{card}/bills/{month}/comparison")
async def get_bill_comparison(
    tx: Transaction, account: Account, month: GivenMonth, earlier: GivenMonth | None = None
) -> Comparison:
    """Compares the bill with the `earlier` month's bill, or else with the month before."""
    bill, earlier = await bill_of(tx, account=account, month=month), earlier or month - 1
    if comparison := await compare_bill(tx, bill=bill, earlier=earlier):
        return Comparison.model_validate(comparison)
    raise NotFound(Text("why.nothing_to_compare", earlier=earlier), field="earlier")


@route("GET", "/accounts/{card}/bills/{month}/document", media_types=PDF)
async def get_bill_document(
    runtime: Runtime, account: Account, language: Language, month: GivenMonth
) -> File:
    return await drawn(runtime, Attachment("bill", account.id, str(month)), language)
