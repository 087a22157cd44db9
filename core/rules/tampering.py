"""The penalty on whichever side caused a meter's fault (§98, §99)."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

from core.rules.parameters import whole_parameter
from core.rules.steps import Step, step
from core.rules.units import money

Side = Literal["customer", "distributor"]


@dataclass(frozen=True, slots=True)
class TamperingPenalty:
    """The penalty for tampering with a meter.

    `billed` is the bill's line: negative when the distributor owes, and zero until that side agrees.
    """

    penalty: Decimal
    billed: Decimal
    steps: tuple[Step, ...]


def tampering_penalty(
    *, cost: Decimal, caused_by: Side, agreed: bool, discovered: date | None
) -> TamperingPenalty:
    """Works out the penalty on the side that caused a meter's fault.

    `cost` is the recalculated energy's, whichever way the meter erred.
    """
    multiple = whole_parameter("tampering.multiple", discovered)
    provision, sign = ("98", 1) if caused_by == "customer" else ("99", -1)
    penalty = money(abs(cost) * multiple)
    steps = (
        step(
            f"tampering_by_{caused_by}", provision, multiple=multiple, cost=money(abs(cost)), penalty=penalty
        ),
        step("tampering_agreed" if agreed else "tampering_not_agreed", provision),
    )
    return TamperingPenalty(penalty, money(sign * penalty if agreed else 0), steps)
