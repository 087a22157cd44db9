"""The kinds of case: for each, its deadline, its penalty and the ways it can end.

A new kind is a row here, with `case.kind.NAME` and `case.title.NAME` in the catalogues.
"""

from dataclasses import dataclass, replace
from typing import Literal

Outcome = Literal["upheld", "rejected", "answered"]


@dataclass(frozen=True, slots=True, kw_only=True)
class CaseKind:
    period: str  # its business days, under `answer_business_days` in the parameters
    extended_period: str | None = None
    provision: str | None  # sets the deadline. With none it is staff's own target, and promised to nobody
    penalty: str | None  # the provision that fines the distributor for missing the deadline
    outcomes: tuple[Outcome, ...]  # none for a kind that has its own way in and its own procedure
    one_at_a_time: bool = False  # asked again while one is open on the card, it joins that one


_DISPUTED: tuple[Outcome, ...] = ("upheld", "rejected", "answered")
_REQUEST = CaseKind(
    period="inquiry", provision="9", penalty="103(5)", outcomes=("answered", "rejected"), one_at_a_time=True
)
_WITH_NO_LEGAL_DEADLINE = CaseKind(
    period="own_target", provision=None, penalty=None, outcomes=("answered",), one_at_a_time=True
)

CASE_KINDS: dict[str, CaseKind] = {
    "billing_error": CaseKind(
        period="billing_error",
        extended_period="billing_error_extended",
        provision="89",
        penalty="103(2)",
        outcomes=_DISPUTED,
    ),
    "recalculation_objection": CaseKind(
        period="recalculation_objection", provision="100", penalty="103(3)", outcomes=_DISPUTED
    ),
    "inquiry": replace(_REQUEST, outcomes=("answered",), one_at_a_time=False),
    "app_application": CaseKind(period="app_application", provision="88.6", penalty="103(5)", outcomes=()),
    "move_in": CaseKind(period="move_in", provision="42", penalty="103(4)", outcomes=()),
    "supply": CaseKind(period="supply", provision="47", penalty="103(4)", outcomes=()),
    "supplier_switch": CaseKind(period="supplier_switch", provision="64", penalty="103(4)", outcomes=()),
    "meter_fault": _REQUEST,
    "voltage": _REQUEST,
    "minimum_load": _REQUEST,
    "joint_reading": _REQUEST,
    "system_access": replace(_REQUEST, period="system_access", provision="78"),
    "data_error": replace(_REQUEST, period="data_error", provision="11", one_at_a_time=False),
    "equipment_notice": replace(_REQUEST, outcomes=("answered",), one_at_a_time=False),
    "payment_missing": _REQUEST,
    "instalments": _REQUEST,
    "move": _REQUEST,
    "new_connection": _REQUEST,
    "reduced_tariff": _REQUEST,
    "call_back": _WITH_NO_LEGAL_DEADLINE,
    "review": replace(_REQUEST, one_at_a_time=False),
}

# Those that are filed with words and photos alone.
FILED_KINDS = tuple(name for name, kind in CASE_KINDS.items() if kind.outcomes)
KINDS_WITH_LEGAL_DEADLINE = tuple(name for name, kind in CASE_KINDS.items() if kind.provision)
