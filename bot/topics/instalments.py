"""INSTALMENTS: the schedule that is agreed, or a proposal for one, which a code confirms."""

import math
from decimal import Decimal

from bot.codes import with_code
from bot.messages import Choice
from bot.parsing.commands import answer_in
from bot.parsing.counts import counts_in, years_as_months
from bot.parsing.sums import sums_in
from bot.registry import Topic
from bot.topics.cases.showing import case_button, headlines
from bot.topics.information import ask_a_person, person_button, utility_text
from bot.topics.pay import sum_and_date
from bot.topics.wording import lines, paragraphs
from bot.turn import Turn, yes_or_no
from core.formats.steps import explain_step
from core.rules.tariffs import HOUSEHOLDS
from core.services.billing.disconnections.records import latest_disconnection
from core.services.billing.ledger.arrangements import MAX_INSTALMENTS, current_schedule
from core.services.billing.ledger.balances import debt_of
from core.services.cases.instalment_requests import (
    Proposal,
    open_request,
    propose_schedule,
    request_schedule,
    send_schedule_code,
)
from core.services.cases.notices import receipt
from core.services.policies.subjects.equal_payments import OFFERED
from core.services.policies.subjects.information import INSTALMENTS
from core.services.policies.values import policy_value
from locales import Text

topic = Topic()

# In a longer message, a number may as well be how long the customer has not paid.
_WORDS_IN_A_REQUEST = 3


@topic.command("instalments", help=Text("answer.instalments.help"), order=46)
@topic.answer("instalments", label=Text("case.kind.instalments"))
async def answer_instalments(turn: Turn) -> None:
    tx, account = turn.tx, turn.account
    debt = await debt_of(tx, account_id=account.id)
    owed = sum_and_date(turn, account, debt)
    terms = await utility_text(turn, INSTALMENTS, "instalments")
    schedule = await current_schedule(tx, account_id=account.id)
    if not debt.to_pay:
        equal = Text("equal.hint") if await policy_value(tx, OFFERED) and not account.closed_on else None
        turn.say(paragraphs(turn, owed, Text("answer.instalments.no_debt"), terms, equal), person_button())
    elif case := await open_request(tx, account_id=account.id):
        text = paragraphs(turn, owed, *await headlines(turn, [case]), Text("debt.chat.not_yet_protected"))
        turn.say(text, case_button(case, Text("case.button.add"), "reply"))
    elif schedule and (following := schedule.standing.next_instalment):
        agreed = lines(
            *map(explain_step, schedule.standing.steps),
            *(Text("penalty.instalment", day=each.day, amount=each.amount) for each in schedule.instalments),
            Text("penalty.next_instalment", amount=following.amount, day=following.day),
        )
        turn.ask(take_renewal, Text("debt.chat.ask_renewal"), yes_or_no(), why=paragraphs(turn, owed, agreed))
    elif len(turn.text.split()) <= _WORDS_IN_A_REQUEST and _number_in(turn.text):
        await _take_number(turn)
    else:
        no_penalty = Text("step.late_household") if account.tariff_group in HOUSEHOLDS else None
        record = await latest_disconnection(tx, account_id=account.id)
        is_off = record and record.stage == "disconnected"
        about = lines(Text("debt.chat.reconnects" if is_off else "answer.instalments.about"), no_penalty)
        await _ask_months(turn, paragraphs(turn, owed, about, terms))


@topic.step(passing=True)
async def take_renewal(turn: Turn) -> None:
    if turn.choice == "yes":
        await _ask_months(turn)
    else:
        turn.say(Text("request.not_sent"))


@topic.step("number")
async def take_months(turn: Turn) -> None:
    if not turn.choice and answer_in(turn.text) == "no":
        turn.say(Text("request.not_sent"))
    else:
        await _take_number(turn)


@topic.step("words")
async def take_confirmation(turn: Turn) -> None:
    """Takes yes or no. Another number asks for other terms, and is no meter reading."""
    if not turn.choice and _number_in(turn.text):
        await _take_number(turn)
    elif not turn.choice:
        turn.ask_again(Text("chat.choose_one"))
    elif turn.choice == "no":
        turn.say(Text("request.not_sent"))
    elif turn.choice == "other":
        await _ask_months(turn)
    elif await _is_unchanged(turn):
        await send_schedule_code(
            turn.tx, account=turn.account, months=turn.data["months"], language=turn.language
        )
        question = Text("debt.chat.ask_code", ending=(turn.account.phone or "")[-2:])
        turn.ask(take_code, question, data=turn.data)


@topic.step("number")
async def take_code(turn: Turn) -> None:
    if not await _is_unchanged(turn):
        return
    case = await with_code(
        turn,
        lambda code: request_schedule(
            turn.tx, account=turn.account, months=turn.data["months"], code=code, language=turn.language
        ),
    )
    if case:
        told = lines(receipt(case), Text("debt.chat.not_yet_protected"))
        turn.say(told, case_button(case, Text("case.button.open"), "status"))


async def _ask_months(turn: Turn, why: Text | None = None) -> None:
    longest = await propose_schedule(turn.tx, account=turn.account)
    if (most := longest.most_months) == 1:
        _offer(turn, longest, why)
        return
    counts = range(2, most + 1) if most <= 4 else sorted({2, 3, (most + 3) // 2, most})
    choices = [Choice(Text("debt.chat.months", count=count), str(count)) for count in counts]
    turn.ask(take_months, Text("debt.chat.ask_months", most=most), choices, why=why)


async def _take_number(turn: Turn) -> None:
    """Takes a small number as the months, and a large one as what the customer can pay each month."""
    if not (number := _number_in(turn.choice or turn.text)):
        await _ask_months(turn, Text("debt.chat.one_number"))
        return
    longest = await propose_schedule(turn.tx, account=turn.account)
    months = number if number <= MAX_INSTALMENTS else math.ceil(longest.total / number)
    if months > longest.most_months:
        limit = Text("debt.plan.outside_limits", most=longest.most_months)
        _offer(turn, longest, lines(limit, ask_a_person(turn, Text("debt.chat.other_terms"))))
    else:
        _offer(turn, await propose_schedule(turn.tx, account=turn.account, months=months))


def _number_in(text: str) -> int | None:
    """Returns the one number in a text, in figures or words. Years come as their months."""
    numbers = [int(each) for each in sums_in(text)] or counts_in(text)
    if len(numbers) > 1:
        return None
    return years_as_months(text, numbers[0] if numbers else 1) or next(iter(numbers), None)


def _offer(turn: Turn, proposal: Proposal, why: Text | None = None) -> None:
    question = Text("debt.chat.confirm", card=turn.account.card, plan=proposal.description)
    other = [Choice(Text("debt.chat.other_months"), "other")] if proposal.most_months > 1 else []
    data = {"months": proposal.months, "total": proposal.total}
    turn.ask(take_confirmation, question, yes_or_no(), other, data=data, why=why)


async def _is_unchanged(turn: Turn) -> bool:
    """Tells whether the proposal still holds. If the debt or the limits have changed, it makes a new one."""
    longest = await propose_schedule(turn.tx, account=turn.account)
    months = min(turn.data["months"], longest.most_months)
    if (longest.total, months) == (Decimal(turn.data["total"]), turn.data["months"]):
        return True
    _offer(
        turn, await propose_schedule(turn.tx, account=turn.account, months=months), Text("debt.chat.changed")
    )
    return False
