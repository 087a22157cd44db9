"""Opening a new holder's card on a vacant meter (§43). It sees and owes nothing of the card before it."""

from dataclasses import dataclass
from datetime import date

from sqlalchemy import insert, select, update

from core.formats.folding import cleaned
from core.refusals import Conflict, Refusal
from core.rules.card_terms import FOR_GOOD, FROM_THE_START, TermsEntry
from core.rules.contract_days import first_month
from core.rules.months import Month
from core.rules.tariffs import GROUPS
from core.rules.units import from_wh
from core.services.accounts.contact import checked_contact, correct_contact
from core.services.accounts.search_index import index_accounts
from core.services.accounts.shared_meters import open_cards_on, serial_key
from core.services.billing.calculation.cards import load_cards
from core.services.billing.calculation.locks import lock_books
from core.services.billing.calculation.terms_history import append_entries, terms_history
from core.services.billing.changes.feedings import hand_feeding_over
from core.services.messaging.notifications import notify
from core.services.moves.closing import rebill
from core.services.moves.handover_readings import check_handover, copy_meters, copy_readings, handover_state
from core.services.moves.locks import lock_meters
from core.services.moves.records import standing_move
from core.services.outages.handovers import follow_handover
from core.services.readings.meter_state import Registers, list_meters, written_values
from core.services.readings.submitting import append_reading
from core.services.validation import MAX_REFERENCE, check_day, checked_text
from core.storage.accounts import Account, account_by_id, find_account
from core.storage.audit import audit
from core.storage.columns import month_key
from core.storage.tables.accounts import accounts
from core.storage.tables.moves import moves
from core.storage.transaction import Transaction
from locales import Language, Text

# What belongs to the premises, and so passes to the next card.
_OF_THE_PREMISES = ("address", "max_kw", "reversible", "area", "settlement")


@dataclass(frozen=True, slots=True, kw_only=True)
class Newcomer:
    """Who takes a meter over. The `group` is the leaver's by default, but never the reduced tariff."""

    card: str
    name: str
    phone: str | None = None
    language: Language = "hy"
    group: str | None = None


async def open_card(
    tx: Transaction,
    *,
    after: Account,
    newcomer: Newcomer,
    on: date | None = None,
    values: Registers | None = None,
    insist: bool = False,
) -> Account:
    """Opens a card on the meter of the closed card `after`, and tells its holder.

    With no day and reading it begins where that card ended. Any use in between is billed to neither.
    """
    tx.actor.require("agent")
    await lock_meters(tx)
    existing = await find_account(tx, cleaned(newcomer.card))
    await lock_books(tx, [after.id, *([existing.id] if existing else [])])
    move = await standing_move(tx, after)
    if move.newcomer:
        raise Conflict(Text("move.not_vacant", card=move.newcomer.card))
    leaver, on = move.leaver, on or move.closed_on
    check_day(on, "on", earliest=move.closed_on)
    if existing and existing.id == leaver.id:
        raise Conflict(Text("move.card_taken", card=leaver.card), field="new_card")
    if values is None and on != move.closed_on:
        raise Refusal(Text("move.opening_reading_needed"), field="day")
    state, values = await handover_state(tx, account=leaver, on=on), values or move.closing
    if (on, values) != (move.closed_on, move.closing):
        check_handover(state, values, insist=insist)
        check_not_below(move.closing, values, state.meter.digits)
    serial = (await list_meters(tx, account_id=leaver.id))[-1].serial
    for other in await open_cards_on(tx, serial):
        if not existing or other != existing.card:
            raise Conflict(Text("move.meter_taken", serial=serial, card=other), field="new_card")

    bill_from = max(first_month(on), leaver.bill_from or first_month(on))
    if existing:
        await _check_reusable(tx, existing, leaver, state.meter.serial, bill_from)
        phone, name = newcomer.phone or existing.phone or "", newcomer.name
        await correct_contact(tx, account=existing, name=name, phone=phone, language=newcomer.language)
    new_id = existing.id if existing else await _create_card(tx, leaver, newcomer, on)
    if existing and existing.closed_on is None:
        meter_id = (await list_meters(tx, account_id=new_id))[0].id
    else:
        meter_id = (await copy_meters(tx, source_id=leaver.id, target_id=new_id, since=on))[
            state.meter.serial
        ]
    reading_id = await append_reading(
        tx, account_id=new_id, meter_id=meter_id, taken_on=on, values=values, source="staff"
    )
    await copy_readings(tx, source_id=leaver.id, target_id=new_id, since=on)
    opened = {"opened_on": on, "opening_reading_id": reading_id, "bill_from": bill_from}
    still_open = dict.fromkeys(("closed_on", "closing_reading_id", "final_month"))
    await tx.execute(update(accounts).where(accounts.c.id == new_id).values(opened | still_open))
    followed = {"successor_id": new_id, "adopted": bool(existing and existing.closed_on is None)}
    await tx.execute(update(moves).where(moves.c.id == move.id).values(followed))
    await audit(tx, "move.opened", account_id=new_id, day=on)
    await hand_feeding_over(tx, leaver=leaver, newcomer_id=new_id, since=bill_from)
    if existing:
        await rebill(tx, [new_id])
    account = await account_by_id(tx, new_id)
    text = Text(
        "move.told.opened", card=account.card, address=account.address, day=on, values=written_values(values)
    )
    await notify(tx, account_id=new_id, key=f"move-in:{reading_id}", text=text)
    await follow_handover(tx, new_id, since=move.closed_on)
    return account


def check_not_below(closing: Registers, opening: Registers, digits: int) -> None:
    """Refuses an opening reading below the closing one, by the shorter way round the register."""
    size = 10**digits
    for name in closing.keys() & opening.keys():
        if 0 < (closing[name] - opening[name] + size) % size < size // 2:
            raise Refusal(Text("move.opening_below_closing", values=written_values(closing)), field=name)


async def _check_reusable(
    tx: Transaction, card: Account, leaver: Account, serial: str, bill_from: Month
) -> None:
    """Refuses a known card, unless an undone move opened it on this meter or it already shares the meter."""
    own = select(moves).where((moves.c.successor_id == card.id) | (moves.c.account_id == card.id))
    earlier = (await tx.execute(own.order_by(moves.c.id))).all()
    first_meter = (await list_meters(tx, account_id=card.id))[0]
    if card.closed_on:
        fits = any(each.account_id == leaver.id for each in earlier)
    else:
        fits = bool(serial) and serial_key(first_meter.serial) == serial_key(serial)
    if not fits or any(each.undone_at is None for each in earlier):
        raise Conflict(Text("move.card_taken", card=card.card), field="new_card")
    billed = (await load_cards(tx, [card.id]))[card.id].billed_months
    if billed and month_key(bill_from) < min(billed):
        raise Conflict(Text("move.card_billed_later", card=card.card), field="new_card")


async def _create_card(tx: Transaction, leaver: Account, newcomer: Newcomer, on: date) -> int:
    number = checked_text(cleaned(newcomer.card), "new_card", limit=MAX_REFERENCE)
    if not number.isprintable() or len(number.split()) > 1:
        raise Refusal(Text("move.not_a_card_number"), field="new_card")
    contact = checked_contact(name=newcomer.name, phone=newcomer.phone, language=newcomer.language)
    if newcomer.group not in (None, *GROUPS):
        raise Refusal(Text("books.not_one_of", choices=", ".join(GROUPS)), field="group")
    history = await terms_history(tx, leaver)
    inherited = history.on(on).group
    group = newcomer.group or ("residential" if inherited == "vulnerable" else inherited)
    today = history.on(tx.today)
    row = {
        **{name: getattr(leaver, name) for name in _OF_THE_PREMISES},
        **contact,
        **dict.fromkeys(("opening_balance", "opening_surplus_day", "opening_surplus_night"), 0),
        "card": number,
        "tariff_group": group,
        "zones": today.zones,
        "ratio": from_wh(today.ratio),
        "losses_kwh": from_wh(today.losses_wh),
        "created_at": tx.now,
    }
    new_id: int = await tx.scalar(insert(accounts).values(row).returning(accounts.c.id))
    await index_accounts(tx, [(new_id, contact["name"] or "", leaver.address)])
    periods = [(FROM_THE_START, history.on(on)), *(each for each in history.periods() if each[0] > on)]
    entries = [
        TermsEntry(0, "card", starts, ends, *terms._replace(group=group))
        for (starts, terms), ends in zip(periods, [*(day for day, _ in periods[1:]), FOR_GOOD], strict=True)
    ]
    await append_entries(tx, ((new_id, entry, None, "") for entry in entries))
    return new_id
