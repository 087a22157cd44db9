"""Finding bills that add up, but that release 0.1 may have worked out with another meter's terms.

They stand as billed until staff date the change, which corrects them.
"""

from collections.abc import Iterator

from core.rules.card_terms import BASELINE
from core.services.billing.calculation.figures import Figures, read_workings
from core.services.billing.calculation.loaded_card import Card
from core.storage.stored import key_after, key_before


def doubtful_months(card: Card) -> Iterator[tuple[int, str]]:
    """Yields each such month of the card, with the kind of doubt."""
    has_nights = any(each.values[1] for each in card.readings)
    entries = card.history.entries if card.history else ()
    dated = [each for each in entries if each.ratio and each.origin not in BASELINE]
    for month, figures in card.billed_months.items():
        if figures.zones == 1 and has_nights and _drops_nights(card, figures):
            yield month, "night"
        beside = (card.billed_months.get(each) for each in (key_before(month), key_after(month)))
        if any(each and each.ratio != figures.ratio for each in beside):
            parts = read_workings(figures.workings).parts
            used = [part for part in parts if any(part.advances)]
            undated = not any(entry.starts <= part.closing.on for entry in dated for part in parts)
            if undated and len({part.serial for part in used}) > 1:
                yield month, "ratio"


def _drops_nights(card: Card, figures: Figures) -> bool:
    """Tells whether a night register ran between the readings of a month that billed none."""
    parts = read_workings(figures.workings).parts
    if any(1 in part.registers for part in parts):
        return False
    nights = {each.id: each.values[1] for each in card.readings}
    for part in parts:
        first = part.opening.between[0] if part.opening.between else part.opening
        last = part.closing.between[1] if part.closing.between else part.closing
        old, new = nights.get(first.reading_id or 0), nights.get(last.reading_id or 0)
        if old is not None and new is not None and old != new:
            return True
    return False
