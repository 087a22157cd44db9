"""The kWh of a Commission's decision (§101) or of a bypassed meter (Contract 22)."""

from decimal import Decimal
from typing import Any, Literal

from pydantic import Field

from api.rest.operations import Routes
from api.rest.routes.recalculations import Recalculation, RecalculationPreview
from api.rest.shapes import Given, GivenDate, GivenSignedQuantity, Line, OptionalWords, RecordId
from api.rest.shown.entries import EntryTakenBack
from core.services.billing.faults import entered_kwh
from core.services.billing.faults.recalculations import preview_recalculation
from core.storage.accounts import Account
from core.storage.transaction import Transaction

route = Routes("recalculations", scope="billing")

_EXAMPLE = {"ground": "101", "decision": "Sample 1", "discovered": "2026-05-05", "day": "120"}


class EnteredKwh(Given):
    """kWh to add, or to take off if negative."""

    ground: Literal["101", "contract 22"]
    decision: Line = Field(description="The number of the decision or the act. It is posted once.")
    discovered: GivenDate = Field(description="Its month sets the price.")
    day: GivenSignedQuantity | None = None
    night: GivenSignedQuantity | None = None
    note: OptionalWords = ""

    def figures(self) -> dict[str, Any]:
        zones = {"day": self.day or Decimal(0), "night": self.night or Decimal(0)}
        return {"ground": self.ground, "decision": self.decision, "discovered": self.discovered, **zones}


@route("POST", "/accounts/{card}/preview-entered-kwh", writes=False, example=_EXAMPLE)
async def preview_entered_kwh(tx: Transaction, account: Account, body: EnteredKwh) -> RecalculationPreview:
    result = entered_kwh.entered_result(**body.figures())
    cost = await preview_recalculation(tx, account=account, result=result)
    return RecalculationPreview.model_validate({"result": result, "cost": cost})


@route("POST", "/accounts/{card}/entered-kwh", status=201, example=_EXAMPLE, may_wait=True)
async def enter_kwh(tx: Transaction, account: Account, body: EnteredKwh) -> Recalculation:
    """Posts them as a recalculation, which is listed with the card's others."""
    return Recalculation.model_validate(
        await entered_kwh.enter_kwh(tx, account=account, note=body.note, **body.figures())
    )


@route("POST", "/accounts/{card}/entered-kwh/{entry_id}/take-back", role="supervisor", may_wait=True)
async def take_back_entered_kwh(
    tx: Transaction, account: Account, entry_id: RecordId, body: EntryTakenBack
) -> Recalculation:
    """Posts the opposite recalculation, which is the answer."""
    opposite = await entered_kwh.take_back_kwh(tx, account=account, entry_id=entry_id, reason=body.reason)
    return Recalculation.model_validate(opposite)
