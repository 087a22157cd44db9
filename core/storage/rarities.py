"""Which of the records that few cards have this card has. One query spares a chat turn one for each."""

from typing import NamedTuple

from sqlalchemy import bindparam, exists, select

from core.storage.prepared import Prepared
from core.storage.tables.books import held_bills
from core.storage.tables.card_records import minimum_loads
from core.storage.tables.card_terms import card_terms
from core.storage.tables.debts import repayment_schedules
from core.storage.tables.disconnections import disconnections
from core.storage.tables.equal_payments import equal_payment_plans
from core.storage.tables.feeding import feedings
from core.storage.tables.memberships import memberships
from core.storage.tables.moves import supplementary_bills
from core.storage.tables.suppliers import supply_terms
from core.storage.transaction import Transaction


class Rarities(NamedTuple):
    """True says only that the card has such a row, which may have ended or been taken back."""

    held_bill: bool
    warning: bool
    schedule: bool
    equal_plan: bool
    supplementary_bill: bool
    membership: bool
    dated_terms: bool
    supplier: bool
    feeding: bool
    minimum_load: bool


_TABLES = {
    "held_bill": held_bills,
    "warning": disconnections,
    "schedule": repayment_schedules,
    "equal_plan": equal_payment_plans,
    "supplementary_bill": supplementary_bills,
    "membership": memberships,
    "dated_terms": card_terms,
    "supplier": supply_terms,
    "feeding": feedings,
    "minimum_load": minimum_loads,
}
_CARD = bindparam("account_id", type_=held_bills.c.account_id.type)
_PROBE = Prepared(select(*(exists().where(_TABLES[name].c.account_id == _CARD) for name in Rarities._fields)))


async def rarities_of(tx: Transaction, account_id: int) -> Rarities:
    return Rarities(*await _PROBE.first(tx, account_id=account_id))
