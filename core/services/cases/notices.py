"""Telling the customer what has changed in their case."""

from datetime import datetime

from sqlalchemy import select

from core.services.cases.records import Case
from core.services.messaging.notifications import notify, notify_applicant
from core.services.messaging.required_notices import require_delivery
from core.storage.tables.cases import case_events
from core.storage.transaction import Transaction
from locales import Text

# The events of which the law requires that the customer be told.
_REQUIRED = (
    "upheld",
    "rejected",
    "answered",
    "approved",
    "returned",
    "supplied",
    "extended",
    "answer_resent",
)


async def tell_customer(
    tx: Transaction,
    case: Case,
    event_id: int,
    text: Text,
    *,
    expires_at: datetime | None = None,
    even_in_chat: bool = False,
) -> None:
    """Sends the customer a notice of the event, once, even after STOP.

    What a customer does in the chat is answered there instead.
    """
    if tx.actor.kind == "customer" and not even_in_chat:
        return
    buttons = [(Text("case.button.open"), "status")]
    if case.status == "returned" and case.card_id is None:
        buttons.append((Text("movein.button.again"), "movein"))
    elif not case.is_open and case.card_id:
        buttons.append((Text("case.button.file"), "casefile"))
    elif case.awaiting_customer:
        buttons.insert(0, (Text("case.button.answer"), "reply"))
    key = notice_key(case, event_id)
    commands = [(label, f"cmd:{command} {case.number}") for label, command in buttons]
    if case.card_id is None and case.person_id and case.applicant_phone:
        await notify_applicant(
            tx,
            person_id=case.person_id,
            phone=case.applicant_phone,
            key=key,
            text=text,
            buttons=commands,
            expires_at=expires_at,
        )
    else:
        await notify(
            tx, account_id=case.account_id, key=key, text=text, buttons=commands, expires_at=expires_at
        )
    if (
        case.legal_deadline
        and await tx.scalar(select(case_events.c.kind).filter_by(id=event_id)) in _REQUIRED
    ):
        await require_delivery(tx, key=key, case_id=case.id)


def notice_key(case: Case, event_id: int) -> str:
    return f"case:{case.number}:{event_id}"


def receipt(case: Case) -> Text:
    if case.kind in ("move_in", "supply"):
        return Text(f"movein.told.filed.{case.kind}", title=case.title, deadline=case.deadline)
    if case.kind == "supplier_switch":
        return Text("supplier.told.filed", title=case.title, text=case.text, deadline=case.deadline)
    if not case.legal_deadline:
        return Text("case.told.filed_without_deadline", title=case.title)
    return Text("case.told.filed", title=case.title, deadline=case.deadline)


def escalation_notice(case: Case) -> Text:
    key = "case.told.escalated" if case.legal_deadline else "case.told.escalated_without_deadline"
    return Text(key, title=case.title)
