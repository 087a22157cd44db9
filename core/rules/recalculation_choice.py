"""Which of chapter 17's methods a meter's fault calls for (§94 to §96)."""

from dataclasses import dataclass
from typing import Literal, get_args

from core.rules.steps import Step, step

Method = Literal["94.1", "94.2", "94.3", "94.4", "94.5", "94.6", "94.7", "95.2"]
METHODS: tuple[str, ...] = get_args(Method)
# The provisions under which staff enter kWh that no method of chapter 17 works out.
BYPASS = "contract 22"
ENTERED = ("101", BYPASS)


@dataclass(frozen=True, slots=True, kw_only=True)
class Facts:
    """What is known of a meter's fault, from which the method is chosen.

    `memory_readable` means that only the display failed, and the metrology body read the memory.
    `customer_access` means that the customer had access to the automated system, or was told of the right.
    """

    control_meter: bool = False
    memory_readable: bool = False
    automated: bool = False
    customer_access: bool = False
    error_measured: bool = False
    reversible: bool = False
    transformer: Literal["voltage", "current"] | None = None


@dataclass(frozen=True, slots=True)
class Choice:
    method: Method
    steps: tuple[Step, ...]


def choose_method(facts: Facts) -> Choice:
    method, reason = _for_transformer(facts) if facts.transformer else _for_meter(facts)
    if facts.automated and not facts.customer_access and method in {"94.5", "94.6"}:
        # The text has no method for this: 94(5) and 94(6) are for meters outside the system.
        return Choice(method, (step("chose_without_access", "94(3)"), reason))
    return Choice(method, (reason,))


def _for_transformer(facts: Facts) -> tuple[Method, Step]:
    if facts.reversible:
        return "94.7", step("chose_reversible_transformer", "96")
    if facts.control_meter:
        return "94.1", step("chose_control_meter", "95")
    if facts.transformer == "current":
        return "95.2", step("chose_current_transformer", "95(2)")
    if facts.automated and facts.customer_access:
        return "94.3", step("chose_voltage_automated", "95(1)")
    return "94.6", step("chose_voltage_history", "95(1)")


def _for_meter(facts: Facts) -> tuple[Method, Step]:
    if facts.control_meter:
        return "94.1", step("chose_control_meter", "94(1)")
    if facts.memory_readable:
        return "94.2", step("chose_memory", "94(2)")
    if facts.automated and facts.customer_access:
        if facts.reversible:
            return "94.4", step("chose_automated", "94(4)")
        return "94.3", step("chose_automated", "94(3)")
    if facts.error_measured:
        return "94.5", step("chose_error", "94(5)")
    if facts.reversible:
        return "94.7", step("chose_history", "94(7)")
    return "94.6", step("chose_history", "94(6)")
