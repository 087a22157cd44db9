"""What a layout is: likely headings, columns that stand in for others, and the steps that complete a row."""

from collections.abc import Awaitable, Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from core.imports.columns import Column
from core.imports.report import Report
from core.storage.transaction import Transaction

# A row's values by column name, with its number under "row".
Record = dict[str, Any]

CARD_HEADINGS = (
    "лицевой счет, номер лицевого счета, л/с, номер л/с, л/счет, лиц. счет, номер лиц. счета, л/сч, "
    "лицевой счет абонента, лицевой счет плательщика, л/с абонента, лицевой, номер абонента, код абонента, "
    "абонентский номер, абонентский счет, счет абонента, код потребителя, номер потребителя, учетная карта, "
    "номер учетной карты, բաժանորդային համար, բաժանորդի կոդ, բաժանորդային քարտ, բաժանորդի քարտ, "
    "բաժանորդային քարտի համար, բաժանորդի քարտի համար, բաժանորդային հաշիվ, անձնական հաշիվ, "
    "անձնական հաշվի համար, սպառողի կոդ, սպառողի համար, աբոնենտի համար, աբոնենտային համար, "
    "հաճախորդի կոդ, հաճախորդի համար, customer number, customer id, customer code, subscriber number, "
    "subscriber id, personal account, ls, lic, lschet, lic_schet, lic_sch, lits_schet, lcount, nls, n_ls, "
    "kod_ab, abon_id, բաժ. համար, բաժ. կոդ, "
    "*, карточка, номер карточки, card id, account id, acc, acct, kart, karta, абонент, "
    "abonent, номер счета, счет, schet, հաշվեհամար, հաշվի համար, հաշիվ"
)
PENALTY_WORDS = r"penalt|\bпен[яи]\b|штраф|неустойк|տույժ|տուգանք|\bpen[iy]a\b"
LIKELY_METER_HEADINGS = (
    "номер счетчика, заводской номер, заводской номер счетчика, серийный номер, серийный номер счетчика, "
    "прибор учета, номер прибора учета, номер прибора, номер ПУ, ПУ, зав. номер, գործարանային համար, "
    "հաշվիչի գործարանային համար, հաշվչի գործարանային համար, սերիական համար, serial number, meter id, "
    "հաշվիչի N, հաշվչի N, N счетчика, meter serial number, schetchik, n_sch, nom_sch, zav_nom"
)


@dataclass(frozen=True)
class Step:
    """Completes a batch of records, in which a card's are all together. It fills the columns in `gives`."""

    work: Callable[[Transaction, list[Record], Report], Awaitable[list[Record]]]
    gives: Sequence[str] = ()
    batch: int = 2000


@dataclass
class Matching:
    """A header's columns while they are being settled. `cells` gives the first values at a position."""

    positions: dict[str, int]
    headings: Sequence[str]
    likely: set[str]
    plain: bool
    cells: Callable[[int], list[str]]
    named: Mapping[str, list[int]]  # by column, every position whose heading could mean it

    def drop(self, name: str) -> None:
        """Takes back a column that was only likely."""
        if name in self.likely:
            del self.positions[name]
            self.likely.remove(name)


@dataclass(frozen=True)
class Doubt:
    """Unmatched `headings` that put a matched column in doubt, `unless` its own heading is clear."""

    headings: str
    unless: str = r"\A(?!)"


@dataclass(frozen=True)
class Layout:
    """The forms in which one kind of file comes.

    A header is plain if it names each required column by one of the column's own headings. Likely headings
    never override a plain header, and never make its file fail, so that a new one breaks no nightly file.
    """

    # By column, further headings, the best first. `*` is where its own headings rank; by default first.
    likely: Mapping[str, str]
    # Words that add nothing to a heading, as a regular expression.
    idle: str = ""
    # Columns that only the steps use.
    parts: Sequence[Column] = ()
    # By required column, the others of which any will do instead. With none, a step can always make it.
    stand_ins: Mapping[str, Sequence[str]] = field(default_factory=dict)
    # By column, a regular expression for headings whose loss would change money.
    weighty: Mapping[str, str] = field(default_factory=dict)
    # By column, what may belong in it or take its place. The message is `layouts.doubt.COLUMN`.
    doubts: Mapping[str, Doubt] = field(default_factory=dict)
    # Columns for which a plain header's likely headings are not trusted.
    guarded: Collection[str] = ()
    adjust: Callable[[Matching], None] = lambda _: None
    steps: Callable[[Collection[str], bool], list[Step]] = lambda _names, _plain: []
