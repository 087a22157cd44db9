"""Shorthand for testing the rules."""

import json
from datetime import date
from decimal import Decimal

import pytest

from core.formats.steps import as_refusal, explain_step
from core.rules.errors import RuleError
from core.rules.months import Month
from core.rules.steps import Step
from core.services.calc.kinds import calculate
from locales import LANGUAGES

D = Decimal
day = date.fromisoformat
month = Month.parse


def told(steps):
    """The steps in English, once each has survived storage and been put into both languages."""
    for step in steps:
        assert Step.from_json(json.loads(json.dumps(step.to_json()))) == step
        assert len({explain_step(step).render(language) for language in LANGUAGES}) == len(LANGUAGES)
    return "\n".join(explain_step(step).render("en") for step in steps).replace("\xa0", " ")


def refused(function, *arguments, **named):
    """The field and code of the error, once it has been put into both languages."""
    with pytest.raises(RuleError) as caught:
        function(*arguments, **named)
    for language in LANGUAGES:
        assert caught.value.field in as_refusal(caught.value).text.render(language)
    return caught.value.field, caught.value.code


def calc(kind, /, **data):
    answer = calculate(kind, data)
    return answer | {"explanation": told([Step.from_json(step) for step in answer["steps"]])}
