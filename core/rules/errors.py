"""An input from which a rule will not make a number."""

from core.rules.steps import Value
from core.rules.units import Exact


class RuleError(ValueError):
    """Raised when a rule cannot be applied to its input.

    `code` says what is wrong with `field`; `values` are what its message needs.
    """

    def __init__(self, code: str, field: str, /, **values: Value) -> None:
        super().__init__(f"{field}: {code}")
        self.code = code
        self.field = field
        self.values = values


def refuse_negative(**quantities: Exact | None) -> None:
    for field, quantity in quantities.items():
        if quantity is not None and quantity < 0:
            raise RuleError("negative", field)
