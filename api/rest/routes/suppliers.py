"""The register of suppliers, and the distributor's side of changing supplier."""

from datetime import datetime
from typing import Annotated, Literal

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import (
    Given,
    GivenMonth,
    Line,
    OptionalWords,
    Page,
    RecordId,
    Shown,
    ShownDate,
    ShownMonth,
    ShownNumber,
    Words,
    whole_list,
)
from api.rest.shown.books import Correction
from api.rest.shown.steps import Step
from api.rest.shown.suppliers import SupplierSwitch, SupplyEnding, SupplyNotice, SwitchDates, SwitchSigning
from core.services.suppliers import applications, endings, large_customers, register, switching, terms
from core.storage.accounts import Account
from core.storage.transaction import Transaction

route = Routes("suppliers", scope="billing")


class SupplierDetails(Given):
    name: Line
    licence: Line
    contacts: Line = Field(description="As customers are told them.")
    active: bool = Field(True, description="Whether it may take new customers.")


class Supplier(Shown):
    code: str
    name: str
    licence: str
    contacts: str
    active: bool


class NewSwitch(SwitchDates):
    supplier: Line = Field(description="Its code.")


class SwitchConfirmation(Given):
    meter_fit: bool = Field(description="The meter meets the Code and is in the automated system (§56(2)).")


class SwitchRefusal(Given):
    grounds: OptionalWords = Field("", description="Needed unless the records show an unmet condition.")


class SwitchEnded(Given):
    by: Literal["customer", "supplier"]


class SupplyReason(Given):
    reason: Words


class StatedSupply(SupplyReason):
    since: GivenMonth
    supplier: Line | None = Field(None, description="Its code. Null: the universal supplier.")
    last_resort: bool = Field(False, description="The universal supplier, at the price of §82.")


class SwitchCondition(Shown):
    met: bool
    step: Step


class CheckedSwitch(Shown):
    switch: SupplierSwitch
    conditions: list[SwitchCondition] = Field(description="Those of §56, while it is under way.")


class SupplyEntry(Shown):
    id: int
    since: ShownMonth
    origin: str
    supplier: str | None
    last_resort: bool
    noticed_on: ShownDate | None
    reason: str
    entered_at: datetime
    entered_by: str
    taken_back_at: datetime | None
    taken_back_by: str | None
    taken_back_because: str | None


class CardSupply(Shown):
    supplier: Supplier | None = Field(description="Today's. Null: the universal supplier.")
    entries: list[SupplyEntry] = Field(description="Newest first.")
    switches: list[SupplierSwitch]


class LargeCustomer(Shown):
    name: str
    kwh: ShownNumber
    cards: list[str]
    staying: list[str] = Field(description="The cards that have chosen no supplier.")
    leave_by: ShownDate
    at_last_resort: bool


@route("GET", "/suppliers")
async def list_suppliers(tx: Transaction) -> Page[Supplier]:
    return whole_list(Supplier, await register.list_suppliers(tx))


@route("PUT", "/suppliers/{code}", role="supervisor")
async def save_supplier(tx: Transaction, code: Line, body: SupplierDetails) -> Supplier:
    """Adds a supplier to the register, or corrects it."""
    return Supplier.model_validate(await register.save_supplier(tx, code=code, **dict(body)))


@route("GET", "/obliged-to-leave")
async def list_obliged_to_leave(
    tx: Transaction, year: Annotated[int, Field(ge=2001, le=2098)] | None = None
) -> Page[LargeCustomer]:
    """Those whom §107 obliges to leave universal supply, by their use in `year`: by default the last."""
    return whole_list(LargeCustomer, await large_customers.list_obliged_to_leave(tx, year=year))


@route("GET", "/accounts/{card}/supply")
async def get_card_supply(tx: Transaction, account: Account) -> CardSupply:
    return CardSupply.model_validate(
        {
            "supplier": await terms.present_supplier(tx, account),
            "entries": await terms.list_entries(tx, account_id=account.id),
            "switches": await applications.list_switches(tx, account_id=account.id),
        }
    )


@route("POST", "/accounts/{card}/supply", role="supervisor", rehearsable=True, may_wait=True)
async def state_card_supply(tx: Transaction, account: Account, body: StatedSupply) -> Correction:
    """Enters who supplies the card from a month on, and corrects the billed months that it reaches."""
    return Correction.model_validate(await terms.state_supply(tx, account=account, **dict(body)))


@route(
    "POST", "/accounts/{card}/supply/{term_id}/take-back", role="supervisor", rehearsable=True, may_wait=True
)
async def take_back_supply_term(
    tx: Transaction, account: Account, term_id: RecordId, body: SupplyReason
) -> Correction:
    """Takes back a switch, a notice or an entry, and corrects the billed months."""
    correction = await terms.take_back_term(tx, account=account, term_id=term_id, reason=body.reason)
    return Correction.model_validate(correction)


@route("POST", "/accounts/{card}/end-supply", rehearsable=True)
async def end_card_supply(tx: Transaction, account: Account, body: SupplyNotice) -> SupplyEnding:
    """Records a notice or an agreement that ends the supply contract (§68)."""
    return SupplyEnding.model_validate(await endings.record_ending(tx, account=account, **dict(body)))


@route("POST", "/accounts/{card}/supplier-switches", status=201)
async def enter_supplier_switch(tx: Transaction, account: Account, body: NewSwitch) -> SupplierSwitch:
    """Enters an application that a supplier has forwarded by other means than its key."""
    supplier = await register.supplier_by_code(tx, body.supplier)
    switch = await switching.forward_application(
        tx, account=account, supplier=supplier, applied_on=body.applied_on, wanted_on=body.wanted_on
    )
    return SupplierSwitch.model_validate(switch)


@route("GET", "/supplier-switches")
async def list_supplier_switches(tx: Transaction) -> Page[SupplierSwitch]:
    """The applications under way, newest first."""
    return whole_list(SupplierSwitch, await applications.list_switches(tx, under_way=True))


@route("GET", "/supplier-switches/{number}")
async def get_supplier_switch(tx: Transaction, number: Line) -> CheckedSwitch:
    switch = await applications.switch_by_number(tx, number)
    conditions = await switching.check_switch(tx, switch) if switch.under_way else []
    return CheckedSwitch.model_validate({"switch": switch, "conditions": conditions})


@route("POST", "/supplier-switches/{number}/confirm")
async def confirm_supplier_switch(tx: Transaction, number: Line, body: SwitchConfirmation) -> SupplierSwitch:
    switch = await applications.switch_by_number(tx, number)
    return SupplierSwitch.model_validate(await switching.confirm_switch(tx, switch=switch, **dict(body)))


@route("POST", "/supplier-switches/{number}/refuse")
async def refuse_supplier_switch(tx: Transaction, number: Line, body: SwitchRefusal) -> SupplierSwitch:
    """Refuses an application with grounds (§64). It also takes a mistaken confirmation back."""
    switch = await applications.switch_by_number(tx, number)
    return SupplierSwitch.model_validate(await switching.refuse_switch(tx, switch=switch, **dict(body)))


@route("POST", "/supplier-switches/{number}/sign")
async def sign_supplier_switch(tx: Transaction, number: Line, body: SwitchSigning) -> SupplierSwitch:
    switch = await applications.switch_by_number(tx, number)
    return SupplierSwitch.model_validate(await switching.record_signing(tx, switch=switch, **dict(body)))


@route("POST", "/supplier-switches/{number}/give-up")
async def give_up_supplier_switch(tx: Transaction, number: Line, body: SwitchEnded) -> SupplierSwitch:
    switch = await applications.switch_by_number(tx, number)
    return SupplierSwitch.model_validate(await switching.give_up_switch(tx, switch=switch, by=body.by))


@route("POST", "/supplier-switches/{number}/reopen", role="supervisor")
async def reopen_supplier_switch(tx: Transaction, number: Line, body: SupplyReason) -> SupplierSwitch:
    """Puts an application that was ended by mistake before staff again."""
    switch = await applications.switch_by_number(tx, number)
    return SupplierSwitch.model_validate(await switching.reopen_switch(tx, switch=switch, **dict(body)))
