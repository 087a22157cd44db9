"""What a customer does with their own case. The caller has found it among the customer's cards."""

from collections.abc import Sequence

from core.services.cases.closing import close_case
from core.services.cases.disputes import withdraw_dispute
from core.services.cases.notices import escalation_notice, tell_customer
from core.services.cases.records import Case, change_case, lock_case, require_open
from core.services.cases.text_limits import LONGEST_FROM_A_CUSTOMER, checked_case_text
from core.services.cases.timeline import record_event, timeline
from core.services.photos.store import checked_photos
from core.services.staff.alerts import raise_alert, withdraw_case_alerts
from core.storage.transaction import Transaction
from locales import Text

_MESSAGE_ALERT = "case-message:"


async def add_message(tx: Transaction, *, case: Case, text: str = "", photo_ids: Sequence[int] = ()) -> Case:
    """Adds the customer's words, photos or both to a case.

    It is also how a question from staff is answered. A closed case keeps them, and stays closed.
    """
    text = checked_case_text(text, field="text", longest=LONGEST_FROM_A_CUSTOMER, required=not photo_ids)
    case = await lock_case(tx, case)
    if photo_ids:
        photo_ids = await checked_photos(tx, account_id=case.account_id, photo_ids=photo_ids)
    kind = (
        "customer_answer"
        if case.awaiting_customer
        else "message"
        if case.is_open
        else "message_after_closing"
    )
    event_id = await record_event(tx, case, kind, text=text, photo_ids=photo_ids)
    if case.assignee_id is not None or case.awaiting_customer or not case.is_open:
        await withdraw_case_alerts(tx, case_id=case.id, key_prefix=_MESSAGE_ALERT)
        await raise_alert(
            tx,
            key=f"{_MESSAGE_ALERT}{event_id}",
            text=Text(
                "case.alert.customer_wrote" if case.is_open else "live.alert.wrote_after_closing",
                title=case.title,
            ),
            role="agent",
            staff_id=case.assignee_id if case.is_open else None,
            account_id=case.card_id,
            case_id=case.id,
        )
    return await change_case(tx, case, awaiting_customer=False)


async def withdraw_case(tx: Transaction, *, case: Case) -> Case:
    """Closes a case at the customer's wish. A deadline that was already missed still earns its penalty."""
    if (case := await lock_case(tx, case)).still_disputed:
        return await withdraw_dispute(tx, case=case)
    case = await close_case(tx, require_open(case), status="withdrawn")
    event_id = await record_event(tx, case, "withdrawn")
    await tell_customer(tx, case, event_id, Text("case.told.withdrawn", title=case.title))
    return case


async def ask_for_supervisor(tx: Transaction, *, case: Case, reason: str = "") -> Case:
    """Passes a case to the supervisors at the customer's wish.

    Asking again with nothing new to say changes nothing. A closed case stays closed.
    """
    reason = checked_case_text(reason, field="reason", longest=LONGEST_FROM_A_CUSTOMER, required=False)
    case = await lock_case(tx, case)
    if not case.is_open:
        return await _alert_supervisors_to_closed(tx, case, reason)
    asked = [event.text for event in await timeline(tx, case=case) if event.kind == "supervisor_asked"]
    if case.escalated and asked and reason in ("", *asked):
        return case
    # Supervisors are alerted once, and anew if they have handed the case back since.
    again = f":{len(asked)}" if asked and not case.escalated else ""
    case = await change_case(tx, case, escalated=True)
    event_id = await record_event(tx, case, "supervisor_asked", text=reason)
    await raise_alert(
        tx,
        key=f"case-supervisor:{case.number}{again}",
        text=Text("case.alert.supervisor_asked", title=case.title),
        account_id=case.card_id,
        case_id=case.id,
    )
    await tell_customer(tx, case, event_id, escalation_notice(case))
    return case


async def _alert_supervisors_to_closed(tx: Transaction, case: Case, reason: str) -> Case:
    last = (await timeline(tx, case=case))[-1]
    if last.kind != "supervisor_asked" or reason not in ("", last.text):
        event_id = await record_event(tx, case, "supervisor_asked", text=reason)
        await withdraw_case_alerts(tx, case_id=case.id, key_prefix="case-supervisor:")
        await raise_alert(
            tx,
            key=f"case-supervisor:{case.number}:{event_id}",
            text=Text("live.alert.supervisor_after_closing", title=case.title),
            account_id=case.card_id,
            case_id=case.id,
        )
    return case
