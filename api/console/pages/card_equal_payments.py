"""A card's voluntary plan of equal payments."""

from api.console.cards import card_frame, requested_account
from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from core.services import equal_payments
from core.services.billing.ledger.plans import plan_of
from core.services.policies.subjects.equal_payments import OFFERED
from core.services.policies.values import policy_value
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.page("/cards/{card}/equal-payments", role="agent", menu=Menu(Text("equal.title"), "card", 85))
async def equal_payments_page(visit: Visit, tx: Transaction) -> View:
    frame = await card_frame(visit, tx)
    account, offered = frame["account"], await policy_value(tx, OFFERED)
    may_join = offered and not account.closed_on
    return View(
        "card/equal_payments.html",
        **frame,
        offered=offered,
        plan=await plan_of(tx, account_id=account.id),
        proposal=await equal_payments.propose_sum(tx, account=account) if may_join else None,
    )


@pages.act("/cards/{card}/equal-payments", role="agent", on=equal_payments_page)
async def join(visit: Visit, tx: Transaction) -> Done:
    account, amount = await requested_account(visit, tx), visit.form.optional_number("amount")
    plan = await equal_payments.join_plan(tx, account=account, amount=amount)
    return Done(Text("equal.console.joined", monthly=plan.amount))


@pages.act("/cards/{card}/equal-payments/leave", role="agent", on=equal_payments_page)
async def leave(visit: Visit, tx: Transaction) -> Done:
    await equal_payments.leave_plan(tx, account=await requested_account(visit, tx))
    return Done(Text("equal.console.left"))
