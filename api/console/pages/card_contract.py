"""A card's contract: its term, the distributor's notice and ending, and a disputed title."""

from api.console.cards import card_frame, requested_account
from api.console.fields import Fields
from api.console.reading_fields import registers
from api.console.routes import Done, Menu, Pages, Rehearsed, View
from api.console.visit import Visit
from core.rules.contracts import NOTICED_GROUNDS, TERM_KINDS
from core.services.billing.ledger.balances import debt_of
from core.services.contracts import endings, terms, title_disputes
from core.services.moves.closing import describe_closing
from core.services.moves.grounds import standing_notice
from core.services.moves.opening import Newcomer
from core.storage.transaction import Transaction
from locales import LANGUAGES, Text

pages = Pages()

_SAVED = Done(Text("console.form.saved"))


@pages.page("/cards/{card}/contract", role="agent", menu=Menu(Text("contract.page.title"), "card", 78))
async def contract_page(visit: Visit, tx: Transaction) -> View:
    frame = await card_frame(visit, tx)
    account_id = frame["account"].id
    return View(
        "card/contract.html",
        **frame,
        term=await terms.term_of(tx, account_id=account_id),
        ending=await standing_notice(tx, account_id=account_id),
        dispute=await title_disputes.dispute_of(tx, account_id=account_id),
        displaced=await title_disputes.displaced_by(tx, account_id=account_id),
        term_kinds=TERM_KINDS,
        noticed_grounds=NOTICED_GROUNDS,
        grounds=endings.GROUNDS,
        winners=title_disputes.WINNERS,
        languages=LANGUAGES,
        preview=None,
    )


@pages.act("/cards/{card}/contract/term", role="agent", on=contract_page)
async def set_term(visit: Visit, tx: Transaction) -> Done:
    form, account = visit.form, await requested_account(visit, tx)
    kind = form.choice("kind", TERM_KINDS)
    await terms.set_term(tx, account=account, kind=kind, starts=form.day("starts"), until=form.day("until"))
    return _SAVED


@pages.act("/cards/{card}/contract/lift-term", role="agent", on=contract_page)
async def lift_term(visit: Visit, tx: Transaction) -> Done:
    await terms.lift_term(tx, account=await requested_account(visit, tx), reason=visit.form.text("reason"))
    return _SAVED


@pages.act("/cards/{card}/contract/notice", role="agent", on=contract_page)
async def give_notice(visit: Visit, tx: Transaction) -> Done:
    form, account = visit.form, await requested_account(visit, tx)
    await endings.give_notice(tx, account=account, ground=form.text("ground"), note=form.text("note"))
    return _SAVED


@pages.act("/cards/{card}/contract/withdraw-notice", role="agent", on=contract_page)
async def withdraw_notice(visit: Visit, tx: Transaction) -> Done:
    account = await requested_account(visit, tx)
    await endings.withdraw_notice(tx, account=account, reason=visit.form.text("reason"))
    return _SAVED


@pages.act("/cards/{card}/contract/end", role="agent", on=contract_page)
async def end_contract(visit: Visit, tx: Transaction) -> Done:
    form, heir = visit.form, None
    if form.ticked("new_card") or form.ticked("name"):
        heir = Newcomer(
            card=form.text("new_card"),
            name=form.text("name"),
            phone=form.text("phone"),
            language=form.choice("language", LANGUAGES),
        )
    move = await endings.end_contract(
        tx,
        account=await requested_account(visit, tx),
        ground=form.choice("ground", endings.GROUNDS),
        note=form.text("note"),
        on=form.day("on"),
        values=registers(form),
        heir=heir,
        insist=form.ticked("insist"),
    )
    figures = str((await debt_of(tx, account_id=move.leaver.id)).balance)
    if not visit.has_previewed(figures):
        raise Rehearsed(preview=await describe_closing(tx, move), figures=figures)
    return _SAVED


@pages.act("/cards/{card}/contract/dispute", role="agent", on=contract_page)
async def record_dispute(visit: Visit, tx: Transaction) -> Done:
    form, account = visit.form, await requested_account(visit, tx)
    await title_disputes.record_dispute(
        tx,
        account=account,
        learned_on=form.day("learned_on"),
        note=form.text("note"),
        handover=_handover(form),
    )
    return _SAVED


@pages.act("/cards/{card}/contract/settle", role="supervisor", on=contract_page)
async def settle_dispute(visit: Visit, tx: Transaction) -> Done:
    form, account = visit.form, await requested_account(visit, tx)
    winner = form.choice("winner", title_disputes.WINNERS)
    await title_disputes.settle_dispute(
        tx, account=account, winner=winner, note=form.text("note"), handover=_handover(form)
    )
    return _SAVED


@pages.act("/cards/{card}/contract/undo-dispute", role="supervisor", on=contract_page)
async def undo_dispute_step(visit: Visit, tx: Transaction) -> Done:
    account = await requested_account(visit, tx)
    await title_disputes.undo_dispute_step(tx, account=account, reason=visit.form.text("reason"))
    return _SAVED


def _handover(form: Fields) -> title_disputes.Handover | None:
    if not form.ticked("new_card"):
        return None
    return title_disputes.Handover(
        form.text("new_card"), form.day("on"), registers(form), form.ticked("insist")
    )
