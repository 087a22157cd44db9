"""Where a card stands in the procedure, and what is in the way of disconnecting it."""

from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal

from sqlalchemy import select

from core.formats.steps import explain_steps
from core.rules.collection import is_day_off_or_its_eve
from core.services.billing.collection.capacities import protected_capacity
from core.services.billing.collection.reviewing import left_to_pay
from core.services.billing.collection.warning import periods
from core.services.billing.disconnections.records import PRESSING, Disconnection, latest_disconnection
from core.services.billing.disconnections.wording import describe_stage
from core.services.billing.faults.disconnection import STILL_DISPUTED, bars_to_disconnection
from core.services.calendar import load_calendar
from core.services.policies.subjects.debt import SPARE_DAYS_OFF, SPARE_OBJECTIONS
from core.services.policies.values import policy_value
from core.storage.tables.cases import cases
from core.storage.transaction import Transaction
from locales import Text

_STILL_NEWS_FOR = timedelta(days=14)


@dataclass(frozen=True, slots=True)
class Standing:
    """A card's latest warning, and what is unpaid of its sum."""

    record: Disconnection
    left: Decimal
    is_news: bool  # it is open, or ended so lately that a customer who asks should hear of it

    @property
    def sentences(self) -> list[Text]:
        return describe_stage(self.record, self.left)


async def standing_of(tx: Transaction, *, account_id: int) -> Standing | None:
    if not (record := await latest_disconnection(tx, account_id=account_id)):
        return None
    left = (await left_to_pay(tx, [record]))[account_id] if record.stage in PRESSING else Decimal(0)
    latest = record.reconnected_at or record.cleared_at or record.warned_at
    return Standing(record, left, record.is_open or tx.now - latest <= _STILL_NEWS_FOR)


async def obstacles_to_disconnection(tx: Transaction, standing: Standing) -> list[Text]:
    """Returns every reason why a warned card may not be cleared, or disconnected, today."""
    record, obstacles = standing.record, []
    if record.stage not in ("warned", "cleared"):
        return []
    if not await periods(tx):
        obstacles.append(Text("debt.procedure_off"))
    if record.closed_on:  # The meter may be a newcomer's by now.
        obstacles.append(Text("move.card_closed", card=record.card, day=record.closed_on))
    if not standing.left:
        obstacles.append(Text("debt.obstacle.covered"))
    if bars := await bars_to_disconnection(tx, account_id=record.account_id):
        obstacles.append(Text("debt.obstacle.barred", bars=explain_steps(bars)))
    if any(await protected_capacity(tx, account_id=record.account_id)):
        obstacles.append(Text("debt.obstacle.capacity"))
    if not record.delivered_on:
        obstacles.append(Text("debt.obstacle.not_delivered"))
    elif tx.today < record.earliest_day:
        obstacles.append(Text("debt.obstacle.too_early", day=record.earliest_day))
    if await policy_value(tx, SPARE_OBJECTIONS) and await _is_objecting(tx, record.account_id):
        obstacles.append(Text("debt.obstacle.objection"))
    if await policy_value(tx, SPARE_DAYS_OFF) and is_day_off_or_its_eve(await load_calendar(tx), tx.today):
        obstacles.append(Text("debt.obstacle.day_off"))
    return obstacles


async def _is_objecting(tx: Transaction, account_id: int) -> bool:
    undecided = cases.c.kind.in_(("billing_error", "recalculation_objection")) & (cases.c.status == "open")
    query = select(cases.c.id).where(cases.c.account_id == account_id, undecided | STILL_DISPUTED)
    return await tx.scalar(query.limit(1)) is not None
