"""How a card's books open: its first month to bill, and its opening debt."""

from api.console.cards import card_frame, requested_account
from api.console.routes import Done, Pages, View
from api.console.visit import Visit
from core.services.billing.ledger.balances import opening_debt_of
from core.services.billing.ledger.bills import last_billed
from core.services.billing.payments.openings import correct_opening_debt, state_bill_from
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.page("/cards/{card}/opening", role="agent")
async def opening_page(visit: Visit, tx: Transaction) -> View:
    frame = await card_frame(visit, tx)
    account = frame["account"]
    return View(
        "card/opening.html",
        **frame,
        opening=await opening_debt_of(tx, account_id=account.id),
        fixed=bool(account.opened_on or await last_billed(tx, [account.id])),
    )


@pages.act("/cards/{card}/opening/bill-from", role="supervisor", on=opening_page)
async def state_first_month(visit: Visit, tx: Transaction) -> Done:
    month = visit.form.month("bill_from")
    await state_bill_from(tx, account=await requested_account(visit, tx), month=month)
    return Done(Text("golive.bill_from.saved", month=month))


@pages.act("/cards/{card}/opening/debt", role="supervisor", on=opening_page)
async def correct_debt(visit: Visit, tx: Transaction) -> Done:
    form = visit.form
    await correct_opening_debt(
        tx,
        account=await requested_account(visit, tx),
        amount=form.number("amount"),
        due=form.optional_day("due"),
        reason=form.text("reason"),
    )
    return Done(Text("console.form.saved"))
