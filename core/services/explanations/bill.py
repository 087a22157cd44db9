"""How a bill was made, told from the steps that it stores."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from core.formats.steps import cite, explain_step
from core.refusals import NotFound
from core.rules.months import Month
from core.rules.steps import Step
from core.services.billing.ledger.adjustments import Adjustment, list_adjustments, still_waiting
from core.services.billing.ledger.bills import Bill, find_bill
from core.services.billing.ledger.overrun_bills import as_shown
from core.services.explanations.adjustments import adjustment_heading, adjustment_section, whereabouts
from core.services.explanations.comparison import Comparison, usual_comparisons
from core.services.explanations.sections import Section, as_message
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Text

# One register's opening and closing reading.
REGISTER_STEPS = frozenset({"metering.import", "metering.export"})

_PRICED_LINES = ("energy", "distribution")
_STAGES = {
    "imported": ("external.step.unexplained",),
    "netting": ("netting_",),
    "price": ("band_", "price_", "nothing_to_price", "vat", "supplier.step.", *_PRICED_LINES),
}
_TOO_LONG_FOR_SMS = frozenset(
    {
        "metering.used",
        "metering.used_one_zone",
        "metering.import_interpolated",
        "metering.export_interpolated",
        "netting_flow",
        "netting_own_import",
        "netting_own_export",
        "netting_used_up",
        "nothing_to_price",
        "band_none",
        "vat",
    }
)


@dataclass(frozen=True, slots=True)
class BillExplanation:
    """A bill explained in sections.

    The sections' kinds: quantity, netting, price, each other line's own kind, debt, corrected.
    """

    bill: Bill
    sections: tuple[Section, ...]
    comparisons: tuple[Comparison, ...]
    own_steps: tuple[Step, ...] = ()  # how the holder's part of a bill that overran was worked out

    @property
    def text(self) -> Text:
        bill = self.bill
        opening = Text(
            "why.opening" if bill.explained else "external.why.opening",
            month=bill.month,
            card=bill.card,
            total=bill.total,
        )
        return as_message(opening, [*self.sections, *(each.section for each in self.comparisons)])

    @property
    def brief(self) -> Text:
        """Returns the explanation for SMS: the same steps, less those that the reader can do without."""
        bill = self.bill
        debt = Text("why.brief.debt", opening=bill.opening_debt, closing=bill.closing_debt)
        lines = [
            Text("why.brief.opening", month=bill.month, total=bill.total),
            *(_briefly(step) for step in (*bill.steps, *self.own_steps) if _worth_an_sms(step)),
            *([Text("why.brief.interpolated")] if bill.basis == "interpolated" else []),
            *_adjustments_briefly(_adjustments(bill)),
            *([] if bill.imported else [debt]),
            *(section.lines[0] for section in self.sections if section.kind == "corrected"),
        ]
        return Text("common.lines", lines=lines)


async def shown_bill(tx: Transaction, *, account: Account, month: Month | None = None) -> Bill | None:
    """Returns a month's bill as its holder may see it. With no month, the final bill or else the latest."""
    bill = await find_bill(tx, account_id=account.id, month=month or account.final_month)
    if not (bill or month) and account.final_month:
        bill = await find_bill(tx, account_id=account.id)
    return bill and await as_shown(tx, bill, account)


async def bill_of(tx: Transaction, *, account: Account, month: Month | None = None) -> Bill:
    """Returns the card's bill for a month or, with no month, its latest. It refuses if there is none."""
    if bill := await shown_bill(tx, account=account, month=month):
        return bill
    if month and (latest := await shown_bill(tx, account=account)):
        raise NotFound(
            Text("why.no_bill_for", card=account.card, month=month, latest=latest.month), field="month"
        )
    raise NotFound(Text("why.no_bill_yet", card=account.card), field="month")


async def explain_bill(tx: Transaction, *, account: Account, month: Month | None = None) -> BillExplanation:
    bill = await bill_of(tx, account=account, month=month)
    abridged = bill.overran or sum(each.kind == "correction" for each in _adjustments(bill)) > 1
    sections = [
        *step_sections(bill.steps),
        *(adjustment_section(each, abridged=abridged) for each in _adjustments(bill)),
        *([] if bill.imported else [Section("debt", Text("why.title.debt"), tuple(_debt_lines(bill)))]),
    ]
    later = [
        each
        for each in await list_adjustments(tx, account_id=account.id)
        if each.month == bill.month and each.billed_in != bill.month
    ]
    corrections = [each for each in later if each.kind == "correction"]
    for each in corrections:
        # Those made before the move was entered rest on the next holder's readings too.
        how = () if bill.overran and each is not corrections[-1] else adjustment_section(each).lines
        sections.append(Section("corrected", Text("why.title.corrected"), (whereabouts(each), *how)))
    for each in still_waiting(later):  # What is to pay counts these too.
        if each.kind == "distributor_penalty":
            sections.append(Section("corrected", Text("why.title.corrected"), (whereabouts(each),)))
    own_steps = corrections[-1].steps if bill.overran and corrections else ()
    return BillExplanation(bill, tuple(sections), await usual_comparisons(tx, bill=bill), own_steps)


def step_sections(steps: Sequence[Step]) -> list[Section]:
    return [
        Section(stage, Text(f"why.title.{stage}"), tuple(map(explain_step, own)))
        for stage, own in groupby(steps, key=_stage)
    ]


def _stage(step: Step) -> str:
    return next((stage for stage, names in _STAGES.items() if step.name.startswith(names)), "quantity")


def _debt_lines(bill: Bill) -> Iterator[Text]:
    assert bill.opening_debt is not None and bill.closing_debt is not None
    yield Text(
        "why.debt.opening" if bill.opening_debt >= 0 else "why.debt.opening_credit",
        amount=abs(bill.opening_debt),
    )
    if bill.opening_corrected:
        yield Text("golive.opening.on_a_bill", amount=bill.opening_corrected)
    if bill.paid:
        yield Text("why.debt.paid" if bill.paid > 0 else "why.debt.refunded", amount=abs(bill.paid))
    yield Text("why.debt.billed", amount=bill.total)
    closing = "why.debt.closing" if bill.closing_debt >= 0 else "why.debt.closing_credit"
    yield Text("step.cited", sentence=Text(closing, amount=abs(bill.closing_debt)), provision=cite("84"))
    if bill.total > 0 and bill.closing_debt > 0:
        due = Text("why.debt.due", issued=bill.issued, due=bill.due)
        yield Text("step.cited", sentence=due, provision=cite("86"))


def _adjustments(bill: Bill) -> list[Adjustment]:
    return [line.adjustment for line in bill.lines if line.adjustment]


def _adjustments_briefly(adjustments: Sequence[Adjustment]) -> Iterator[Text]:
    """Yields a line for each kind of adjustment. Those of one kind are added up."""
    for kind in dict.fromkeys(each.kind for each in adjustments):
        first, *others = alike = [each for each in adjustments if each.kind == kind]
        if others:
            label = Text("why.brief.several", kind=Text(f"books.line.{kind}"), count=len(alike))
            total = sum(each.amount for each in alike)
            yield Text("why.adjustment", label=label, amount=total, provision=cite(first.rule))
        else:
            yield adjustment_heading(first)


def _worth_an_sms(step: Step) -> bool:
    idle_export = step.name == "metering.export" and not step.values["advance"]
    return step.name not in _TOO_LONG_FOR_SMS and not idle_export


def _briefly(step: Step) -> Text:
    if step.name in REGISTER_STEPS:
        return explain_step(replace(step, name=f"why.brief.{step.name}", provision=None))
    # The band's step has just cited the provision.
    return explain_step(replace(step, provision=None) if step.name.startswith("energy") else step)
