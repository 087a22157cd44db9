"""Columns that were not matched, though leaving them out would change money, such as a debt or a tariff."""

import re
from collections.abc import Sequence

from sqlalchemy import select

from core.imports.cells.words import word_key
from core.imports.columns import Column, Words
from core.imports.header import Header
from core.imports.layouts.layout import Layout, Record, Step
from core.imports.report import Report
from core.refusals import Refusal
from core.services.billing.ledger.bills import last_billed
from core.storage.tables.accounts import accounts
from core.storage.transaction import Transaction
from locales import Text

_NOTHING = re.compile("0*|no|false|нет|voc|oc|och|ложь")
_NOT_A_SUM = re.compile(r"\bdate\b|\bid\b|дата|ամսաթիվ", re.I)
_CARDS_NAMED = 20


def _says_something(written: str) -> str | None:
    return None if _NOTHING.fullmatch(word_key(written)) else "yes"


class WeightyColumns:
    """Refuses a file that has such a column with anything in it, until its sender says what it is.

    A file that may be a nightly one only gets a warning: an accounts file that has a billed card, or another
    kind with a plain header.
    """

    def __init__(self, kind: str, header: Header, layout: Layout) -> None:
        self._by_card, self._warns = kind == "accounts", header.plain and kind != "accounts"
        self._suspects: dict[str, tuple[str, str]] = {}  # by the name under which it is read: heading, column
        # These read nothing in an ordinary cell, and refuse none.
        self._readers = {each.name: each.holds for each in layout.parts if each.descriptive}
        self._filled, self._unbilled = set[str](), dict[str, list[str]]()
        self._read = {name: header.cells[position] for name, position in header.positions.items()}
        for position, heading in header.ignored.items():
            meant = next(
                (name for name, words in layout.weighty.items() if re.search(words, heading, re.I)), None
            )
            if meant in header.positions or not meant:
                meant = _doubted(heading, header, layout)
            if meant and not _NOT_A_SUM.search(heading):
                self._suspects[f"#{position + 1}"] = heading, meant

    def columns_in(self, headers: Sequence[Header]) -> list[Column]:
        """Adds the columns to the headers, so that they are read, and returns them."""
        for name, (heading, _) in self._suspects.items():
            for header in headers:
                if header.cells[int(name[1:]) - 1 :][:1] == [heading]:
                    header.positions[name] = int(name[1:]) - 1
                elif heading in header.cells:
                    header.positions[name] = header.cells.index(heading)
        return [
            Column(name, self._readers.get(meant, Words(_says_something)), "", descriptive=True)
            for name, (_, meant) in self._suspects.items()
        ]

    @property
    def steps(self) -> list[Step]:
        return [Step(self._weigh)] if self._suspects else []

    async def _weigh(self, tx: Transaction, records: list[Record], _report: Report) -> list[Record]:
        billed = await _billed(tx, {each["card"] for each in records}) if self._by_card else set()
        self._warns |= bool(billed)
        for name in self._suspects:
            if filled := [each["card"] for each in records if each[name]]:
                self._filled.add(name)
                named = self._unbilled.setdefault(name, [])
                named += [card for card in filled if card not in billed][: _CARDS_NAMED + 1 - len(named)]
        return records

    def judge(self, report: Report) -> None:
        found = {name: each for name, each in self._suspects.items() if name in self._filled}
        causes = [
            Text(f"layouts.doubt.{meant}", heading=heading, read=self._read[meant])
            if meant in self._read
            else Text(
                "layouts.weighty.debt" if meant == "opening_balance" else "layouts.weighty.other",
                heading=heading,
                column=meant,
            )
            for heading, meant in found.values()
        ]
        if causes and not self._warns:
            raise Refusal(Text("layouts.weighty.refused", causes=causes), field="file")
        for name, cause in zip(found, causes, strict=True):
            report.cautions.append(Text("layouts.weighty.warning", cause=cause))
            if self._by_card and (cards := self._unbilled[name]):
                cards[_CARDS_NAMED:] = ["…"] * (len(cards) > _CARDS_NAMED)
                report.cautions.append(Text("layouts.weighty.unbilled", heading=found[name][0], cards=cards))


def _doubted(heading: str, header: Header, layout: Layout) -> str | None:
    """Returns the matched column that an unmatched heading puts in doubt."""
    for name, doubt in layout.doubts.items():
        if name in header.positions and re.search(doubt.headings, heading, re.I):
            return None if re.search(doubt.unless, header.cells[header.positions[name]], re.I) else name
    return None


async def _billed(tx: Transaction, cards: set[str]) -> set[str]:
    ids = dict(
        (await tx.execute(select(accounts.c.id, accounts.c.card).where(accounts.c.card.in_(cards)))).all()
    )
    return {ids[each] for each in await last_billed(tx, list(ids))}
