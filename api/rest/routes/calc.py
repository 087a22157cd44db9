"""The rules without a database: the same in and out as `luys calc`."""

import asyncio
import re
from datetime import date
from typing import Any

from pydantic import BaseModel, ConfigDict, ValidationError

from api.rest.errors import Malformed
from api.rest.operations import Routes
from api.rest.shapes import Shown, ShownNumber
from api.rest.shown.books import BillLine, Kwh, NextBand
from core.refusals import Refusal
from core.services.calc.fields import DAY_FORM, MONTH_FORM
from core.services.calc.kinds import CALCULATIONS, calculate, read_json
from locales import Language

route = Routes("calc", scope=None)

# The calculators' codes for a value that is not of its field's type or form.
_MISMATCHES = {"not_number", "not_month", "not_date", "not_one_of"}
# A value of the right form can still be impossible, like 30 February.
_FORMS = {"not_date": DAY_FORM, "not_month": MONTH_FORM}


class Calculated(Shown):
    model_config = ConfigDict(extra="allow")

    steps: list[dict[str, Any]]
    explanation: str


class CalculatedBill(Calculated):
    total: ShownNumber
    vat: ShownNumber
    lines: list[BillLine]
    next_band: NextBand | None


class Payable(Shown):
    payable_day: ShownNumber
    payable_night: ShownNumber


class CalculatedPayout(Shown):
    amount: ShownNumber | None
    pay_by: date


class CalculatedNetting(Calculated):
    members: list[Payable]
    distributed_kwh: list[ShownNumber]
    surplus: Kwh
    settled_kwh: ShownNumber
    payout: CalculatedPayout | None


class CalculatedDeadline(Calculated):
    deadline: date


class CalculatedPenalty(Calculated):
    penalty: ShownNumber


class CalculatedLatePenalty(CalculatedPenalty):
    due: date
    first_day: date | None
    cap: ShownNumber | None
    unpaid: ShownNumber


class CalculatedTamperingPenalty(CalculatedPenalty):
    billed: ShownNumber


class CalculatedEstimate(Calculated):
    """Null where the history is too short for the method."""

    method: str | None
    kwh: ShownNumber | None


class CalculatedRecalculation(Calculated):
    method: str
    kwh: ShownNumber
    export_kwh: ShownNumber | None = None
    amount: ShownNumber | None = None


class CalculatedAbroad(Calculated):
    """By another country's method. It is never charged to a customer in Armenia."""

    country: str


class CalculatedInstalment(CalculatedAbroad):
    day: ShownNumber
    night: ShownNumber
    total: ShownNumber


class CalculatedForeignAmount(CalculatedAbroad):
    amount: ShownNumber


class CalculatedSwitch(CalculatedForeignAmount):
    day: ShownNumber
    night: ShownNumber


class CalculatedUnmeteredUse(CalculatedAbroad):
    kwh: ShownNumber
    amount: ShownNumber | None


class CalculatedReactiveEnergy(CalculatedForeignAmount):
    peak_percent: ShownNumber
    off_peak_percent: ShownNumber
    total: ShownNumber


class CalculatedCharge(Calculated):
    """The annex's W, A, K and C. `stale`: the values date from an earlier year."""

    kwh: ShownNumber
    upkeep: ShownNumber
    losses: ShownNumber
    total: ShownNumber
    stale: bool


class CalculatedLoad(Calculated):
    day: ShownNumber
    night: ShownNumber
    total: ShownNumber


_ANSWERS: dict[str, type[Calculated]] = {
    "bill": CalculatedBill,
    "net-metering": CalculatedNetting,
    "deadline": CalculatedDeadline,
    "late-penalty": CalculatedLatePenalty,
    "distributor-penalty": CalculatedPenalty,
    "tampering-penalty": CalculatedTamperingPenalty,
    "connection-penalty": CalculatedPenalty,
    "recalculation": CalculatedRecalculation,
    "sub-customer-charge": CalculatedCharge,
    "minimum-load": CalculatedLoad,
    "estimate": CalculatedEstimate,
    "equal-instalments": CalculatedInstalment,
    "tariff-switch": CalculatedSwitch,
    "unmetered-use": CalculatedUnmeteredUse,
    "reactive-energy": CalculatedReactiveEnergy,
    "quality-compensation": CalculatedForeignAmount,
}
_EXAMPLES: dict[str, dict[str, object]] = {
    "bill": {"month": "2026-04", "group": "residential", "day": "180", "night": "70"},
    "net-metering": {"month": "2026-06", "members": [{"import_day": "120", "export_day": "300"}]},
    "deadline": {"received": "2026-05-05", "kind": "billing_error"},
    "late-penalty": {
        "month": "2026-03",
        "group": "lv",
        "amount": "100000",
        "issued": "2026-04-06",
        "as_of": "2026-06-01",
    },
    "distributor-penalty": {"discovered": "2026-05-05", "costs": {"2026-04": "4148"}},
    "equal-instalments": {"month": "2026-10", "group": "residential", "months": 3, "day": [450, 500, 400]},
    "tariff-switch": {"month": "2026-10", "group": "residential", "day": "300", "night": "0"},
    "unmetered-use": {"method": "bulgaria_error", "kw": "9", "days": 30},
    "reactive-energy": {
        "cost": "100000",
        "peak_kw": "500",
        "peak_kvar": "300",
        "agreed_peak_kvar": "200",
        "off_peak_kvar": "70",
        "agreed_off_peak_kvar": "50",
    },
    "quality-compensation": {"country": "bulgaria", "cost": "40000"},
    "tampering-penalty": {"cost": "1859.20", "caused_by": "customer"},
    "connection-penalty": {"owed_by": "distributor", "amount": "300000", "days_late": 45},
    "recalculation": {"method": "94.2", "memory_kwh": "140", "metered_kwh": "100"},
    "supplier-switch": {"wanted": "2027-02-01"},
    "supplier-notice": {"noticed": "2027-01-15"},
    "distribution-bill": {"month": "2027-02", "day": "1500", "rate": "12.00"},
    "sub-customer-charge": {
        "month": "2026-04",
        "group": "lv",
        "kwh": "500",
        "equipment": [{"kind": "substation", "voltage": "0.4", "shared_points": 1}],
    },
    "minimum-load": {"month": "2026-04", "group": "lv", "night_kw": "1.5", "night_hours": "248"},
    "estimate": {"method": "same_month", "month": "2026-05", "history": {"2025-05": "210"}},
}


def _declare(kind: str, given: type[BaseModel]) -> None:
    answer = _ANSWERS.get(kind, Calculated)

    def work_out(written: bytes, language: Language) -> Calculated:
        data = None
        try:
            data = read_json(written)
            return answer.model_validate(calculate(kind, data, language))
        except Refusal as refusal:
            if _matches(given, data):
                raise
            raise Malformed(refusal.text, field=refusal.field) from None

    async def handler(raw_body: bytes, language: Language) -> Calculated:
        # Models are built on first use, which two threads must not do at once.
        given.model_rebuild()
        answer.model_rebuild()
        return await asyncio.to_thread(work_out, raw_body, language)

    handler.__name__ = f"calculate_{kind.replace('-', '_')}"
    handler.__doc__ = given.__doc__
    handler.__annotations__["return"] = answer
    route("POST", f"/calc/{kind}", writes=False, documented_body=given, example=_EXAMPLES.get(kind))(handler)


def _matches(model: type[BaseModel], data: object) -> bool:
    """Tells whether refused data has the documented shape, so that it is a rule which refused it."""
    try:
        model.model_validate(data)
    except ValidationError as invalid:
        for error in invalid.errors():
            code = getattr(error.get("ctx", {}).get("error"), "code", None)
            if code is None or (code in _MISMATCHES and not _has_form(code, error["input"])):
                return False
    return True


def _has_form(code: str, value: object) -> bool:
    form = _FORMS.get(code)
    return form is not None and isinstance(value, str) and re.fullmatch(form, value) is not None


for _kind, _calculation in CALCULATIONS.items():
    _declare(_kind, _calculation.model)
