"""EQUAL: joining and leaving the voluntary plan of equal payments. Paying off a debt is INSTALMENTS."""

from decimal import Decimal

from bot.messages import Choice
from bot.parsing.equal_payments import speaks_of_debt, wants_to_leave
from bot.parsing.spelling import Words
from bot.parsing.sums import SMALLEST_SUM, sums_in
from bot.registry import Topic
from bot.topics.cards import ask_which_card, run_command
from bot.topics.wording import paragraphs
from bot.turn import Turn, yes_or_no
from core.formats.steps import explain_steps
from core.services import equal_payments
from core.services.billing.ledger.balances import owed_on
from core.services.billing.ledger.plans import plan_of
from core.services.explanations.owed import describe_owed
from locales import Text

topic = Topic()

_EQUAL = Words(exact="equal հավասար հավասարաչափ равные поровну ravnye")


@topic.command("equal", free_text=True, order=79, words=_EQUAL)
async def manage_plan(turn: Turn) -> None:
    tx, account = turn.tx, turn.account
    if speaks_of_debt(turn.text):  # "Equal instalments for my debt" opens with this command's word.
        await run_command(turn, "instalments")
        return
    if len(turn.person.accounts) > 1 and not turn.card_named:
        ask_which_card(turn, "equal")
        return
    plan, named = await plan_of(tx, account_id=account.id), _sum_in(turn.text)
    if wants_to_leave(turn.text):
        if plan:
            turn.ask(take_leaving, Text("equal.ask_leave", card=account.card), yes_or_no())
        else:
            turn.say(Text("equal.none", card=account.card))
    elif named:
        await _offer(turn, named)
    elif turn.text and not turn.text.strip("0123456789 .,-"):
        await equal_payments.require_offered(tx, account=account)
        turn.ask(take_sum, Text("equal.ask_sum"), why=Text("equal.small_sum", least=Decimal(SMALLEST_SUM)))
    elif plan:
        owed = await owed_on(tx, account_id=account.id)
        standing = Text(
            "billing.card_balance", card=account.card, standing=[*describe_owed(owed), plan.describe(owed)]
        )
        steps = None if turn.sms or not plan.steps else explain_steps(plan.steps)
        text = paragraphs(turn, standing, steps, Text("equal.member", day=plan.review_on))
        turn.say(text, turn.button(Text("equal.button.leave"), "equal stop"))
    else:
        await _offer(turn, None)


def _sum_in(text: str) -> Decimal | None:
    sums = sums_in(text)
    return sums[0] if len(sums) == 1 and sums[0] >= SMALLEST_SUM and not text.startswith("-") else None


async def _offer(turn: Turn, chosen: Decimal | None) -> None:
    tx, account = turn.tx, turn.account
    await equal_payments.require_offered(tx, account=account)
    if chosen:
        await equal_payments.check_sum(tx, account=account, amount=chosen)
    proposal = (
        equal_payments.Proposal(chosen) if chosen else await equal_payments.propose_sum(tx, account=account)
    )
    if proposal.amount is None:
        turn.say(paragraphs(turn, Text("equal.about"), Text("equal.name_a_sum", cause=proposal.obstacle)))
        return
    has_debt = (await owed_on(tx, account_id=account.id)).to_pay
    steps = None if turn.sms or chosen else explain_steps(proposal.steps)
    turn.ask(
        take_joining,
        Text("equal.ask_join", card=account.card, monthly=proposal.amount),
        yes_or_no() if chosen else [*yes_or_no(), Choice(Text("equal.button.other_sum"), "other")],
        data={"amount": str(proposal.amount), "chosen": bool(chosen)},
        why=paragraphs(turn, Text("equal.about"), Text("equal.not_for_debt") if has_debt else None, steps),
    )


@topic.step()
async def take_joining(turn: Turn) -> None:
    tx, account, amount = turn.tx, turn.account, Decimal(turn.data["amount"])
    if turn.choice == "other":
        turn.ask(take_sum, Text("equal.ask_sum"))
    elif turn.choice != "yes":
        turn.say(Text("mail.unchanged"))
    elif not turn.data["chosen"] and (await equal_payments.propose_sum(tx, account=account)).amount != amount:
        await _offer(turn, None)
    else:
        plan = await equal_payments.join_plan(
            tx, account=account, amount=amount if turn.data["chosen"] else None
        )
        turn.say(equal_payments.describe_joined(account, plan))


@topic.step("number")
async def take_sum(turn: Turn) -> None:
    if named := _sum_in(turn.text):
        await _offer(turn, named)
    else:
        turn.ask_again(Text("paying.not_a_sum"))


@topic.step()
async def take_leaving(turn: Turn) -> None:
    if turn.choice == "yes":
        await equal_payments.leave_plan(turn.tx, account=turn.account)
        turn.say(await equal_payments.describe_left(turn.tx, account=turn.account))
    else:
        turn.say(Text("mail.unchanged"))
