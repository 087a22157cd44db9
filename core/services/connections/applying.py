"""Applying for a connection with no card. A holder's request is filed on their card like any other."""

from sqlalchemy import select

from core.refusals import OverLimit
from core.services.accounts.contact import checked_contact
from core.services.cases.filing import Applicant, open_case
from core.services.cases.records import Case, list_cases
from core.services.cases.text_limits import LONGEST_FROM_A_CUSTOMER, checked_case_text
from core.services.connections.records import KIND
from core.services.identity.people import meet_person
from core.services.identity.phone_codes import checked_phone, redeem_phone_code, send_phone_code
from core.storage.accounts import account_by_id
from core.storage.tables.people import people
from core.storage.transaction import Transaction
from locales import Language, Text

OPEN_APPLICATIONS = 3


async def open_applications(tx: Transaction, *, person_id: int) -> list[Case]:
    found = await list_cases(tx, account_ids=(), person_id=person_id, only_open=True)
    return [case for case in found if case.kind == KIND]


async def check_may_apply(tx: Transaction, *, person_id: int) -> None:
    if len(waiting := await open_applications(tx, person_id=person_id)) >= OPEN_APPLICATIONS:
        raise OverLimit(Text("movein.too_many_open", count=len(waiting)))


async def request_code(tx: Transaction, *, phone: str, language: Language) -> None:
    await send_phone_code(tx, phone=phone, purpose=KIND, act=Text("connection.act.apply"), language=language)


async def submit_application(tx: Transaction, *, applicant: Applicant, text: str, code: str) -> Case | None:
    """Files the application once a code has proved the phone. Returns None for a wrong code."""
    await check_may_apply(tx, person_id=applicant.person_id)
    if not await redeem_phone_code(tx, phone=applicant.phone, purpose=KIND, code=code):
        return None
    return await _file(tx, applicant, text)


async def enter_application(tx: Transaction, *, name: str, phone: str, text: str) -> Case:
    """Files an application that was made at the office. The applicant follows it by SMS."""
    tx.actor.require("agent")
    name, phone = checked_contact(name=name)["name"] or "", checked_phone(phone)
    person = await meet_person(tx, channel="sms", address=phone)
    return await _file(tx, Applicant(person.id, name, phone), text)


async def language_of(tx: Transaction, case: Case) -> Language:
    if case.card_id:
        return (await account_by_id(tx, case.card_id)).language
    return await tx.scalar(select(people.c.language).where(people.c.id == case.person_id)) or "hy"


async def _file(tx: Transaction, applicant: Applicant, text: str) -> Case:
    text = checked_case_text(text, field="text", longest=LONGEST_FROM_A_CUSTOMER)
    for case in await open_applications(tx, person_id=applicant.person_id):
        if (case.text, case.customer) == (text, applicant.name):
            return case
    return await open_case(tx, account=applicant, kind=KIND, text=text, received=tx.sent_on)
