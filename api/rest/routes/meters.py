"""A card's meters."""

from typing import Annotated

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import Given, GivenDate, GivenQuantity, Line, Page, Shown, ShownDate, whole_list
from api.rest.shown.books import Correction
from api.rest.shown.registers import GivenRegisters, Registers
from core.services.readings import meter_change, meter_state
from core.services.readings.meter_change import DECIMALS, DIGITS
from core.storage.accounts import Account
from core.storage.transaction import Transaction

route = Routes("readings", scope="readings")


class Meter(Shown):
    serial: str
    digits: int
    decimals: int | None
    installed_on: ShownDate | None


class NextReading(Shown):
    meter: Meter
    wanted: list[str] = Field(description="The registers that the card's bills need.")
    allowed: list[str]
    previous: Registers
    previous_on: ShownDate | None


class MeterChange(Given):
    date: GivenDate
    last: GivenRegisters = Field(description="What the old meter showed when it was removed.")
    serial: Line
    digits: int = Field(ge=DIGITS[0], le=DIGITS[-1])
    decimals: int | None = Field(None, ge=DECIMALS[0], le=DECIMALS[-1])
    first: GivenRegisters = Field(description="What the new meter showed when it was installed.")
    ratio: GivenQuantity | None = Field(None, description="The new meter's, if it is not the old one's.")
    zones: Annotated[int, Field(ge=1, le=2)] | None = Field(None, description="Likewise.")
    insist: bool = Field(False, description="`last` is right, although it is far above the usual.")


@route("GET", "/accounts/{card}/next-reading")
async def get_next_reading(tx: Transaction, account: Account) -> NextReading:
    """What to ask a customer for today, and what the meter showed last."""
    return NextReading.model_validate(await meter_state.meter_state(tx, account=account))


@route("GET", "/accounts/{card}/meters")
async def list_meters(tx: Transaction, account: Account) -> Page[Meter]:
    """Lists the card's meters in the order in which they stood."""
    return whole_list(Meter, await meter_state.list_meters(tx, account_id=account.id))


@route(
    "POST",
    "/accounts/{card}/replace-meter",
    rehearsable=True,
    renamed={"on": "date", "taken_on": "date"},
    may_wait=True,
)
async def replace_meter(tx: Transaction, account: Account, body: MeterChange) -> Correction:
    correction = await meter_change.replace_meter(
        tx,
        account=account,
        on=body.date,
        last=body.last.values,
        serial=body.serial,
        digits=body.digits,
        decimals=body.decimals,
        first=body.first.values,
        ratio=body.ratio,
        zones=body.zones,
        insist=body.insist,
    )
    return Correction.model_validate(correction)
