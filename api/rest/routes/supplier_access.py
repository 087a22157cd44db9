"""All that a supplier's key may call. `account` here is always one of that supplier's own customers."""

from typing import Literal

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import (
    PAGE,
    Cursor,
    Given,
    GivenMonth,
    Limit,
    Line,
    Page,
    Shown,
    ShownDate,
    ShownMonth,
    ShownNumber,
    page,
)
from api.rest.shown.suppliers import (
    MeterMonth,
    SupplierSwitch,
    SupplyEnding,
    SupplyNotice,
    SwitchDates,
    SwitchSigning,
)
from core.services.integration.api_keys import SUPPLIER
from core.services.suppliers import applications, customers, endings, switching
from core.services.suppliers.register import supplier_by_id
from core.storage.accounts import Account
from core.storage.transaction import Transaction

route = Routes("supplier", scope=SUPPLIER)


class ForwardedApplication(SwitchDates):
    card: Line
    holder: Line = Field(description="The holder's name as on the card. With another, there is no such card.")


class SwitchGivenUp(Given):
    by: Literal["customer", "supplier"]


class SupplyPeriod(Shown):
    starts: ShownDate
    ends: ShownDate | None = Field(description="The first day that is no longer yours.")
    ended_by: str | None = Field(
        description="`customer`, `supplier`, `agreement`, `switch`, `contract` (ours) or `stated`."
    )
    noticed_on: ShownDate | None


class SuppliedCard(Shown):
    card: str
    periods: list[SupplyPeriod]


class EarlierUse(Shown):
    month: ShownMonth
    day: ShownNumber
    night: ShownNumber


class SuppliedConnection(Shown):
    name: str
    address: str
    group: str
    max_kw: ShownNumber | None
    zones: int
    ratio: ShownNumber
    meter: str
    earlier_use: list[EarlierUse] = Field(description="The kWh of the year before your first month (§67).")


class SuppliedCustomer(SuppliedCard):
    connection: SuppliedConnection | None = Field(description="Null once your contract has ended.")


def _own_id(tx: Transaction) -> int:
    assert tx.actor.supplier_id
    return tx.actor.supplier_id


@route("POST", "/supplier/applications", status=201)
async def forward_own_application(tx: Transaction, body: ForwardedApplication) -> SupplierSwitch:
    """Forwards a customer's application to the distributor (§63)."""
    switch = await switching.forward_application(
        tx,
        account=await switching.applicants_card(tx, card=body.card, holder=body.holder),
        supplier=await supplier_by_id(tx, _own_id(tx)),
        applied_on=body.applied_on,
        wanted_on=body.wanted_on,
    )
    return SupplierSwitch.model_validate(switch)


@route("GET", "/supplier/applications")
async def list_own_applications(
    tx: Transaction, cursor: Cursor | None = None, limit: Limit = PAGE
) -> Page[SupplierSwitch]:
    """Newest first."""
    found = await applications.list_switches(tx, before_id=cursor, limit=limit + 1)
    return page(SupplierSwitch, found, limit, lambda each: each.case_id)


@route("GET", "/supplier/applications/{number}")
async def get_own_application(tx: Transaction, number: Line) -> SupplierSwitch:
    return SupplierSwitch.model_validate(await applications.switch_by_number(tx, number))


@route("POST", "/supplier/applications/{number}/sign")
async def report_own_signing(tx: Transaction, number: Line, body: SwitchSigning) -> SupplierSwitch:
    """Reports that the contract is signed. The change is recorded on the card at once (§67)."""
    switch = await applications.switch_by_number(tx, number)
    return SupplierSwitch.model_validate(await switching.record_signing(tx, switch=switch, **dict(body)))


@route("POST", "/supplier/applications/{number}/give-up")
async def give_up_own_application(tx: Transaction, number: Line, body: SwitchGivenUp) -> SupplierSwitch:
    """Reports that the customer has withdrawn (§62), or that you decline (§66)."""
    switch = await applications.switch_by_number(tx, number)
    return SupplierSwitch.model_validate(await switching.give_up_switch(tx, switch=switch, by=body.by))


@route("GET", "/supplier/customers")
async def list_own_customers(
    tx: Transaction, cursor: Cursor | None = None, limit: Limit = PAGE
) -> Page[SuppliedCard]:
    """Your past, present and coming customers, with any notice of ending."""
    found = await customers.list_customers(tx, supplier_id=_own_id(tx), after_id=cursor or 0, limit=limit + 1)
    return page(SuppliedCard, found, limit, lambda each: each.account.id)


@route("GET", "/supplier/customers/{card}")
async def get_own_customer(tx: Transaction, account: Account) -> SuppliedCustomer:
    customer = await customers.customer_by_card(tx, supplier_id=_own_id(tx), card=account.card)
    connection = await customers.connection_of(tx, customer)
    return SuppliedCustomer.model_validate(
        {"card": account.card, "periods": customer.periods, "connection": connection}
    )


@route("POST", "/supplier/customers/{card}/end", rehearsable=True)
async def end_own_supply(tx: Transaction, account: Account, body: SupplyNotice) -> SupplyEnding:
    """Gives your own notice, passes on the customer's, or reports an agreement to end (§68, §69)."""
    return SupplyEnding.model_validate(await endings.record_ending(tx, account=account, **dict(body)))


@route("GET", "/supplier/meter-data")
async def list_own_meter_data(
    tx: Transaction, month: GivenMonth, cursor: Cursor | None = None, limit: Limit = PAGE
) -> Page[MeterMonth]:
    """All that your customers' meters recorded in one of your months (§79), with later corrections."""
    found = await customers.list_customers(
        tx, supplier_id=_own_id(tx), month=month, after_id=cursor or 0, limit=limit + 1
    )
    return page(
        MeterMonth, await customers.meter_months(tx, found, month), limit, lambda each: each.account_id
    )
