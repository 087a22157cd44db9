"""What a kind of file is, and what it is given to load."""

from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from dataclasses import dataclass

from core.actors import Role
from core.imports.columns import Column
from core.imports.report import Progress, Report
from core.imports.spool import Spool
from core.imports.table import Row
from core.storage.transaction import Transaction

# Small enough that handling one does not hold up a server's other requests.
_BATCH = 500


@dataclass(frozen=True)
class Load:
    """An import under way: its transaction, rows and report.

    Everything written in `tx` is taken back if the report gets a problem.
    """

    tx: Transaction
    spool: Spool
    report: Report
    progress: Progress

    def batches(self, times: int = 1) -> AsyncIterator[list[Row]]:
        """Yields the file's rows in batches, reporting progress.

        A kind that does its work in a thread may take larger ones.
        """
        return self.spool.batches(
            _BATCH * times, lambda done: self.progress("checking", done, self.report.rows)
        )


@dataclass(frozen=True)
class Kind:
    role: Role
    columns: Sequence[Column]
    load: Callable[[Load], Awaitable[None]]
