"""How cases are put before a customer."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from bot.messages import Choice
from bot.turn import Turn, command_button
from core.rules.units import trimmed
from core.services.calendar import load_calendar
from core.services.cases.deadline_status import deadline_status
from core.services.cases.records import Case
from core.services.cases.timeline import timeline
from core.services.connections.records import find_connection
from locales import Text

_EXCERPT = 200
_EVENTS_SHOWN = 6


def case_button(case: Case, label: Text, command: str) -> Choice:
    return command_button(label, f"{command} {case.number}")


def excerpt(words: str, longest: int = _EXCERPT) -> str:
    words = " ".join(words.split())
    return words if len(words) <= longest else f"{words[: longest - 1].rstrip()}…"


def written_reading(registers: Mapping[str, Decimal]) -> str:
    return " / ".join(f"{trimmed(value):f}" for value in registers.values())


def actions(turn: Turn, case: Case) -> list[Choice]:
    offered = []
    if case.is_open:
        label = Text("case.button.answer") if case.awaiting_customer else Text("case.button.add")
        offered.append(case_button(case, label, "reply"))
        if not case.escalated:
            offered.append(case_button(case, Text("case.button.supervisor"), "supervisor"))
        offered.append(case_button(case, Text("case.button.withdraw"), "withdraw"))
    if case.still_disputed:
        offered.append(case_button(case, Text("case.button.accept"), "accept"))
    if case.status == "returned" and not case.card:
        offered.append(command_button(Text("movein.button.again"), "movein"))
    if case.card and can_send_file(turn):
        offered.append(case_button(case, Text("case.button.file"), "casefile"))
    return offered


def can_send_file(turn: Turn) -> bool:
    """Tells whether a file can reach the sender.

    An SMS can only carry a link, and a link needs a public address.
    """
    return not turn.sms or turn.tx.settings.public_url is not None


async def headlines(turn: Turn, cases: Sequence[Case]) -> list[Text]:
    """Returns a line for each case: which it is, and its deadline or how it ended."""
    calendar = await load_calendar(turn.tx)
    lines = []
    for case in cases:
        title = case.title
        if case.card and len(turn.person.accounts) > 1:
            title = Text("case.chat.on_card", title=title, card=case.card)
        stands = deadline_status(case, calendar=calendar, today=turn.tx.today)
        if connection := await find_connection(turn.tx, case):
            line = Text("connection.chat.headline", title=title, stage=connection.stage_label)
        elif not case.is_open:
            line = Text("case.chat.closed", title=title, status=case.status_label, closed=case.closed_on)
        elif not case.legal_deadline:
            line = Text("case.chat.with_staff", title=title, received=case.received)
        elif stands.overdue:
            line = Text("case.chat.overdue", title=title, deadline=case.deadline)
        else:
            line = Text("case.chat.open", title=title, deadline=case.deadline, standing=stands.label)
        lines.append(Text("case.chat.awaits_you", line=line) if case.awaiting_customer else line)
    return lines


async def case_in_full(turn: Turn, case: Case) -> Text:
    """Words a case with its history.

    By SMS it gives only what the customer has to act on or wants to read again: our question or our answer.
    """
    events = await timeline(turn.tx, case=case)
    parts = await headlines(turn, [case])
    if not turn.sms:
        parts.append(Text("case.chat.you_wrote", text=excerpt(case.text)))
        history = [
            Text("case.chat.event_with_words", at=event.at, what=event.description, text=excerpt(event.text))
            if event.text and event.kind != "filed" and event.text != case.answer
            else Text("case.chat.event", at=event.at, what=event.description)
            for event in events[-_EVENTS_SHOWN:]
        ]
        parts.append(Text("common.lines", lines=history))
    if case.awaiting_customer:
        question = next(event for event in reversed(events) if event.kind == "question")
        parts.append(Text("case.chat.our_question", text=question.text))
    if case.answer:
        parts.append(Text("case.chat.our_answer", text=case.answer))
    return Text("common.lines", lines=parts) if turn.sms else Text("common.paragraphs", paragraphs=parts)
