"""Ending a card's contract at a hand-over reading, with its final bill (§52, §55)."""

from collections.abc import Collection, Sequence
from contextlib import nullcontext
from datetime import date

from sqlalchemy import delete, insert, update

from core.refusals import Refusal
from core.rules.contract_days import final_month
from core.rules.months import Month
from core.rules.suppliers import supplied_between
from core.services.approvals.acts import uncounted
from core.services.billing.calculation.cards import load_cards
from core.services.billing.calculation.external_months import load_external_months
from core.services.billing.calculation.handovers import ENDED
from core.services.billing.calculation.locks import join_billing, lock_books
from core.services.billing.calculation.supply_terms import supply_terms_of
from core.services.billing.calculation.terms_history import record_baselines
from core.services.billing.corrections.posting import MOVE, correct_circles
from core.services.billing.ledger.balances import debt_of
from core.services.billing.ledger.bills import find_bill
from core.services.billing.ledger.holds import list_held_bills
from core.services.billing.ledger.payouts import list_payouts
from core.services.billing.ledger.supplementary_bills import settling_text
from core.services.billing.ledger.ways_to_pay import WaysToPay
from core.services.billing.run.closed_cards import bill_closed_card
from core.services.messaging.notifications import notify
from core.services.moves.grounds import check_ground
from core.services.moves.handover_readings import check_handover, drop_held_readings
from core.services.moves.notices import answer_notice, meter_on_leaving, open_notice
from core.services.moves.records import REASONS, Move, Reason, standing_move
from core.services.outages.handovers import follow_handover
from core.services.outages.records import lock_outages
from core.services.photos.store import attach_photos, checked_photos
from core.services.readings.meter_state import Registers, written_values
from core.services.readings.submitting import append_reading
from core.services.solar.endings import cards_in, end_memberships
from core.services.validation import check_day, checked_text
from core.storage.accounts import Account, account_by_id
from core.storage.audit import audit
from core.storage.columns import month_key, month_of
from core.storage.tables.accounts import accounts
from core.storage.tables.books import held_bills
from core.storage.tables.moves import moves
from core.storage.transaction import Transaction
from locales import Text


async def close_card(
    tx: Transaction,
    *,
    account: Account,
    on: date,
    values: Registers,
    reason: Reason = "moved_out",
    note: str = "",
    photo_ids: Sequence[int] = (),
    insist: bool = False,
) -> Move:
    """Ends a card's contract at a reading, issues its final bill, and tells the holder.

    What was already billed for the time after that day is credited. The meter is vacant until `open_card`.
    """
    tx.actor.require("agent")
    if reason not in REASONS:
        raise Refusal(Text("books.not_one_of", choices=", ".join(REASONS)), field="reason")
    note = checked_text(note, "note", required=False)
    check_day(on, "on")
    await join_billing(tx)
    await lock_outages(tx)
    await lock_books(tx, [account.id])
    account = await account_by_id(tx, account.id)
    state = await meter_on_leaving(tx, account=account, day=on)
    await check_ground(tx, account=account, reason=reason, on=on)
    card = (await load_cards(tx, [account.id]))[account.id]
    first_read_on = min((each.taken_on for each in card.readings), default=None)
    check_handover(state, values, insist=insist)
    photo_ids = await checked_photos(tx, account_id=account.id, photo_ids=photo_ids)

    if not card.history:  # The final bill's share of the losses must not pass for a whole month's.
        await record_baselines(tx, [account.id])
    reading_id = await append_reading(
        tx, account_id=account.id, meter_id=state.meter.id, taken_on=on, values=values, source="staff"
    )
    if notice := await open_notice(tx, account_id=account.id):
        photo_ids = list(dict.fromkeys([*photo_ids, *notice.photo_ids]))
        answer = Text("move.told.closed", card=account.card, day=on, values=written_values(values))
        await answer_notice(tx, notice, answer.render(account.language))
    await attach_photos(tx, reading_id=reading_id, photo_ids=photo_ids)
    final = final_month(on, first=month_of(card.first) if card.first else None, first_read_on=first_read_on)
    closed = {"closed_on": on, "closing_reading_id": reading_id, "final_month": final}
    await tx.execute(update(accounts).where(accounts.c.id == account.id).values(closed))
    await drop_held_readings(
        tx, account.id, since=on, reason=Text("move.reading.after_end").render(account.language)
    )
    ended = await end_memberships(tx, account, until=final + 1)
    row = {"account_id": account.id, "closed_on": on, "reason": reason, "note": note, "memberships": ended}
    await tx.execute(insert(moves).values(**row, entered_at=tx.now, entered_by=str(tx.actor)))
    await audit(tx, "move.closed", account_id=account.id, day=on, reason=reason)

    # Only a closing that reaches back into billed months can need approval. Others are ordinary.
    with nullcontext() if card.last and on < month_of(card.last).last_day else uncounted(tx):
        await follow_handover(tx, account.id, since=on)
        await rebill(tx, {account.id, *cards_in(ended)})
        await bill_closed_card(tx, account.id, hold_backlogs=True)
    move = await standing_move(tx, account)
    await _tell_leaver(tx, move, newly_billed=not card.last or month_of(card.last) < final)
    return move


async def rebill(tx: Transaction, account_ids: Collection[int], cause: str = MOVE) -> None:
    """Corrects the billed months of cards whose days have changed, and lifts their outdated holds."""
    await tx.execute(delete(held_bills).where(held_bills.c.account_id.in_(account_ids)))
    await correct_circles(tx, await lock_books(tx, account_ids), dict.fromkeys(account_ids, cause))


async def describe_closing(tx: Transaction, move: Move) -> Text:
    """Words for the leaver where the closed card stands: its final bill, any payout, and what is to pay."""
    leaver = move.leaver
    lines = [
        Text("move.told.closed", card=leaver.card, day=move.closed_on, values=written_values(move.closing))
    ]
    if supplied_between(await supply_terms_of(tx, leaver.id), Month.of(move.closed_on)):
        lines.append(Text("supplier.told.ends_with_contract"))
    bill = await find_bill(tx, account_id=leaver.id)
    to_come = leaver.final_month and not (bill and bill.month >= leaver.final_month)
    theirs = leaver.final_month and month_key(leaver.final_month) in await load_external_months(tx)
    if (to_come and theirs) or await list_held_bills(tx, account_id=leaver.id):
        return Text("common.lines", lines=[*lines, Text("move.told.final_waits")])
    if bill and bill.month == leaver.final_month and any(each.name == ENDED for each in bill.steps):
        lines.append(Text("move.told.final_bill", total=bill.total))
    payouts = await list_payouts(tx, account_id=leaver.id, unpaid=True, limit=None)
    if kwh := sum(each.kwh for each in payouts):
        lines.append(Text("move.told.surplus", kwh=kwh, day=max(each.pay_by for each in payouts)))
    debt = await debt_of(tx, account_id=leaver.id)
    lines.append(settling_text(debt, None if debt.overdue else debt.next_due))
    return Text("common.lines", lines=lines)


async def _tell_leaver(tx: Transaction, move: Move, *, newly_billed: bool) -> None:
    leaver = move.leaver
    text, key = await describe_closing(tx, move), f"move-out:{move.id}"
    if not await list_held_bills(tx, account_id=leaver.id):
        to_pay = (await debt_of(tx, account_id=leaver.id)).to_pay
        text = (await WaysToPay.load(tx)).appended_to(text, leaver.card, to_pay)
    if newly_billed and await find_bill(tx, account_id=leaver.id, month=leaver.final_month):
        key = f"bill-issued:{leaver.final_month}:{leaver.card}"  # This is the bill's announcement too.
    await notify(
        tx,
        account_id=leaver.id,
        key=key,
        text=text,
        buttons=[(Text("jobs.button.bill"), f"cmd:{leaver.card} BILL")],
    )
