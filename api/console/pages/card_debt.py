"""A card's payments, and what is agreed about its debt."""

from api.console.cards import card_frame, requested_account
from api.console.fields import Fields
from api.console.paging import ONE_MORE, Listing
from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit, card_path
from core.rules.allocation import Payment
from core.services.billing.ledger import arrangements
from core.services.billing.ledger.payments import list_entries
from core.services.billing.payments.recording import record_payment
from core.services.billing.payments.refunds import refund_deposit, reverse_refund
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.page("/cards/{card}/debt", role="agent", menu=Menu(Text("console.debt.title"), "card", 40))
async def debt_page(visit: Visit, tx: Transaction) -> View:
    frame = await card_frame(visit, tx)
    account_id = frame["account"].id
    entries = await list_entries(
        tx, account_id=account_id, before_id=visit.query.optional_whole("after"), limit=ONE_MORE
    )
    return View(
        "card/debt.html",
        **frame,
        listing=Listing(entries, lambda entry: entry.id),
        schedule=await arrangements.current_schedule(tx, account_id=account_id),
        guarantee=await arrangements.current_guarantee(tx, account_id=account_id),
        rows=arrangements.MAX_INSTALMENTS,
    )


@pages.act("/cards/{card}/payments", role="agent", on=debt_page)
async def enter_payment(visit: Visit, tx: Transaction) -> Done:
    account, form = await requested_account(visit, tx), visit.form
    newest = await list_entries(tx, account_id=account.id, limit=1)
    entry = await record_payment(
        tx,
        account=account,
        reference=form.text("reference"),
        day=form.day("date"),
        amount=form.number("amount"),
        source=form.text("source"),
        purpose=form.text("purpose"),
        confirmed=form.ticked("confirmed"),
    )
    if newest and entry.id <= newest[0].id:
        return Done(Text("payments.page.known"), card_path(account.card, f"/payments/{entry.id}"))
    if account.bill_from and not account.opened_on and entry.day < account.bill_from.start:
        return Done(Text("golive.history.entered", month=account.bill_from))
    return Done(Text("payments.page.entered", amount=-entry.amount))


@pages.act("/cards/{card}/refund", role="supervisor", on=debt_page)
async def refund(visit: Visit, tx: Transaction) -> Done:
    form = visit.form
    entry = await refund_deposit(
        tx,
        account=await requested_account(visit, tx),
        reference=form.text("reference"),
        amount=form.optional_number("amount"),
    )
    return Done(Text("console.debt.refunded", amount=entry.amount))


@pages.act("/cards/{card}/refunds/{entry}/reverse", role="supervisor", on=debt_page)
async def take_back_refund(visit: Visit, tx: Transaction) -> Done:
    account, reason = await requested_account(visit, tx), visit.form.text("reason")
    await reverse_refund(tx, account=account, entry_id=visit.path.whole("entry"), reason=reason)
    return Done(Text("payments.refund.reversed"), card_path(account.card, "/debt"))


@pages.act("/cards/{card}/schedule", role="supervisor", on=debt_page)
async def agree_schedule(visit: Visit, tx: Transaction) -> Done:
    await arrangements.agree_schedule(
        tx, account=await requested_account(visit, tx), instalments=_instalments(visit.form)
    )
    return Done(Text("console.form.saved"))


@pages.act("/cards/{card}/schedule/end", role="supervisor", on=debt_page)
async def end_schedule(visit: Visit, tx: Transaction) -> Done:
    await arrangements.end_schedule(tx, account=await requested_account(visit, tx))
    return Done(Text("console.form.saved"))


@pages.act("/cards/{card}/guarantee", role="supervisor", on=debt_page)
async def accept_guarantee(visit: Visit, tx: Transaction) -> Done:
    form = visit.form
    await arrangements.accept_guarantee(
        tx,
        account=await requested_account(visit, tx),
        description=form.text("description"),
        last_day=form.day("last_day"),
    )
    return Done(Text("console.form.saved"))


@pages.act("/cards/{card}/guarantee/end", role="supervisor", on=debt_page)
async def end_guarantee(visit: Visit, tx: Transaction) -> Done:
    await arrangements.end_guarantee(tx, account=await requested_account(visit, tx))
    return Done(Text("console.form.saved"))


def _instalments(form: Fields) -> list[Payment]:
    rows = ((f"day{row}", f"amount{row}") for row in range(1, arrangements.MAX_INSTALMENTS + 1))
    return [
        Payment(form.day(day), form.number(amount))
        for day, amount in rows
        if form.ticked(day) or form.ticked(amount)
    ]
