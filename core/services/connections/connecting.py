"""The connection itself: a new card on a new meter, or more permitted kW on the card that there is."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from sqlalchemy import insert, select, update

from core.formats.folding import cleaned
from core.refusals import Conflict, Refusal
from core.rules.contract_days import first_month
from core.rules.tariffs import GROUPS
from core.services.accounts.search_index import index_accounts
from core.services.accounts.shared_meters import open_cards_on
from core.services.cases.lateness import credit_owed_lateness
from core.services.cases.records import Case, change_case
from core.services.connections.applying import language_of
from core.services.connections.balances import credit_late_connection, post_balance
from core.services.connections.endings import ask_for_transfer
from core.services.connections.records import (
    Connection,
    change_connection,
    clear_alerts,
    connection_of,
    lock_connection,
    record_step,
)
from core.services.connections.wording import standing_of
from core.services.identity.linking import link_through_new_phone
from core.services.moves.locks import lock_meters
from core.services.readings.meter_change import DIGITS
from core.services.readings.meter_state import Registers, meter_state
from core.services.readings.submitting import append_reading
from core.services.validation import MAX_REFERENCE, check_day, check_number, checked_text
from core.storage.accounts import Account, account_by_id, find_account
from core.storage.audit import audit
from core.storage.tables.accounts import accounts, meters
from core.storage.tables.people import links, people
from core.storage.transaction import Transaction
from locales import Text

_HIGHEST_RATIO = Decimal(10**6)


@dataclass(frozen=True, slots=True, kw_only=True)
class NewCard:
    """A card and its meter. A `night` among the first `values` makes it a two-zone meter."""

    card: str
    meter: str
    values: Registers
    group: str = "residential"
    digits: int = 6
    ratio: Decimal = Decimal(1)


async def record_connection(
    tx: Transaction, *, case: Case, on: date, new_card: NewCard | None = None
) -> Connection:
    """Records the connection, and puts the balance and any penalty on the card.

    A developer's buildings are connected without power, so there the card is optional.
    """
    tx.actor.require("agent")
    await lock_meters(tx)
    connection = (await lock_connection(tx, case)).require("paid", "unready")
    assert connection.paid_on
    check_day(on, "on", earliest=connection.paid_on, latest=tx.today)
    case, changes = connection.case, dict[str, object](connected_on=on)
    if connection.purpose == ("more_power" if new_card else "new"):
        raise Refusal(
            Text("connection.card_unwanted" if new_card else "connection.card_needed"), field="card"
        )
    async with tx.connection.begin_nested():
        if new_card:
            changes["account_id"] = (await _open_card(tx, connection, new_card, on)).id
        elif connection.purpose == "more_power":
            if (account := await account_by_id(tx, case.account_id)).closed_on:
                raise Conflict(Text("connection.needs_open_card"))
            await set_permitted_kw(tx, account, connection.kw)
            changes |= {"account_id": account.id, "kw_before": account.max_kw}
    attend_on = tx.today if "account_id" in changes else None
    connection = await change_connection(tx, connection, attend_on=attend_on, **changes)
    if connection.account_id and not case.card_id:
        case = await change_case(tx, case, account_id=connection.account_id)
    await post_balance(tx, connection)
    await credit_late_connection(tx, connection)
    await clear_alerts(tx, case)
    await record_step(tx, case, "made", *await standing_of(tx, connection), day=on)
    if case.card_id and case.lateness == "owed":
        case = await credit_owed_lateness(tx, case)
    await ask_for_transfer(tx, connection)
    return await connection_of(tx, case)


async def set_permitted_kw(tx: Transaction, account: Account, kw: Decimal | None) -> None:
    await tx.execute(update(accounts).where(accounts.c.id == account.id).values(max_kw=kw))
    await audit(tx, "card.updated", account_id=account.id, column="max_kw", before=account.max_kw, after=kw)


async def _open_card(tx: Transaction, connection: Connection, new: NewCard, on: date) -> Account:
    number, serial = await _checked_names(tx, new)
    case, address = connection.case, connection.address
    phone = (await account_by_id(tx, case.card_id)).phone if case.card_id else case.applicant_phone
    row = insert(accounts).values(
        **dict.fromkeys(("opening_balance", "opening_surplus_day", "opening_surplus_night", "losses_kwh"), 0),
        card=number,
        name=case.customer,
        address=address,
        phone=phone,
        language=await language_of(tx, case),
        tariff_group=new.group,
        zones=2 if "night" in new.values else 1,
        ratio=new.ratio,
        max_kw=connection.kw,
        reversible=False,
        opened_on=on,
        bill_from=first_month(on),
        created_at=tx.now,
    )
    account = await account_by_id(tx, await tx.scalar(row.returning(accounts.c.id)))
    await index_accounts(tx, [(account.id, case.customer, address)])
    meter = insert(meters).values(account_id=account.id, serial=serial, digits=new.digits)
    meter_id = await tx.scalar(meter.returning(meters.c.id))
    (await meter_state(tx, account=account, taken_on=on, source="staff")).check(new.values)
    await append_reading(
        tx, account_id=account.id, meter_id=meter_id, taken_on=on, values=new.values, source="staff"
    )
    await audit(tx, "move.opened", account_id=account.id, day=on)
    for person_id in await _who_proved(tx, case, phone):
        await link_through_new_phone(tx, person_id=person_id, account=account)
    return account


async def _checked_names(tx: Transaction, new: NewCard) -> tuple[str, str]:
    """Returns the card's number and the meter's serial as they are stored, or refuses the new card."""
    number = checked_text(cleaned(new.card), "card", limit=MAX_REFERENCE)
    serial = checked_text(cleaned(new.meter), "meter", limit=MAX_REFERENCE)
    if not number.isprintable() or len(number.split()) > 1:
        raise Refusal(Text("move.not_a_card_number"), field="card")
    if await find_account(tx, number):
        raise Conflict(Text("move.card_taken", card=number), field="card")
    for other in await open_cards_on(tx, serial):
        raise Conflict(Text("move.meter_taken", serial=serial, card=other), field="meter")
    if new.group not in GROUPS:
        raise Refusal(Text("books.not_one_of", choices=", ".join(GROUPS)), field="group")
    if new.digits not in DIGITS:
        raise Refusal(Text("meter.between", least=DIGITS[0], most=DIGITS[-1]), field="digits")
    check_number(new.ratio, "ratio", places=3, limit=_HIGHEST_RATIO)
    if new.ratio <= 0:
        raise Refusal(Text("connection.above_zero"), field="ratio")
    return number, serial


async def _who_proved(tx: Transaction, case: Case, phone: str | None) -> list[int]:
    """Returns the Telegram users who have proved the new card's phone. By SMS the number is enough."""
    if case.card_id:
        proved = select(links.c.person_id).filter_by(account_id=case.card_id, through_phone=phone)
        return list((await tx.execute(proved)).scalars()) if phone else []
    in_telegram = select(people.c.id).filter_by(id=case.person_id, channel="telegram")
    return list((await tx.execute(in_telegram)).scalars())
