"""The columns of a payments file."""

import re
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from core.imports.cells.payment_words import read_currency, read_remark, read_status
from core.imports.cells.words import read_identifier
from core.imports.columns import CARD, Column, Day, Number, Words
from core.imports.conventions import Conventions
from core.services.validation import MAX_AMOUNT, MAX_NOTE, MAX_REFERENCE

NO_CARD = "—"

_BOOKKEEPERS_MINUS = re.compile(r"\s*(?:\(([0-9][0-9., ]*)\)|([0-9][0-9., ]*)-)\s*")
# Four digits, a hyphen and 01 to 12 would be a month.
_WITH_A_HYPHEN = re.compile(r"(?!20[0-9]{2}-(?:0[1-9]|1[0-2]))([1-9][0-9 ]{2,})(?:-([0-9]{2})|=)")


class _Amount(Number):
    """Also reads a reversal's amount as bookkeepers write it: (5000) or 5000-, and 1C's 5000-50."""

    def read(self, written: str, conventions: Conventions) -> int | None:
        if negative := _BOOKKEEPERS_MINUS.fullmatch(written):
            written = f"-{negative[1] or negative[2]}"
        elif drams_and_luma := _WITH_A_HYPHEN.fullmatch(written):
            written = f"{drams_and_luma[1]}.{drams_and_luma[2] or 0}"
        return super().read(written, conventions)


COLUMNS = (
    Column(
        "reference",
        Words(read_identifier),
        "ref, payment reference, payment id, receipt, հղում, անդորրագիր, անդորրագրի համար, վճարման համար, "
        "գործարքի համար, квитанция",
        required=True,
    ),
    replace(CARD, if_empty=NO_CARD),
    Column("date", Day(), "payment date, paid on, ամսաթիվ, վճարման ամսաթիվ, дата", required=True),
    Column("amount", _Amount(2, -MAX_AMOUNT, MAX_AMOUNT, "money"), "sum, գումար, сумма", required=True),
    Column(
        "source",
        Words(partial(read_remark, limit=MAX_REFERENCE)),
        "bank, աղբյուր, բանկ, источник, банк",
        descriptive=True,
    ),
    Column(
        "reverses",
        Words(read_identifier),
        "reversal of, reversed reference, հակադարձում, հակադարձվող վճարում, չեղարկվող վճարում, сторно",
    ),
    Column(
        "status",
        Words(read_status),
        "state, result, payment status, transaction status, կարգավիճակ, վիճակ, վճարման կարգավիճակ, "
        "գործարքի կարգավիճակ, статус, состояние, статус платежа, статус операции",
    ),
    Column(
        "currency",
        Words(read_currency),
        "ccy, cur, curr, currency code, արժույթ, արժույթի կոդ, տարադրամ, валюта, код валюты, валюта платежа",
    ),
    Column(
        "purpose",
        Words(partial(read_remark, limit=MAX_NOTE)),
        "reason, description, details, note, comment, նպատակ, վճարման նպատակ, պատճառ, նշում, назначение, "
        "назначение платежа, причина",
        descriptive=True,
    ),
)


class PaymentRow(NamedTuple):
    """A row's number, and then its value in each column."""

    row: int
    reference: str
    card: str
    ordinal: int
    luma: int
    source: str | None
    reverses: str | None
    status: str | None
    currency: str | None
    purpose: str | None

    @property
    def counts(self) -> bool:
        """Whether money moved. A reversal's own row may be marked as reversed."""
        return self.status in (None, "paid") or (self.status == "reversed" and self.reverses is not None)
