"""Reading a business's meter in its presence, at an agreed time on the month's first days (§76)."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select, update

from core.refusals import Conflict, NotFound, Refusal
from core.rules.months import Month
from core.rules.parameters import whole_parameter
from core.rules.tariffs import HOUSEHOLDS
from core.rules.yerevan import yerevan_date
from core.services.card_records.requests import answer_or_tell
from core.services.messaging.notifications import notify
from core.services.validation import check_day, checked_text
from core.storage.accounts import Account, lock_accounts
from core.storage.audit import audit
from core.storage.entries import enter, take_back
from core.storage.tables.card_records import joint_readings
from core.storage.transaction import Transaction
from locales import Text

OUTCOMES = ("attended", "absent")

_ROW = joint_readings.c


@dataclass(frozen=True, slots=True)
class JointReading:
    id: int
    at: datetime
    outcome: str | None
    entered_at: datetime
    entered_by: str
    taken_back_at: datetime | None
    taken_back_by: str | None
    taken_back_because: str | None


async def list_joint_readings(tx: Transaction, *, account_id: int) -> list[JointReading]:
    """Returns the card's agreed times, the last entered first, with those that were called off."""
    query = select(*(_ROW[name] for name in JointReading.__dataclass_fields__)).order_by(_ROW.id.desc())
    return [JointReading(*row) for row in await tx.execute(query.where(_ROW.account_id == account_id))]


async def agree_joint_reading(tx: Transaction, *, account: Account, at: datetime) -> JointReading:
    """Records the agreed time and tells the customer, in answer to any open request."""
    tx.actor.require("agent")
    if account.tariff_group in HOUSEHOLDS:
        raise Conflict(Text("duties.joint.not_for_households"))
    check_day(at.date(), "at")
    day = yerevan_date(at)
    if day.day > (last := whole_parameter("bill.window_last_day", day)) or at < tx.now:
        raise Refusal(Text("duties.joint.bad_time", last=last), field="at")
    await lock_accounts(tx, [account.id])
    for each in await list_joint_readings(tx, account_id=account.id):
        if not each.taken_back_at and Month.of(yerevan_date(each.at)) == Month.of(day):
            if each.at == at:
                return each
            raise Conflict(Text("duties.joint.already", at=each.at), field="at")
    entry_id = await enter(tx, joint_readings, account_id=account.id, at=at)
    await audit(tx, "reading.joint_agreed", account_id=account.id, day=day)
    told = Text("duties.joint.told", card=account.card, at=at)
    await answer_or_tell(
        tx, account=account, kind="joint_reading", key=f"joint_reading:{entry_id}", text=told
    )
    return await _one(tx, account, entry_id)


async def record_attendance(
    tx: Transaction, *, account: Account, entry_id: int, outcome: str
) -> JointReading:
    """Records whether the customer came. If not, the meter may be read without them. It can be put right."""
    tx.actor.require("agent")
    if outcome not in OUTCOMES:
        raise Refusal(Text("books.not_one_of", choices=", ".join(OUTCOMES)), field="outcome")
    agreed = await _one(tx, account, entry_id)
    if agreed.taken_back_at:
        raise Conflict(Text("terms.taken_back_already"))
    if tx.now < agreed.at:
        raise Conflict(Text("duties.joint.not_yet", at=agreed.at))
    await tx.execute(update(joint_readings).where(_ROW.id == entry_id).values(outcome=outcome))
    action = "reading.joint_attended" if outcome == "attended" else "reading.joint_absent"
    await audit(tx, action, account_id=account.id, day=yerevan_date(agreed.at))
    return await _one(tx, account, entry_id)


async def call_off_joint_reading(
    tx: Transaction, *, account: Account, entry_id: int, reason: str
) -> JointReading:
    tx.actor.require("agent")
    reason = checked_text(reason, "reason")
    await take_back(tx, joint_readings, account_id=account.id, entry_id=entry_id, reason=reason)
    agreed = await _one(tx, account, entry_id)
    await audit(tx, "reading.joint_called_off", account_id=account.id, reason=reason)
    if tx.now < agreed.at:
        told = Text("duties.joint.told_off", card=account.card, at=agreed.at, reason=reason)
        await notify(tx, account_id=account.id, key=f"joint_reading:{entry_id}:off", text=told)
    return agreed


async def _one(tx: Transaction, account: Account, entry_id: int) -> JointReading:
    for each in await list_joint_readings(tx, account_id=account.id):
        if each.id == entry_id:
            return each
    raise NotFound(Text("duties.no_such_entry"), field="entry_id")
