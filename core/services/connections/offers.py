"""Offering the contract, with the charge and the days that staff take from the Network Code, and signing."""

from dataclasses import asdict, dataclass
from datetime import date
from decimal import Decimal

from core.refusals import Conflict, Refusal
from core.rules.connections import Purpose, advance_deadline
from core.services.accounts.contact import checked_contact
from core.services.calendar import load_calendar
from core.services.cases.closing import close_case
from core.services.cases.notices import tell_customer
from core.services.cases.records import Case, change_case, lock_case, require_open
from core.services.cases.timeline import record_event
from core.services.connections.applying import language_of
from core.services.connections.payments import follow_payments
from core.services.connections.records import (
    Connection,
    change_connection,
    connection_of,
    find_connection,
    lock_connection,
    record_step,
)
from core.services.connections.wording import standing_of, terms_of
from core.services.identity.codes import redeem_code, send_code
from core.services.identity.phone_codes import redeem_phone_code, send_phone_code
from core.services.validation import check_amount, check_day, check_number
from core.storage.accounts import account_by_id
from core.storage.tables.connections import connections
from core.storage.transaction import Transaction
from locales import Language, Text

_MOST_KW = Decimal(10**6)
MOST_DAYS = 3650


@dataclass(frozen=True, slots=True, kw_only=True)
class Offer:
    """`kw` is all that will be permitted. The three parts of the charge include VAT."""

    purpose: Purpose
    address: str
    kw: Decimal
    standard: Decimal
    additional: Decimal
    reserve: Decimal
    days: int


async def offer_contract(tx: Transaction, *, case: Case, offer: Offer) -> Connection:
    """Answers an application with the contract's terms. Until it is signed, a new offer replaces the old."""
    tx.actor.require("agent")
    await tx.lock(f"connection:{case.id}")
    case = await lock_case(tx, case)
    terms = await _checked_terms(tx, case, offer)
    total = offer.standard + offer.additional + offer.reserve
    if earlier := await find_connection(tx, case):
        if all(getattr(earlier.require("offered"), name) == value for name, value in terms.items()):
            return earlier
        if total < earlier.paid:
            raise Conflict(Text("connection.below_paid", amount=earlier.paid), field="standard")
    elif case.status != "answered":  # Staff may have answered in words first.
        case = await close_case(tx, require_open(case), status="offered")
    event_id = await record_event(tx, case, "connection_offered", amount=total, days=offer.days)
    terms |= {"offered_on": tx.today, "offer_id": event_id}
    row = tx.insert(connections).values(case_id=case.id, **terms)
    await tx.execute(row.on_conflict_do_update(index_elements=["case_id"], set_=terms))
    connection = await connection_of(tx, case)
    answer = Text("common.lines", lines=terms_of(connection)).render(await language_of(tx, case))
    case = await change_case(tx, case, status="offered", answer=answer)
    told = Text("connection.told.about", title=case.title, lines=await standing_of(tx, connection))
    await tell_customer(tx, case, event_id, told)
    return await connection_of(tx, case)


async def send_binding_code(tx: Transaction, *, connection: Connection, act: str, language: Language) -> None:
    """Texts the code by which the customer does `act`, sign or end, on exactly these terms."""
    case, purpose = connection.case, _purpose(connection, act)
    words = Text(f"connection.act.{act}", number=case.number)
    if case.card_id:
        account = await account_by_id(tx, case.card_id)
        await send_code(tx, account=account, purpose=purpose, act=words, language=language)
    else:
        phone = case.applicant_phone or ""
        await send_phone_code(tx, phone=phone, purpose=purpose, act=words, language=language)


async def redeem_binding_code(tx: Transaction, connection: Connection, act: str, code: str) -> bool:
    case, purpose = connection.case, _purpose(connection, act)
    if case.card_id:
        return await redeem_code(
            tx, account=await account_by_id(tx, case.card_id), purpose=purpose, code=code
        )
    return await redeem_phone_code(tx, phone=case.applicant_phone or "", purpose=purpose, code=code)


async def sign_with_code(tx: Transaction, *, case: Case, code: str) -> Connection | None:
    connection = (await lock_connection(tx, case)).require("offered")
    if not await redeem_binding_code(tx, connection, "sign", code):
        return None
    return await _sign(tx, connection, tx.today)


async def record_signing(tx: Transaction, *, case: Case, on: date) -> Connection:
    """Records that the contract was signed on paper."""
    tx.actor.require("agent")
    connection = (await lock_connection(tx, case)).require("offered")
    check_day(on, "on", earliest=connection.case.received, latest=tx.today)
    return await _sign(tx, connection, on)


def _purpose(connection: Connection, act: str) -> str:
    return f"connection_{act}:{connection.offer_id}"


async def _sign(tx: Transaction, connection: Connection, on: date) -> Connection:
    advance_by = advance_deadline(await load_calendar(tx), on)
    connection = await change_connection(tx, connection, signed_on=on, advance_by=advance_by)
    connection = await follow_payments(tx, connection)
    await record_step(tx, connection.case, "signed", *await standing_of(tx, connection), day=on)
    return connection


async def _checked_terms(tx: Transaction, case: Case, offer: Offer) -> dict[str, object]:
    for name in ("standard", "additional", "reserve"):
        if amount := getattr(offer, name):
            check_amount(amount, name)
    check_number(offer.kw, "kw", places=3, limit=_MOST_KW)
    if offer.kw <= 0:
        raise Refusal(Text("connection.above_zero"), field="kw")
    if not 1 <= offer.days <= MOST_DAYS:
        raise Refusal(Text("connection.bad_days", limit=MOST_DAYS), field="days")
    address = checked_contact(address=offer.address)["address"]
    if offer.purpose == "more_power":
        account = await account_by_id(tx, case.card_id) if case.card_id else None
        if account is None or account.closed_on:
            raise Refusal(Text("connection.needs_open_card"), field="purpose")
        if account.max_kw and offer.kw < account.max_kw:
            raise Refusal(Text("connection.less_power", kw=account.max_kw), field="kw")
        address = account.address or account.card
    if not address:
        raise Refusal(Text("books.text_needed"), field="address")
    return asdict(offer) | {"address": address}
