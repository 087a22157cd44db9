"""A correction, recalculation or penalty, with its cause."""

from core.formats.steps import cite, explain_step
from core.services.billing.ledger.adjustments import Adjustment
from core.services.explanations.sections import Section
from locales import Text


def adjustment_heading(adjustment: Adjustment) -> Text:
    label, amount, provision = adjustment.label, adjustment.amount, cite(adjustment.rule)
    if adjustment.kind == "distributor_penalty" and amount < 0:
        # The Armenian label says "in your favour", and a minus after that reads as a charge.
        return Text("why.penalty_in_favour", label=label, amount=-amount, provision=provision)
    return Text("why.adjustment", label=label, amount=amount, provision=provision)


def adjustment_section(adjustment: Adjustment, *, abridged: bool = False) -> Section:
    """Explains one adjustment.

    A correction works a whole month out again. `abridged` keeps the result, and says where the rest is.
    """
    lines = [Text("why.because", reason=adjustment.reason)]
    if adjustment.note:
        lines.append(Text("why.note", note=adjustment.note))
    if abridged and adjustment.kind == "correction" and adjustment.month and adjustment.steps:
        result = explain_step(adjustment.steps[-1])
        lines.append(Text("why.abridged", result=result, month=adjustment.month))
    else:
        lines.extend(map(explain_step, adjustment.steps))
    return Section(adjustment.kind, adjustment_heading(adjustment), tuple(lines))


def whereabouts(adjustment: Adjustment) -> Text:
    """Words an adjustment's amount, and which bill has it."""
    heading = adjustment_heading(adjustment)
    if adjustment.supplement_issued:
        return Text("move.supplement.has_it", heading=heading, day=adjustment.supplement_issued)
    if adjustment.billed_in:
        return Text("why.on_bill", heading=heading, month=adjustment.billed_in)
    return Text("why.on_next_bill", heading=heading)
