"""The rules without a database, as `luys calc` and the API offer them."""

import json
from collections.abc import Callable
from decimal import Decimal, localcontext
from typing import Any, NamedTuple

from pydantic import ValidationError

from core.formats.json_values import plain
from core.formats.steps import as_refusal, explain_steps, refusing_rule_errors
from core.refusals import NotFound, Refusal
from core.rules.errors import RuleError
from core.services.calc import energy, foreign, loads, penalties, recalculation, suppliers
from core.services.calc.fields import MAX_ITEMS, Input, Outcome
from locales import Language, Text

_MAX_FIELD_NAME = 80
# Enough for the largest inputs multiplied together and divided by the smallest.
_DIGITS = 100

# By the type of pydantic's error.
_CODES = {
    "missing": "required",
    "extra_forbidden": "unknown_field",
    "bool_type": "not_boolean",
    "list_type": "not_list",
    "dict_type": "not_object",
    "model_type": "not_object",
    "too_long": "too_many",
}


class Calculation(NamedTuple):
    model: type[Input]
    function: Callable[[Any], Outcome]


CALCULATIONS = {
    "bill": Calculation(energy.BillInput, energy.bill),
    "net-metering": Calculation(energy.NetMeteringInput, energy.net_metering),
    "deadline": Calculation(penalties.DeadlineInput, penalties.deadline),
    "late-penalty": Calculation(penalties.LatePenaltyInput, penalties.late),
    "distributor-penalty": Calculation(penalties.DistributorPenaltyInput, penalties.distributor),
    "tampering-penalty": Calculation(penalties.TamperingPenaltyInput, penalties.tampering),
    "connection-penalty": Calculation(penalties.ConnectionPenaltyInput, penalties.connection),
    "recalculation": Calculation(recalculation.RecalculationInput, recalculation.recalculation),
    "supplier-switch": Calculation(suppliers.SwitchInput, suppliers.switch),
    "supplier-notice": Calculation(suppliers.NoticeInput, suppliers.notice),
    "distribution-bill": Calculation(suppliers.DistributionBillInput, suppliers.distribution_bill),
    "sub-customer-charge": Calculation(loads.SubCustomerChargeInput, loads.sub_customer_charge),
    "minimum-load": Calculation(loads.MinimumLoadInput, loads.minimum_load),
    "estimate": Calculation(energy.EstimateInput, energy.estimate),
    "equal-instalments": Calculation(foreign.EqualInstalmentsInput, foreign.equal_instalments),
    "tariff-switch": Calculation(foreign.TariffSwitchInput, foreign.tariff_switch),
    "unmetered-use": Calculation(foreign.UnmeteredUseInput, foreign.unmetered_use),
    "reactive-energy": Calculation(foreign.ReactiveEnergyInput, foreign.reactive_energy),
    "quality-compensation": Calculation(foreign.QualityInput, foreign.quality_compensation),
}


def find_calculation(kind: str) -> Calculation:
    if kind not in CALCULATIONS:
        raise NotFound(Text("rule.unknown_calculation", choices=", ".join(CALCULATIONS)), field="kind")
    return CALCULATIONS[kind]


def read_json(written: bytes | str) -> Any:
    """Parses JSON without floats.

    Fractions, and NaN too, become decimals, so that the field which holds one can judge it.
    """
    try:
        return json.loads(written, parse_float=Decimal, parse_constant=Decimal, object_pairs_hook=_object)
    except (ValueError, ArithmeticError, RecursionError):
        raise Refusal(Text("rule.not_json")) from None


def calculate(kind: str, data: object, language: Language = "en") -> dict[str, Any]:
    """Runs a calculation of that kind.

    Returns the result's fields, its `steps` and their `explanation`, ready for JSON. `data` holds no floats.
    """
    model, function = find_calculation(kind)
    try:
        given = model.model_validate(data)
    except ValidationError as error:
        raise _refusal(error) from None
    with refusing_rule_errors(), localcontext(prec=_DIGITS):
        fields, steps = function(given)
        explanation = explain_steps(steps).render(language)
    return {
        **plain(fields),
        "steps": [step.to_json() for step in steps],
        "explanation": explanation,
    }


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = {}
    for name, value in pairs:
        if name in fields:
            raise as_refusal(RuleError("repeated_field", _printable(name)))
        fields[name] = value
    return fields


def _refusal(failure: ValidationError) -> Refusal:
    # A misspelt field is also a missing one, and the misspelling is the more useful to hear of.
    first = min(failure.errors(), key=lambda error: error["type"] != "extra_forbidden")
    field = _printable(".".join(str(part) for part in first["loc"] if part != "[key]"))
    if not first["loc"]:
        return Refusal(Text("rule.not_json"))
    cause = first.get("ctx", {}).get("error")
    if isinstance(cause, RuleError):
        return as_refusal(RuleError(cause.code, field, **cause.values))
    return as_refusal(RuleError(_CODES.get(first["type"], "invalid"), field, limit=MAX_ITEMS))


def _printable(name: str) -> str:
    return "".join(letter if letter.isprintable() else "?" for letter in name[:_MAX_FIELD_NAME])
