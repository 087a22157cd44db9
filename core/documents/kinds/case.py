"""A whole case, for the customer to take to the Commission (§22). It holds nothing internal."""

from core.documents.draft import Draft
from core.documents.parts import Fact, Part, day, holder_facts, month, reading
from core.formats.steps import cite
from core.services.billing.ledger.bills import find_bill
from core.services.cases.records import Case, case_by_number
from core.services.cases.timeline import CaseEvent, timeline
from core.services.explanations.bill import explain_bill
from core.services.photos.store import photo_content
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Text


async def draft(tx: Transaction, *, account: Account, subject: str) -> Draft:
    case = await case_by_number(tx, subject, account_ids=[account.id])
    events = await timeline(tx, case=case)
    sent_at = {photo_id: event.at for event in events[::-1] for photo_id in event.photo_ids}
    numbers = {photo_id: number for number, photo_id in enumerate(sorted(sent_at), 1)}
    pictures, photos = {}, []
    for photo_id, number in numbers.items():
        file = None
        if content := await photo_content(tx, account_id=account.id, photo_id=photo_id):
            pictures[file := f"photo-{number}.jpg"] = content
        photos.append(
            {"title": Text("document.case.photo_sent", number=number, at=sent_at[photo_id]), "file": file}
        )
    statements = [(Text("document.case.statement"), case.text), (Text("document.case.answer"), case.answer)]
    data = {
        "subtitle": Text("document.case.subtitle", kind=case.kind_label),
        "facts": [*holder_facts(account), *_facts(tx, case)],
        "statements": [(title, words) for title, words in statements if words],
        "timeline": {
            "title": Text("document.case.timeline"),
            "events": [_event(case, event, numbers) for event in events],
        },
        "parts": [
            *await _disputed_bill(tx, account, case),
            Part(Text("document.case.rights_title"), lines=[Text("document.case.rights")]),
        ],
        "photos": photos,
        "photo_missing": Text("document.case.photo_missing"),
    }
    return Draft("case", f"case-{case.number}", case.title, data, pictures=pictures)


def _facts(tx: Transaction, case: Case) -> list[Fact]:
    facts: list[Fact] = [(Text("document.case.received"), day(case.received))]
    if provision := case.terms.provision:
        deadline = Text(
            "document.case.extended" if case.extended else "document.cell.day", value=case.deadline
        )
        cited = Text("step.cited", sentence=deadline, provision=cite(provision))
        facts.append((Text("document.case.deadline"), cited))
    facts.append((Text("document.case.status"), case.status_label))
    if case.closed_on:
        facts.append((Text("document.case.closed"), day(case.closed_on)))
    if case.legal_deadline and (late := ((case.closed_on or tx.today) - case.deadline).days) > 0:
        facts.append((Text("document.case.late"), Text("common.days", count=late)))
    if case.month:
        facts.append((Text("document.case.month"), month(case.month)))
    if claimed := case.claimed:
        shown = [
            Text("document.case.register", register=Text(f"document.register.{name}"), value=reading(value))
            for name, value in claimed.registers.items()
        ]
        taken = [day(claimed.taken_on)] if claimed.taken_on else []
        facts.append((Text("document.case.claimed"), Text("document.list", items=[*shown, *taken])))
    return facts


def _event(case: Case, event: CaseEvent, photo_numbers: dict[int, int]) -> dict[str, object]:
    # The statement and the answer stand in full above the timeline.
    shown_above = event.kind in ("filed", case.status) and event.text in (case.text, case.answer)
    return {
        "at": Text("document.cell.time", value=event.at),
        "what": event.description,
        "words": "" if shown_above else event.text,
        "photos": [Text("document.case.photo", number=photo_numbers[each]) for each in event.photo_ids],
    }


async def _disputed_bill(tx: Transaction, account: Account, case: Case) -> list[Part]:
    if not case.month or not await find_bill(tx, account_id=account.id, month=case.month):
        return []
    explanation = await explain_bill(tx, account=account, month=case.month)
    return [
        Part(Text("document.case.bill", month=case.month, section=section.title), lines=section.lines)
        for section in explanation.sections
    ]
