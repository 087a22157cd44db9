"""A card's contract: ending it at a hand-over, opening the next card, and putting either right."""

from api.console.cards import card_frame, requested_account
from api.console.fields import Fields
from api.console.reading_fields import registers
from api.console.routes import Done, Menu, Pages, Rehearsed, View
from api.console.visit import Visit, card_path
from core.rules.tariffs import GROUPS
from core.services.billing.ledger.supplementary_bills import list_supplementary_bills
from core.services.moves.handing_over import hand_over
from core.services.moves.notices import open_notice
from core.services.moves.opening import Newcomer, open_card
from core.services.moves.records import REASONS, move_into, move_out_of, standing_move
from core.services.moves.standings import standings
from core.services.moves.undoing import correct_handover, undo_move, undo_opening
from core.services.moves.vacancies import vacancy_after
from core.services.photos.store import photo_by_id
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import LANGUAGES, Text

pages = Pages()


@pages.page("/cards/{card}/move", role="agent", menu=Menu(Text("move.page.tab"), "card", 85))
async def move_page(visit: Visit, tx: Transaction) -> View:
    frame = await card_frame(visit, tx)
    account_id = frame["account"].id
    out, notice = await move_out_of(tx, account_id=account_id), await open_notice(tx, account_id=account_id)
    photo_ids = notice.photo_ids if notice else ()
    return View(
        "card/move.html",
        **frame,
        out=out,
        into=await move_into(tx, account_id=account_id),
        vacancy=out and await vacancy_after(tx, out),
        given_notice=notice,
        photos=[await photo_by_id(tx, account_id=account_id, photo_id=each) for each in photo_ids],
        supplements=await list_supplementary_bills(tx, account_id=account_id),
        reasons=[each for each in REASONS if each != "title_dispute"],  # That has its own procedure.
        groups=GROUPS,
        languages=LANGUAGES,
        outcome=None,
    )


@pages.act("/cards/{card}/move/close", role="agent", on=move_page)
async def close(visit: Visit, tx: Transaction) -> Done:
    account, form = await requested_account(visit, tx), visit.form
    named = form.ticked("new_card") or form.ticked("name") or form.ticked("phone")
    newcomer = await hand_over(
        tx,
        account=account,
        on=form.day("on"),
        values=registers(form),
        reason=form.choice("why", REASONS),
        note=form.text("note"),
        insist=form.ticked("insist"),
        newcomer=_newcomer(form) if named else None,
    )
    await _confirm(visit, tx, account, newcomer)
    return Done(Text("move.page.closed"))


@pages.act("/cards/{card}/move/open", role="agent", on=move_page)
async def open_next(visit: Visit, tx: Transaction) -> Done:
    form = visit.form
    newcomer = await open_card(
        tx,
        after=await requested_account(visit, tx),
        newcomer=_newcomer(form),
        on=form.day("on"),
        values=registers(form) or None,
        insist=form.ticked("insist"),
    )
    await _confirm(visit, tx, newcomer)
    return Done(Text("move.page.opened", card=newcomer.card), card_path(newcomer.card, "/move"))


@pages.act("/cards/{card}/move/correct", role="agent", on=move_page)
async def correct(visit: Visit, tx: Transaction) -> Done:
    form = visit.form
    move = await correct_handover(
        tx,
        account=await requested_account(visit, tx),
        values=registers(form),
        reason=form.text("reason"),
        opening=form.ticked("opening"),
        insist=form.ticked("insist"),
    )
    await _confirm(visit, tx, move.leaver, move.newcomer)
    return Done(Text("move.page.corrected"))


@pages.act("/cards/{card}/move/undo", role="supervisor", on=move_page)
async def undo(visit: Visit, tx: Transaction) -> Done:
    move = await standing_move(tx, await requested_account(visit, tx))
    await undo_move(tx, account=move.leaver, reason=visit.form.text("reason"))
    await _confirm(visit, tx, move.leaver, move.newcomer)
    return Done(Text("move.page.undone"))


@pages.act("/cards/{card}/move/undo-opening", role="supervisor", on=move_page)
async def cancel_card(visit: Visit, tx: Transaction) -> Done:
    account = await requested_account(visit, tx)
    await undo_opening(tx, account=account, reason=visit.form.text("reason"))
    await _confirm(visit, tx, account)
    return Done(Text("move.page.undone"))


def _newcomer(form: Fields) -> Newcomer:
    return Newcomer(
        card=form.text("new_card"),
        name=form.text("name"),
        phone=form.text("phone") or None,
        language=form.choice("language", LANGUAGES),
        group=form.optional_choice("group", GROUPS),
    )


async def _confirm(visit: Visit, tx: Transaction, *cards: Account | None) -> None:
    """Takes the act back and shows where it would leave the cards, unless the form confirms just that."""
    outcome = await standings(tx, *cards)
    figures = " ".join(f"{each.balance} {each.pending} {bool(each.held)}" for each in outcome)
    if not visit.has_previewed(figures):
        raise Rehearsed(outcome=outcome, figures=figures)
