"""Whom a card feeds and through what (§28), with what it is paid; and the list of those payouts."""

from collections.abc import Awaitable
from dataclasses import asdict
from decimal import Decimal
from typing import Any

from api.console.cards import card_frame, requested_account
from api.console.corrections import with_correction
from api.console.fields import Fields
from api.console.paging import ONE_MORE, Listing
from api.console.routes import Done, Menu, Pages, Rehearsed, View
from api.console.visit import Visit
from core.refusals import Refusal
from core.rules.feeding import COUNTS, EQUIPMENT_KINDS, VOLTAGES, Equipment, earliest_change, values_in
from core.rules.months import Month
from core.services.billing.calculation.card_loads import Feeding, in_force
from core.services.billing.changes.feedings import (
    MOST_EQUIPMENT,
    host_of,
    list_feedings,
    set_feeding,
    take_back_feeding,
)
from core.services.billing.corrections.differences import Correction
from core.services.billing.ledger.feeding_payouts import (
    imported_values,
    list_feeding_payouts,
    mark_feeding_paid,
    mark_feeding_unpaid,
)
from core.services.cases.records import list_cases
from core.services.solar.bank_accounts import bank_account_of, record_bank_account
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()

_HERE = "/cards/{card}/feeding"
_SPARE_ROWS = 3


@pages.page(_HERE, role="agent", menu=Menu(Text("feeding.page.title"), "card", 82))
async def feeding_page(visit: Visit, tx: Transaction) -> View:
    frame, month = await card_frame(visit, tx), Month.of(tx.today)
    account = frame["account"]
    entries = await list_feedings(tx, account_id=account.id)
    present = in_force(entries, month)
    cases = await list_cases(tx, account_ids=[account.id], limit=None)
    return View(
        "card/feeding.html",
        **frame,
        entries=entries,
        present=present,
        typed=_as_typed(present, month),
        rows=min(len(present.equipment if present else ()) + _SPARE_ROWS, MOST_EQUIPMENT),
        kinds=EQUIPMENT_KINDS,
        voltages=VOLTAGES,
        counts=COUNTS,
        host=await host_of(tx, account=account, month=month),
        payouts=(await list_feeding_payouts(tx, account_id=account.id))[::-1],
        values=values_in(month, await imported_values(tx)),
        month=month,
        notices=[(each, earliest_change(each.received)) for each in cases if each.kind == "equipment_notice"],
        bank=await bank_account_of(tx, account.id),
        correction=None,
    )


@pages.act(_HERE, role="supervisor", on=feeding_page)
async def enter_feeding(visit: Visit, tx: Transaction) -> Done:
    account, form = await requested_account(visit, tx), visit.form
    rows = [row for row in range(MOST_EQUIPMENT) if form.ticked(f"equipment.{row}.kind")]
    entering: dict[str, Any] = {
        "since": form.month("since"),
        "cards": _cards(form.text("cards")),
        "reason": form.text("reason"),
    }
    equipment, losses = [_equipment(form, f"equipment.{row}.") for row in rows], form.ticked("losses_billed")
    try:
        change = set_feeding(tx, account=account, equipment=equipment, losses_billed=losses, **entering)
        return await _previewed(visit, tx, account, change, Text("console.form.saved"))
    except Refusal as refusal:
        name, *place = (refusal.field or "").split(".")
        if place:  # The form may have empty rows in between.
            refusal.field = f"{name}.{rows[int(place[0])]}.{place[1]}"
        raise


@pages.act(f"{_HERE}/take-back", role="supervisor", on=feeding_page)
async def take_back(visit: Visit, tx: Transaction) -> Done:
    account, form = await requested_account(visit, tx), visit.form
    change = take_back_feeding(
        tx, account=account, entry_id=form.whole("entry_id"), reason=form.text("reason")
    )
    return await _previewed(visit, tx, account, change, Text("terms.page.taken_back"))


@pages.act(f"{_HERE}/bank", role="supervisor", on=feeding_page)
async def record_bank(visit: Visit, tx: Transaction) -> Done:
    account, form = await requested_account(visit, tx), visit.form
    await record_bank_account(
        tx, account=account, written=form.text("bank_account"), reference=form.text("reference")
    )
    return Done(Text("console.form.saved"))


@pages.act(f"{_HERE}/unpaid", role="supervisor", on=feeding_page)
async def mark_unpaid(visit: Visit, tx: Transaction) -> Done:
    await mark_feeding_unpaid(tx, payout_id=visit.form.whole("payout_id"))
    return Done(Text("console.form.saved"))


@pages.page("/feeding-payouts", role="supervisor", menu=Menu(Text("feeding.page.menu"), "billing", 72))
async def feeding_payouts_page(visit: Visit, tx: Transaction) -> View:
    after_id, month = visit.query.optional_whole("after") or 0, Month.of(tx.today)
    found = await list_feeding_payouts(tx, unpaid=True, after_id=after_id, limit=ONE_MORE)
    return View(
        "feeding_payouts.html",
        listing=Listing(found, lambda each: each.id),
        values=values_in(month, await imported_values(tx)),
        month=month,
    )


@pages.act("/feeding-payouts/paid", role="supervisor", on=feeding_payouts_page)
async def mark_paid(visit: Visit, tx: Transaction) -> Done:
    await mark_feeding_paid(
        tx, payout_id=visit.form.whole("payout_id"), reference=visit.form.text("reference")
    )
    return Done(Text("console.form.saved"))


async def _previewed(
    visit: Visit, tx: Transaction, account: Account, change: Awaitable[Correction], done: Text
) -> Done:
    """Makes a change. If it moves billed months or their payouts, staff see by how much before it is kept."""
    before = await _earned(tx, account)
    correction = await change
    payout = await _earned(tx, account) - before
    figures = f"{correction.kwh} {correction.amount} {correction.penalty} {payout}"
    if (correction.months or correction.blocked or payout) and not visit.has_previewed(figures):
        raise Rehearsed(correction=correction, figures=figures, payout=payout)
    return Done(with_correction(done, correction))


async def _earned(tx: Transaction, account: Account) -> Decimal:
    return sum((each.amount for each in await list_feeding_payouts(tx, account_id=account.id)), Decimal(0))


def _cards(written: str) -> list[str]:
    return written.replace(",", " ").replace(";", " ").split()


def _equipment(form: Fields, prefix: str) -> Equipment:
    own_cells, shared_cells, own_points, shared_points = (
        form.optional_whole(prefix + name) or 0 for name in COUNTS
    )
    return Equipment(
        form.choice(f"{prefix}kind", EQUIPMENT_KINDS),
        form.choice(f"{prefix}voltage", VOLTAGES),
        *(own_cells, shared_cells, own_points, shared_points),
        transforms=not form.ticked(f"{prefix}passes"),
        cards=_cards(form.text(f"{prefix}cards")),
    )


def _as_typed(feeding: Feeding | None, month: Month) -> dict[str, object]:
    """Fills the form with the arrangement in force, since a new one replaces it whole."""
    if feeding is None:
        return {"since": month, "losses_billed": True}
    typed = {"since": month, "cards": ", ".join(feeding.cards), "losses_billed": feeding.losses_billed}
    for row, each in enumerate(feeding.equipment):
        values = asdict(each) | {"cards": ", ".join(each.cards), "passes": not each.transforms}
        typed |= {f"equipment.{row}.{name}": value or None for name, value in values.items()}
    return typed
