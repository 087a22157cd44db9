"""The voluntary plan of equal payments."""

from datetime import date

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import Given, GivenMoney, Shown, ShownNumber, ShownText
from core.formats.steps import explain_steps
from core.services import equal_payments
from core.services.billing.ledger.balances import owed_on
from core.services.billing.ledger.plans import plan_of
from core.services.policies.subjects.equal_payments import OFFERED
from core.services.policies.values import policy_value
from core.storage.accounts import Account
from core.storage.transaction import Transaction

route = Routes("accounts", scope="accounts")


class EqualPaymentPlan(Shown):
    amount: ShownNumber
    started_on: date
    review_on: date
    asked: ShownNumber = Field(description="What keeps to the plan now. Only the card's `to_pay` is owed.")
    explanation: ShownText | None = Field(description="Null where the customer chose the sum.")


class EqualPayments(Shown):
    offered: bool
    proposed: ShownNumber | None = Field(description="The sum by the card's use. Null if there is none.")
    plan: EqualPaymentPlan | None


class MonthlySum(Given):
    amount: GivenMoney | None = Field(None, description="The customer's own sum, in place of the proposed.")


@route("GET", "/accounts/{card}/equal-payments")
async def get_equal_payments(tx: Transaction, account: Account) -> EqualPayments:
    plan, offered = await plan_of(tx, account_id=account.id), await policy_value(tx, OFFERED)
    may_join = offered and not account.closed_on
    return EqualPayments.model_validate(
        {
            "offered": offered,
            "proposed": (await equal_payments.propose_sum(tx, account=account)).amount if may_join else None,
            "plan": plan
            and {
                "amount": plan.amount,
                "started_on": plan.started_on,
                "review_on": plan.review_on,
                "asked": plan.asked(await owed_on(tx, account_id=account.id)),
                "explanation": explain_steps(plan.steps) if plan.steps else None,
            },
        }
    )


@route("PUT", "/accounts/{card}/equal-payments")
async def join_equal_payments(tx: Transaction, account: Account, body: MonthlySum) -> EqualPayments:
    """Records the customer's wish to join, or to pay another sum, and tells them. No bill changes."""
    await equal_payments.join_plan(tx, account=account, amount=body.amount)
    return await get_equal_payments(tx, account)


@route("DELETE", "/accounts/{card}/equal-payments", status=204)
async def leave_equal_payments(tx: Transaction, account: Account) -> None:
    """The deposit stays on the card."""
    await equal_payments.leave_plan(tx, account=account)
