"""What staff see and do when a case's messages do not reach the customer."""

from core.refusals import Conflict
from core.services.cases.notices import notice_key, tell_customer
from core.services.cases.records import Case, lock_case
from core.services.cases.text_limits import checked_case_text
from core.services.cases.timeline import record_event, timeline
from core.services.messaging.required_notices import Delivery, deliveries_of, lost_notices, settle_notice
from core.storage.transaction import Transaction
from locales import Text


async def event_deliveries(tx: Transaction, *, case: Case) -> dict[int, Delivery]:
    """Returns, by event, what became of the message that told the customer of it."""
    events = {notice_key(case, event.id): event.id for event in await timeline(tx, case=case)}
    return {events[key]: delivery for key, delivery in (await deliveries_of(tx, events)).items()}


async def resend_answer(tx: Transaction, *, case: Case) -> Case:
    """Sends the lost answers again, to whoever holds the card now."""
    case, answers = await _settle(tx, case)
    for words in answers:
        await tell_customer(
            tx, case, await record_event(tx, case, "answer_resent"), Text("common.lines", lines=words)
        )
    return case


async def record_other_delivery(tx: Transaction, *, case: Case, note: str) -> Case:
    """Records how staff delivered a lost answer themselves, such as by post or by hand."""
    note = checked_case_text(note, field="text")
    case, _ = await _settle(tx, case)
    await record_event(tx, case, "delivered_otherwise", text=note)
    return case


async def _settle(tx: Transaction, case: Case) -> tuple[Case, list[str]]:
    tx.actor.require("agent")
    case = await lock_case(tx, case)
    if not (lost := await lost_notices(tx, case_id=case.id)):
        raise Conflict(Text("live.delivery.none_lost"))
    return case, [await settle_notice(tx, key=key) for key in reversed(lost)]
