"""Recalculating for a faulty meter: the facts choose the method, and the method its figures."""

from datetime import date, datetime
from typing import Literal

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import (
    Given,
    GivenDate,
    GivenQuantity,
    GivenSignedMoney,
    GivenSignedQuantity,
    Line,
    OptionalWords,
    Page,
    Shown,
    ShownNumber,
    whole_list,
)
from api.rest.shown.steps import Step
from core.formats.steps import refusing_rule_errors
from core.refusals import Conflict
from core.rules.recalculation_choice import Facts, choose_method
from core.services.billing.calculation.locks import lock_books
from core.services.billing.faults import recalculations
from core.services.billing.faults.faulty_meters import work_out_recalculation
from core.services.card_records.papers import with_recorded_access
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Text

route = Routes("recalculations", scope="billing")

_ZONES = ("day", "night", "unzoned")
_SHARED = ("failed", "contract_start", "days", "error_percent", "error_percents")
_RENAMED = {"key": "reference", "by_zone": "day"}
_EXAMPLE = {
    "facts": {"memory_readable": True},
    "discovered": "2026-05-05",
    "day": {"memory_kwh": "140", "metered_kwh": "100"},
}


class FaultFacts(Given):
    """What is known of the fault. `transformer` is the kind that failed, if one did."""

    control_meter: bool = False
    memory_readable: bool = False
    automated: bool = False
    customer_access: bool = Field(False, description="Also true where the card's papers record it.")
    error_measured: bool = False
    transformer: Literal["voltage", "current"] | None = None

    async def on(self, tx: Transaction, account: Account, discovered: date) -> Facts:
        facts = Facts(**dict(self), reversible=account.reversible)
        return await with_recorded_access(tx, facts, account_id=account.id, discovered=discovered)


class ZoneFigures(Given):
    """Those that the method needs, named as in the `recalculation` calculation."""

    metered_kwh: GivenSignedQuantity
    control_kwh: GivenQuantity | None = None
    losses_kwh: GivenQuantity | None = None
    memory_kwh: GivenQuantity | None = None
    business_day_kwh: GivenQuantity | None = None
    other_day_kwh: GivenQuantity | None = None
    export_metered_kwh: GivenQuantity | None = None
    export_business_day_kwh: GivenQuantity | None = None
    export_other_day_kwh: GivenQuantity | None = None
    last_year_daily_kwh: GivenSignedQuantity | None = None
    after_repair_daily_kwh: GivenSignedQuantity | None = None
    recent_months_kwh: list[GivenQuantity] | None = Field(None, max_length=12)
    year_before_months_kwh: list[GivenQuantity] | None = Field(None, max_length=12)


class Fault(Given):
    """Give `day`, `night` or both; or `unzoned` where the zones cannot be told apart."""

    facts: FaultFacts
    discovered: GivenDate
    failed: GivenDate | None = None
    contract_start: GivenDate | None = Field(None, description="For 94.4: says which days to average.")
    days: int | None = Field(None, ge=0, le=1000)
    error_percent: GivenSignedQuantity | None = None
    error_percents: list[GivenSignedQuantity] | None = Field(None, max_length=12)
    day: ZoneFigures | None = None
    night: ZoneFigures | None = None
    unzoned: ZoneFigures | None = None


class NewRecalculation(Fault):
    reference: Line = Field(description="Yours, such as the act's number. It is posted once.")
    note: OptionalWords = ""
    tampered: bool = Field(False, description="The customer caused the fault, so §103(1) is not earned.")
    previewed_amount: GivenSignedMoney | None = Field(None, description="Refuse if the cost is now another.")


class RecalculationMethod(Shown):
    method: str
    steps: list[Step]


class RecalculatedKwh(RecalculationMethod):
    """kWh to add, or to take off if negative."""

    discovered: date
    day: ShownNumber
    night: ShownNumber
    export_day: ShownNumber
    export_night: ShownNumber
    unzoned: ShownNumber


class RecalculationCost(Shown):
    amount: ShownNumber
    provisional: bool = Field(description="The month of discovery, which sets the band, is not billed yet.")
    netted: bool
    steps: list[Step]


class RecalculationPreview(Shown):
    result: RecalculatedKwh
    cost: RecalculationCost


class Recalculation(Shown):
    id: int
    result: RecalculatedKwh
    note: str
    posted_at: datetime
    posted_by: str


@route("POST", "/accounts/{card}/choose-recalculation-method", writes=False)
async def choose_recalculation_method(
    tx: Transaction, account: Account, body: FaultFacts
) -> RecalculationMethod:
    """The method of chapter 17 that these facts call for, and why."""
    with refusing_rule_errors():
        return RecalculationMethod.model_validate(choose_method(await body.on(tx, account, tx.today)))


@route("POST", "/accounts/{card}/preview-recalculation", writes=False, renamed=_RENAMED, example=_EXAMPLE)
async def preview_recalculation(tx: Transaction, account: Account, body: Fault) -> RecalculationPreview:
    result = await _worked_out(tx, account, body)
    cost = await recalculations.preview_recalculation(tx, account=account, result=result)
    return RecalculationPreview.model_validate({"result": result, "cost": cost})


@route(
    "POST",
    "/accounts/{card}/recalculations",
    status=201,
    renamed=_RENAMED,
    example={**_EXAMPLE, "reference": "Act 17"},
    may_wait=True,
)
async def post_recalculation(tx: Transaction, account: Account, body: NewRecalculation) -> Recalculation:
    """Posts a recalculation.

    The amount goes on the bill of the month of discovery. If that bill is already out, it goes on the next.
    """
    result = await _worked_out(tx, account, body)
    if body.previewed_amount is not None:
        await lock_books(tx, [account.id])
        cost = await recalculations.preview_recalculation(tx, account=account, result=result)
        if cost.amount != body.previewed_amount:
            raise Conflict(Text("api.preview_outdated"), field="previewed_amount")
    posted = await recalculations.post_recalculation(
        tx, account=account, key=body.reference, result=result, note=body.note, tampered=body.tampered
    )
    return Recalculation.model_validate(posted)


@route("GET", "/accounts/{card}/recalculations")
async def list_recalculations(tx: Transaction, account: Account) -> Page[Recalculation]:
    """Newest first."""
    return whole_list(Recalculation, await recalculations.list_recalculations(tx, account_id=account.id))


async def _worked_out(tx: Transaction, account: Account, fault: Fault) -> recalculations.Recalculated:
    given = _without_nulls(fault)
    return await work_out_recalculation(
        tx,
        facts=await fault.facts.on(tx, account, fault.discovered),
        discovered=fault.discovered,
        shared={name: given[name] for name in _SHARED if name in given},
        by_zone={zone: _without_nulls(getattr(fault, zone)) for zone in _ZONES if zone in given},
    )


def _without_nulls(figures: Given) -> dict[str, object]:
    return {name: value for name, value in figures if value is not None}
