"""WHY and COMPARE: how a bill was made, and why it differs from an earlier one."""

from dataclasses import replace

from bot.messages import Choice
from bot.parsing.comparisons import Question, question_in
from bot.parsing.spelling import Words
from bot.registry import Topic
from bot.turn import Turn, in_pairs
from core.services.billing.ledger.bills import Bill
from core.services.explanations.bill import bill_of, explain_bill
from core.services.explanations.comparison import MONTHS_A_YEAR, compare_bill, usual_comparisons
from locales import Text

topic = Topic()

_COMPARE = Words(
    "compare comparison", "համեմատություն", "сравнени", "համեմատել համեմատիր համեմատեք сравнить сравни"
)


@topic.answer("why", label=Text("talk.label.why"))
@topic.command("why", menu=Text("why.menu"), help=Text("why.help"), order=25)
async def show_why(turn: Turn) -> None:
    question = question_in(turn.text, today=turn.tx.today)
    if question.compares and await _compared(
        turn, question, insist=bool(question.earlier or question.months_back)
    ):
        return
    explanation = await explain_bill(turn.tx, account=turn.account, month=question.month)
    turn.say(explanation.brief if turn.sms else explanation.text, *in_pairs(_buttons(turn, explanation.bill)))


@topic.command("compare", help=Text("why.compare.help"), order=61, words=_COMPARE)
async def show_comparison(turn: Turn) -> None:
    await _compared(turn, question_in(turn.text, today=turn.tx.today), insist=True)


async def _compared(turn: Turn, question: Question, *, insist: bool) -> bool:
    """Says how a bill compares with an earlier one, and tells whether it answered.

    With nothing to compare with, it says so if the customer `insist`s, and otherwise says nothing.
    """
    bill = await bill_of(turn.tx, account=turn.account, month=question.month)
    if question.earlier and question.earlier >= bill.month:
        question = replace(question, earlier=question.earlier - MONTHS_A_YEAR)
    earlier = question.earlier or bill.month - (question.months_back or 1)
    if question.earlier or question.months_back:
        comparisons = tuple(filter(None, [await compare_bill(turn.tx, bill=bill, earlier=earlier)]))
    else:
        comparisons = (await usual_comparisons(turn.tx, bill=bill))[: 1 if turn.sms else None]
    if comparisons:
        text = Text("common.paragraphs", paragraphs=[comparison.text for comparison in comparisons])
    elif not insist:
        return False
    elif bill.overran:
        text = Text("move.step.overran")
    elif bill.last_year and earlier == bill.month - MONTHS_A_YEAR:
        text = Text(
            "why.only_kwh",
            earlier=earlier,
            earlier_kwh=bill.last_year.total,
            month=bill.month,
            kwh=bill.used.total,
        )
    else:
        text = Text("why.nothing_to_compare", earlier=earlier)
    turn.say(
        text, turn.button(Text("why.button.steps"), f"why {bill.month}"), *in_pairs(_buttons(turn, bill))
    )
    return True


def _buttons(turn: Turn, bill: Bill) -> list[Choice]:
    return [
        turn.button(Text("document.pdf.menu"), f"pdf {bill.month}"),
        turn.button(Text("document.chart.menu"), "chart"),
        turn.button(Text("why.button.claim"), "claim"),
    ]
