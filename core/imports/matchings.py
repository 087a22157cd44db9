"""How staff matched a file's columns in the console, kept for the next file with the same headings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from hashlib import sha256
from pathlib import Path

from sqlalchemy import insert, select, update

from core.imports.cells.words import word_key
from core.imports.columns import Column
from core.imports.files.opening import ways_to_read
from core.imports.header import SAME_IN_EVERY_ROW, Header, Matcher
from core.imports.layouts.by_kind import layout_of
from core.imports.layouts.sheets import likeliest_header
from core.imports.stated import Stated
from core.refusals import Refusal
from core.storage.tables.uploads import column_matchings
from core.storage.transaction import Transaction
from locales import Text

LEAVE_OUT = "-"

_ROW = column_matchings.c
_HEADINGS_OFFERED = 100


@dataclass(frozen=True)
class Heading:
    position: int
    text: str
    examples: list[str]
    column: str  # its name, LEAVE_OUT, or empty if it is not matched


@dataclass(frozen=True)
class Survey:
    """A file's likeliest header, whether or not the file can be imported with it."""

    kind: str
    header: Header
    sheets: list[str]
    columns: list[str]

    @property
    def fingerprint(self) -> str:
        return sha256(
            "|".join([self.kind, *map(word_key, self.header.cells)]).rstrip("|").encode()
        ).hexdigest()

    @property
    def headings(self) -> list[Heading]:
        header = self.header
        matched = {position: name for name, position in reversed(header.positions.items())}
        matched |= dict.fromkeys(header.dismissed, LEAVE_OUT)
        return [
            Heading(
                position, text or f"#{position + 1}", header.sample(position)[:2], matched.get(position, "")
            )
            for position, text in enumerate(header.cells)
            if text or header.sample(position)
        ][:_HEADINGS_OFFERED]

    def with_choices(self, stated: Stated, chosen: Mapping[int, str]) -> Stated:
        """Adds to what is stated the choices, by position, that differ from this survey's own matches."""
        columns, ignored, cells = dict(stated.columns), [], self.header.cells
        if twice := [name for name in self.columns if list(chosen.values()).count(name) > 1]:
            raise Refusal(Text("layouts.page.chosen_twice", column=twice[0]))
        for each in self.headings:
            choice = chosen.get(each.position, each.column)
            unique = list(map(word_key, cells)).count(word_key(each.text)) == 1 and not each.text.isdecimal()
            heading = each.text if unique else f"#{each.position + 1}"
            if choice == LEAVE_OUT or (each.column and not choice):
                ignored.append(heading)
            elif choice != each.column or choice in self.header.doubled:
                columns[choice] = heading
        return replace(stated, columns=columns, ignored=ignored)


def survey(path: Path, kind: str, columns: Sequence[Column], stated: Stated) -> Survey | None:
    layout = layout_of(kind)
    sheets, _ = ways_to_read(path, stated.encoding)
    header = likeliest_header(sheets, Matcher(columns, layout, stated), stated.sheets)
    names = [each.name for each in (*columns, *layout.parts)]
    return Survey(kind, header, [each.name for each in sheets if each.name], names) if header else None


async def with_remembered(tx: Transaction, fingerprint: str, stated: Stated) -> Stated:
    """Adds what was chosen for such a file before. What is stated now comes first."""
    if not (kept := await tx.scalar(select(_ROW.choices).where(_ROW.fingerprint == fingerprint))):
        return stated
    return replace(
        stated,
        columns=kept["columns"],
        ignored=kept["ignored"],
        date_order=stated.date_order or kept["date_order"],
        decimal_mark=stated.decimal_mark or kept["decimal_mark"],
    )


async def remember(tx: Transaction, found: Survey, stated: Stated) -> None:
    """Keeps the choices that hold for every such file: not its sheets, nor a date for all its rows."""
    tx.actor.require("supervisor")
    choices = {
        "columns": {
            name: each for name, each in stated.columns.items() if not SAME_IN_EVERY_ROW.fullmatch(each)
        },
        "ignored": list(stated.ignored),
        "date_order": stated.date_order,
        "decimal_mark": stated.decimal_mark,
    }
    await tx.lock("column matchings")
    same = _ROW.fingerprint == found.fingerprint
    before = await tx.scalar(select(_ROW.choices).where(same))
    values = {"choices": choices, "chosen_at": tx.now, "chosen_by": str(tx.actor)}
    if before is None and any(choices.values()):
        await tx.execute(
            insert(column_matchings).values(fingerprint=found.fingerprint, kind=found.kind, **values)
        )
    elif before != choices:
        await tx.execute(update(column_matchings).where(same).values(**values))
