"""One payment of a card: its history, and reversing, moving or restoring it."""

from api.console.cards import card_frame, requested_account
from api.console.payment_previews import previewed
from api.console.routes import Done, Pages, View
from api.console.visit import Visit, card_path
from core.services.billing.payments.histories import payment_history
from core.services.billing.payments.reversals import (
    destination_card,
    move_payment,
    restore_payment,
    reverse_payment,
)
from core.storage.accounts import account_by_id
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.page("/cards/{card}/payments/{entry}", role="agent")
async def payment_page(visit: Visit, tx: Transaction) -> View:
    frame = await card_frame(visit, tx)
    history = await payment_history(tx, account_id=frame["account"].id, entry_id=visit.path.whole("entry"))
    cards = {each: (await account_by_id(tx, each)).card for each in history.account_ids}
    return View("card/payment.html", **frame, history=history, cards=cards, effects=None)


@pages.act("/cards/{card}/payments/{entry}/reverse", role="supervisor", on=payment_page)
async def reverse(visit: Visit, tx: Transaction) -> Done:
    account, form = await requested_account(visit, tx), visit.form
    async with previewed(visit, tx, account):
        await reverse_payment(
            tx,
            account=account,
            entry_id=visit.path.whole("entry"),
            reason=form.text("reason"),
            day=form.optional_day("date"),
        )
    return Done(Text("payments.page.reversed"))


@pages.act("/cards/{card}/payments/{entry}/restore", role="supervisor", on=payment_page)
async def restore(visit: Visit, tx: Transaction) -> Done:
    account, reason = await requested_account(visit, tx), visit.form.text("reason")
    async with previewed(visit, tx, account):
        await restore_payment(tx, account=account, entry_id=visit.path.whole("entry"), reason=reason)
    return Done(Text("payments.page.restored"))


@pages.act("/cards/{card}/payments/{entry}/move", role="supervisor", on=payment_page)
async def move(visit: Visit, tx: Transaction) -> Done:
    account, reason = await requested_account(visit, tx), visit.form.text("reason")
    to = await destination_card(tx, visit.form.text("to_card"))
    async with previewed(visit, tx, account, to):
        moved = await move_payment(
            tx, account=account, entry_id=visit.path.whole("entry"), to=to, reason=reason
        )
    return Done(Text("payments.page.moved", card=to.card), card_path(to.card, f"/payments/{moved.id}"))
