"""Which bills a question in words is about."""

import pytest

from bot.parsing.comparisons import Question, question_in
from core.refusals import Refusal
from tests.support.rules import day, month

TODAY = day("2026-05-05")
APRIL, MARCH = month("2026-04"), month("2026-03")


@pytest.mark.parametrize(
    ("text", "question"),
    [
        ("", Question()),
        ("2026-03", Question(MARCH)),
        ("3", Question(MARCH)),
        ("March 2025", Question(month("2025-03"))),
        ("2025 թ. մարտի", Question(month("2025-03"))),
        ("may I know", Question()),
        ("is it 25000 drams", Question()),
        ("is it 11.035,20", Question()),
        ("is it 3 times higher", Question(compares=True)),
        ("is it higher than last month", Question(months_back=1, compares=True)),
        ("is March dearer than last year?", Question(MARCH, months_back=12, compares=True)),
        ("is it higher than in March", Question(earlier=MARCH, compares=True)),
        ("is April more than March", Question(APRIL, MARCH, compares=True)),
        ("is April 2026 more than April 2025", Question(APRIL, month("2025-04"), compares=True)),
        ("April 2026 May 2025", Question(APRIL, month("2025-05"), compares=True)),
        ("2026 ապրիլ 2025 մայիս", Question(APRIL, month("2025-05"), compares=True)),
        ("is March 2025 less than April", Question(APRIL, month("2025-03"), compares=True)),
        ("2026-04 2026-03", Question(APRIL, MARCH, compares=True)),
        ("է անցյալ ամսվանից շատ", Question(months_back=1, compares=True)),
        ("է նախորդ տարվա համեմատ թանկ", Question(months_back=12, compares=True)),
        ("է մարտից բարձր", Question(earlier=MARCH, compares=True)),
        ("e aysqan shat", Question(compares=True)),
        ("больше чем в прошлом году", Question(months_back=12, compares=True)),
    ],
)
def test_a_question_names_its_bills(text, question):
    assert question_in(text, today=TODAY) == question


@pytest.mark.parametrize("text", ["2026-13", "13", "for 2026-00"])
def test_a_month_that_does_not_exist_is_refused(text):
    with pytest.raises(Refusal):
        question_in(text, today=TODAY)
