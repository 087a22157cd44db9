"""The months whose bills another billing system issues."""

from collections.abc import Iterable

from sqlalchemy import select

from core.storage.stored import key_before, stored
from core.storage.tables.tariffs import options
from core.storage.transaction import Transaction

BILLING, LUYS, EXTERNAL = "billing", "luys", "external"

_SWITCHES = (
    select(stored(options.c.starts), options.c.value).where(options.c.name == BILLING).order_by(options.c.id)
)


class ExternalMonths:
    """The months, as YYYYMM, in which the `billing` option is `external`. It is false if there are none."""

    def __init__(self, switches: Iterable[tuple[int, str]] = ()) -> None:
        self._spans: list[tuple[int, int | None]] = []  # each from its first month, until the next Luys one
        for month, value in sorted(dict(switches).items()):
            running = bool(self._spans) and self._spans[-1][1] is None
            if value == EXTERNAL and not running:
                self._spans.append((month, None))
            elif value != EXTERNAL and running:
                self._spans[-1] = self._spans[-1][0], month

    def __bool__(self) -> bool:
        return bool(self._spans)

    def __contains__(self, month: int) -> bool:
        return self.span_of(month) is not None

    def span_of(self, month: int) -> tuple[int, int | None] | None:
        for first, until in self._spans:
            if first <= month and (until is None or month < until):
                return first, until
        return None

    def own_from(self, month: int) -> int | None:
        """Returns the first month from this one on that Luys bills, if there is any."""
        span = self.span_of(month)
        return span[1] if span else month

    def own_through(self, month: int) -> int:
        """Returns the last month up to this one that Luys bills."""
        span = self.span_of(month)
        return key_before(span[0]) if span else month


async def load_external_months(tx: Transaction) -> ExternalMonths:
    return ExternalMonths((month, value) for month, value in await tx.execute(_SWITCHES))
