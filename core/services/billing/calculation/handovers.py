"""What a hand-over does to the months of the cards on either side of it, and the steps that say so."""

from core.rules.steps import Step, step
from core.services.billing.calculation.figures import Figures, read_workings
from core.services.billing.calculation.loaded_card import Card

# A stored month is known by these steps for as long as it stands, even after the move is undone.
ENDED, NOT_HELD = "move.step.ended", "move.step.not_held"
WITHDRAWN, APART = "move.step.withdrawn", "move.step.apart"


def has_step(figures: Figures | None, *names: str) -> bool:
    return figures is not None and any(each.name in names for each in read_workings(figures.workings).steps)


def handover_steps(card: Card, month: int) -> list[Step]:
    """Returns the steps that tell which part of the month is the card's."""
    if not card.holds(month):
        return [step(NOT_HELD, None)]
    steps = []
    if card.opened_on and month == card.bill_from:
        steps.append(step("move.step.began", None, day=card.opened_on))
    if card.closed_on and month == card.final_month:
        steps.append(step(ENDED, None, day=card.closed_on))
    if card.losses_wh and card.holds_part_of(month):
        steps.append(step("move.step.losses", None))
    return steps


def rested_on_handover(card: Card, month: int) -> bool:
    """Tells whether a billed month may have closed on a hand-over reading that has been taken back."""
    if (billed := card.billed_months.get(month)) is None:
        return False
    if billed.basis == "estimated" and billed.closing_day is None:
        return has_step(billed, WITHDRAWN)
    later = (figures for each, figures in card.billed_months.items() if each >= month)
    return any(has_step(figures, ENDED, NOT_HELD, WITHDRAWN) for figures in later)
