"""A rule's steps and errors, in words."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager

from core.refusals import Refusal
from core.rules.errors import RuleError
from core.rules.steps import Step, Value
from locales import Text

# Values that are themselves terms, with a message in each language.
_TERMS = frozenset({"zone", "group", "estimate", "flow_of"})


def explain_step(step: Step) -> Text:
    """Words a step as one sentence, followed by its provision.

    A name with a dot is already a catalogue key.
    """
    sentence = Text(step.name if "." in step.name else f"step.{step.name}", **_worded(step.values))
    if step.provision is None:
        return sentence
    return Text("step.cited", sentence=sentence, provision=cite(step.provision))


def explain_steps(steps: Iterable[Step]) -> Text:
    return Text("common.lines", lines=[explain_step(step) for step in steps])


def cite(provision: str) -> Text:
    """Words the citation of a provision.

    "88.21" is a provision of the trading rules, and "contract 21" a point of the public contract.
    """
    if provision.startswith("contract "):
        return Text("step.cite_contract", number=provision.removeprefix("contract "))
    if provision.startswith(("connection ", "developer ")):
        contract, number = provision.split()
        return Text(f"connection.cite.{contract}", number=number)
    return Text("step.cite_rules", number=provision)


def explain_error(error: RuleError) -> Text:
    """Words a rule's error by the cause alone, for where the field is shown apart or means nothing to the
    reader.
    """
    return Text(error.code if "." in error.code else f"rule.{error.code}", **_worded(error.values))


def as_refusal(error: RuleError) -> Refusal:
    return Refusal(Text("rule.in_field", field=error.field, cause=explain_error(error)), field=error.field)


@contextmanager
def refusing_rule_errors() -> Iterator[None]:
    try:
        yield
    except RuleError as error:
        raise as_refusal(error) from None


def _worded(values: Mapping[str, Value]) -> dict[str, Value | Text]:
    return {name: Text(f"step.{name}.{value}") if name in _TERMS else value for name, value in values.items()}
