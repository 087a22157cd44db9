"""What a kind of file is, and what it is given to load."""

from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from dataclasses import dataclass

from sqlalchemy import Table

from core.actors import Role
from core.imports.columns import Column
from core.imports.journal import Journal, Undo
from core.imports.report import Progress, Report
from core.imports.spool import Spool
from core.imports.table import Row
from core.rules.months import Month
from core.runtime import Runtime
from core.services.billing.corrections.previews import Preview
from core.storage.transaction import Transaction

# Small enough that handling one does not hold up a server's other requests.
_BATCH = 500


@dataclass(frozen=True)
class Load:
    """An import under way: its transaction, rows and report.

    Everything written in `tx` is taken back if the report gets a problem.
    """

    runtime: Runtime
    tx: Transaction
    spool: Spool
    report: Report
    progress: Progress
    journal: Journal
    preview: Preview
    reinstate: bool  # whether readings on record count again where later ones replaced them
    bill_from: Month | None = None  # for the file's cards that have no bill, where their rows name none

    def batches(self, times: int = 1) -> AsyncIterator[list[Row]]:
        """Yields the file's rows in batches, reporting progress.

        A kind that does its work in a thread may take larger ones.
        """
        return self.spool.batches(
            _BATCH * times, lambda done: self.progress("checking", done, self.report.rows)
        )


@dataclass(frozen=True)
class Kind:
    """A kind of file: who may load it, what it holds, and how it is loaded and undone.

    The rows that `load` adds to the tables in `appends` are known to `undo` by their ids. Whatever else it
    changes, it notes in its journal.
    """

    role: Role
    columns: Sequence[Column]
    load: Callable[[Load], Awaitable[None]]
    undo: Callable[[Undo], Awaitable[None]]
    appends: Sequence[Table] = ()
