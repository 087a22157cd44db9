"""Finding the cards that a file names, though a spreadsheet may have dropped their leading zeros."""

from collections.abc import Collection, Sequence
from typing import Any

from sqlalchemy import ARRAY, ColumnElement, Select, any_, func, literal, select
from sqlalchemy import Text as SqlText

from core.imports.loading import Load
from core.storage.tables.accounts import accounts
from core.storage.transaction import Transaction
from locales import Text

_CARD = accounts.c.card
_LOOKED_UP_AT_ONCE = 10_000


class CardFinder:
    """Looks up the cards that a file names, even if they have lost their leading zeros.

    `query` selects the card first, and may give several rows for it.
    """

    def __init__(self, load: Load, query: Select[*tuple[Any, ...]]) -> None:
        self._load, self._query = load, query
        self._padded_lengths: Sequence[int] | None = None

    async def exactly(self, cards: Collection[str]) -> dict[str, list[Any]]:
        tx, wanted = self._load.tx, list(cards)
        found: dict[str, list[Any]] = {}
        for start in range(0, len(wanted), _LOOKED_UP_AT_ONCE):
            named = is_among(tx, wanted[start : start + _LOOKED_UP_AT_ONCE])
            for row in (await tx.execute(self._query.where(named))).all():
                found.setdefault(row[0], []).append(row)
        return found

    async def with_zeros(self, cards: Collection[str]) -> dict[str, dict[str, list[Any]]]:
        """Returns, for each of these, the cards that it would be with zeros in front."""
        numbers = [card for card in cards if card.isdecimal() and (card == "0" or card[0] != "0")]
        if numbers and self._padded_lengths is None:
            lengths = select(func.length(_CARD)).where(_CARD.startswith("0")).distinct()
            self._padded_lengths = (await self._load.tx.execute(lengths)).scalars().all()
        padded = {
            card.zfill(n): card for card in numbers for n in self._padded_lengths or () if n > len(card)
        }
        fitting: dict[str, dict[str, list[Any]]] = {}
        for card, rows in sorted((await self.exactly(padded)).items()):
            fitting.setdefault(padded[card], {})[card] = rows
        return fitting

    async def find(self, named: Sequence[tuple[int, str]], column: str = "card") -> dict[str, list[Any]]:
        """Returns the query's rows by the card as written.

        The rows whose card is unknown, or could be two, are refused.
        """
        found, ambiguous = await self.find_known(named, column)
        for row, card in named:
            if card not in found and card not in ambiguous:
                self._load.report.refuse(row, column, Text("common.no_such_card", card=card))
        return found

    async def find_known(
        self, named: Sequence[tuple[int, str]], column: str = "card"
    ) -> tuple[dict[str, list[Any]], set[str]]:
        """Returns what `find` does, and the cards that could be two. Only their rows are refused."""
        report, cards = self._load.report, {card for _, card in named}
        found, ambiguous = await self.exactly(cards), set[str]()
        if len(found) == len(cards):
            return found, ambiguous
        fitting = await self.with_zeros(cards - found.keys())
        for row, card in named:
            if len(fits := fitting.get(card, {})) == 1:
                (found[card],) = fits.values()
                report.tallies["zeros_restored"] += 1
            elif fits:
                report.refuse(row, column, several_cards(card, fits))
                ambiguous.add(card)
        return found, ambiguous

    async def refuse_lookalikes(self, card_at: int) -> None:
        """Refuses the rows that could mean either of two cards.

        In a file that has lost zeros, 123 may be card 0123 even though there is a card 123.
        """
        load = self._load
        if not load.report.tallies["zeros_restored"]:
            return
        padded = accounts.alias("padded")
        pairs = select(_CARD, padded.c.card).where(
            padded.c.card.startswith("0"), func.ltrim(padded.c.card, "0") == _CARD
        )
        rivals = dict((await load.tx.execute(pairs)).all())
        for row in await load.spool.rows_with_cards(list(rivals)):
            card = row[card_at]
            load.report.refuse(row[0], "card", several_cards(card, [card, rivals[card]]))


def several_cards(written: str, cards: Collection[str]) -> Text:
    return Text("imports.card.several", card=written, cards=list(cards))


def is_among(tx: Transaction, cards: list[str]) -> ColumnElement[bool]:
    """Returns the condition that a card's number is one of these."""
    return any_(literal(cards, ARRAY(SqlText))) == _CARD if tx.postgres else _CARD.in_(cards)
