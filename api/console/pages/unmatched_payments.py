"""Payments whose card is unknown, and stored ones whose amount or date is in doubt."""

from typing import get_args

from api.console.paging import Listing
from api.console.payment_previews import previewed
from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from core.services.billing.payments.plausibility import list_doubtful_payments
from core.services.billing.payments.recording import match_payment
from core.services.billing.payments.unmatched import (
    Status,
    count_unmatched,
    list_unmatched,
    set_aside_unmatched,
)
from core.services.connections.payments import take_unmatched
from core.services.connections.records import application_by_number
from core.storage.accounts import account_by_card
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()

_STATUSES: tuple[Status, ...] = get_args(Status)
_SHOWN, _DOUBTFUL_SHOWN = 20, 200


@pages.page(
    "/unmatched-payments",
    role="agent",
    menu=Menu(Text("payments.unmatched.title"), "checks", 45, count_unmatched),
)
async def unmatched_page(visit: Visit, tx: Transaction) -> View:
    status = visit.query.optional_choice("status", _STATUSES) or "waiting"
    found = await list_unmatched(
        tx, status=status, after_id=visit.query.optional_whole("after") or 0, limit=_SHOWN + 1
    )
    listing = Listing(found, lambda payment: payment.id, size=_SHOWN)
    return View("unmatched_payments.html", listing=listing, status=status, statuses=_STATUSES, effects=None)


@pages.act("/unmatched-payments/match", role="agent", on=unmatched_page)
async def match(visit: Visit, tx: Transaction) -> Done:
    form = visit.form
    account = await account_by_card(tx, form.text("card"))
    async with previewed(visit, tx, account):
        entry = await match_payment(
            tx, unmatched_id=form.whole("payment"), account=account, reason=form.text("reason")
        )
    return Done(Text("payments.unmatched.done", amount=-entry.amount, card=account.card))


@pages.act("/unmatched-payments/advance", role="agent", on=unmatched_page)
async def count_as_advance(visit: Visit, tx: Transaction) -> Done:
    case = await application_by_number(tx, visit.form.text("number"))
    await take_unmatched(tx, case=case, unmatched_id=visit.form.whole("payment"))
    return Done(Text("console.form.saved"), f"/connections/{case.number}")


@pages.act("/unmatched-payments/set-aside", role="agent", on=unmatched_page)
async def set_aside(visit: Visit, tx: Transaction) -> Done:
    await set_aside_unmatched(tx, unmatched_id=visit.form.whole("payment"), reason=visit.form.text("reason"))
    return Done(Text("payments.unmatched.was_set_aside"))


@pages.page("/doubtful-payments", role="supervisor")
async def doubtful_page(_visit: Visit, tx: Transaction) -> View:
    found = await list_doubtful_payments(tx, limit=_DOUBTFUL_SHOWN)
    return View("doubtful_payments.html", found=found, limit=_DOUBTFUL_SHOWN)
