"""What an import did, or why it did nothing."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Literal

from core.services.billing.corrections.effects import Effect
from locales import Text

PROBLEMS_KEPT = 1000
CARDS_NAMED = 200
# While a file is worked on, the rows of its second sheet are numbered from this, and so on.
ROWS_A_SHEET = 100_000_000

# The stage, how much of it is done, and of how much.
Progress = Callable[[Literal["reading", "checking"], int, int], None]


@dataclass(frozen=True, slots=True)
class Problem:
    """What is wrong with one row or cell.

    `row` counts from the top of the file, as a spreadsheet shows it.
    """

    row: int
    column: str | None
    cause: Text
    sheet: str | None = None  # where several were read

    @property
    def text(self) -> Text:
        if self.sheet is not None:
            return Text("layouts.in_sheet", sheet=self.sheet, problem=replace(self, sheet=None).text)
        if self.column is None:
            return Text("imports.in_row", row=self.row, cause=self.cause)
        return Text("imports.in_cell", row=self.row, column=self.column, cause=self.cause)

    @property
    def cause_in_sheet(self) -> Text:
        return Text("layouts.in_sheet", sheet=self.sheet, problem=self.cause) if self.sheet else self.cause


@dataclass
class Report:
    """What an import did, or would do.

    With any problem nothing was imported. `problems` holds the first found; `on_problem` sees them all.
    """

    kind: str
    dry_run: bool
    on_problem: Callable[[Problem], None] | None = None
    rows: int = 0
    added: int = 0
    updated: int = 0
    held: int = 0
    left_out: int = 0  # rows that say nothing happened, such as a cancelled payment
    rechecked: int = 0  # in a dry run: the cards whose billed months would be worked out again
    corrected: int = 0
    first_months_stated: int = 0  # the cards that a readings file gave a `bill_from`
    past_months: list[Text] = field(default_factory=list)  # those that never-billed cards would be billed for
    import_id: int | None = None  # once it is recorded
    effect: Effect | None = None  # in a dry run
    warnings: list[Text] = field(default_factory=list)  # with any, the file is taken only if confirmed
    problem_count: int = 0
    problems: list[Problem] = field(default_factory=list)
    remarks: list[Text] = field(default_factory=list)
    cautions: list[Text] = field(default_factory=list)  # of what was left out, though it may change money
    sheets: list[str] = field(default_factory=list)  # where several were read
    lines_left_out: list[int] = field(default_factory=list)  # the first rows of words, such as a signature
    tallies: Counter[str] = field(default_factory=Counter)
    # By the name of a warning, the cards that it is about.
    warned_of: dict[str, list[str]] = field(default_factory=dict)
    # Each row marked as a total, with its numbers by column.
    stated_totals: list[tuple[int, dict[str, int]]] = field(default_factory=list)
    # The first rows as they were understood, under `columns`.
    columns: list[str] = field(default_factory=list)
    sample: list[list[str]] = field(default_factory=list)

    def refuse(self, row: int, column: str | None, cause: Text) -> None:
        place, row = divmod(row, ROWS_A_SHEET)
        problem = Problem(row, column, self._located(cause), self.sheets[place] if self.sheets else None)
        self.problem_count += 1
        if len(self.problems) < PROBLEMS_KEPT:
            self.problems.append(problem)
        if self.on_problem:
            self.on_problem(problem)

    def sort_problems(self) -> None:
        self.problems.sort(key=lambda each: (self.sheets.index(each.sheet) if each.sheet else 0, each.row))

    def _place(self, row: int) -> int | str:
        return f"{row % ROWS_A_SHEET} ({self.sheets[row // ROWS_A_SHEET]})" if self.sheets else row

    def _located(self, text: Text) -> Text:
        """Returns a text that names a row with that row's sheet."""
        if self.sheets and isinstance(row := text.values.get("row"), int):
            return Text(text.key, **text.values | {"row": self._place(row)})
        return text

    @property
    def how_it_was_read(self) -> list[Text]:
        rows = list(map(self._place, self.lines_left_out))
        lines = [Text("layouts.note.lines", rows=rows)] if rows else []
        return [*self.cautions, *map(self._located, self.remarks), *lines]

    def name_card(self, warning: str, card: str) -> None:
        self.warned_of.setdefault(warning, []).append(card)

    @property
    def unchanged(self) -> int:
        return 0 if self.problem_count else self.rows - self.added - self.updated - self.left_out

    @property
    def notes(self) -> list[Text]:
        """Returns notes on how the file was read, and what follows from it."""
        counted = [
            Text(f"imports.tally.{name}", count=count) for name, count in self.tallies.items() if count
        ]
        warnings = [
            Text(
                f"imports.warning.{name}",
                count=len(cards),
                cards=[*cards[:CARDS_NAMED], *(["…"] if cards[CARDS_NAMED:] else [])],
            )
            for name, cards in self.warned_of.items()
        ]
        return [*warnings, *self.how_it_was_read, *counted, *self.consequences, *self.past_months]

    @property
    def consequences(self) -> list[Text]:
        counts = {
            "imports.held": self.held,
            "golive.bill_from.stated": self.first_months_stated,
            "imports.corrected": self.corrected,
            "imports.rechecked": self.rechecked,
        }
        return [Text(key, count=count) for key, count in counts.items() if count]

    @property
    def outcome(self) -> Text:
        if self.problem_count:
            return Text("imports.refused", count=self.problem_count)
        return Text(
            "imports.checked" if self.dry_run else "imports.imported",
            kind=Text(f"imports.kind.{self.kind}"),
            added=self.added,
            updated=self.updated,
            unchanged=self.unchanged,
        )
