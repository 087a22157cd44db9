"""Applications to change supplier as they stand, and how to find one."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from sqlalchemy import ColumnElement, case, select

from core.formats.case_numbers import case_id_of, case_number
from core.refusals import NotFound
from core.rules.months import Month
from core.storage.tables.accounts import accounts
from core.storage.tables.cases import cases
from core.storage.tables.suppliers import supplier_switches, suppliers
from core.storage.transaction import Transaction
from locales import Text

Stage = Literal[
    "forwarded",
    "confirmed",
    "signed",
    "refused",
    "declined",
    "withdrawn",
    "superseded",
    "lapsed",
    "taken_back",
]
UNDER_WAY = ("forwarded", "confirmed")

_ROW = supplier_switches.c
# A customer may withdraw the case as any other, and a contract may end by a file: both are read off here.
_STAGE = case(
    ((_ROW.stage == "forwarded") & (cases.c.status == "withdrawn"), "withdrawn"),
    ((_ROW.stage == "confirmed") & accounts.c.closed_on.is_not(None), "lapsed"),
    else_=_ROW.stage,
)
_SWITCHES = (
    select(_ROW.case_id, _ROW.account_id, accounts.c.card, _ROW.supplier_id, suppliers.c.name, _STAGE)
    .add_columns(_ROW.applied_on, _ROW.wanted_on, _ROW.forward_by, cases.c.received, cases.c.deadline)
    .add_columns(_ROW.grounds, _ROW.signed_on, _ROW.report_by, _ROW.starts)
    .join_from(supplier_switches, cases)
    .join(accounts, accounts.c.id == _ROW.account_id)
    .join(suppliers)
    .order_by(_ROW.case_id.desc())
)


@dataclass(frozen=True, slots=True)
class Switch:
    """An application. It has the number of the case in which the distributor answers it."""

    case_id: int
    account_id: int
    card: str
    supplier_id: int
    supplier: str
    stage: Stage
    applied_on: date
    wanted_on: date
    forward_by: date
    forwarded_on: date
    answer_by: date
    grounds: str | None
    signed_on: date | None
    report_by: date | None
    starts: Month | None

    @property
    def number(self) -> str:
        return case_number(self.case_id)

    @property
    def under_way(self) -> bool:
        return self.stage in UNDER_WAY

    @property
    def text(self) -> Text:
        """Words how far it has got."""
        return Text(
            f"supplier.progress.{self.stage}",
            number=self.number,
            supplier=self.supplier,
            deadline=self.answer_by,
            grounds=self.grounds,
            starts=self.starts and self.starts.start,
        )


async def list_switches(
    tx: Transaction,
    *,
    account_id: int | None = None,
    under_way: bool = False,
    before_id: int | None = None,
    limit: int | None = None,
) -> list[Switch]:
    """Lists applications, newest first. A supplier's key gets only those made to its supplier."""
    conditions = [_ROW.account_id == account_id] if account_id else []
    conditions += [_STAGE.in_(UNDER_WAY)] if under_way else []
    conditions += [] if before_id is None else [_ROW.case_id < before_id]
    return await _fetch(tx, *conditions, limit=limit)


async def switch_by_number(tx: Transaction, number: str) -> Switch:
    if (case_id := case_id_of(number)) and (found := await _fetch(tx, _ROW.case_id == case_id)):
        return found[0]
    raise NotFound(Text("case.no_such_case", number=number[:20]), field="number")


async def _fetch(tx: Transaction, *conditions: ColumnElement[bool], limit: int | None = None) -> list[Switch]:
    query = _SWITCHES.where(*conditions).limit(limit)
    if tx.actor.supplier_id:
        query = query.where(_ROW.supplier_id == tx.actor.supplier_id)
    return [Switch(*row) for row in await tx.execute(query)]
