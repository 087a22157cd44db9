"""The limits on what people write into a case."""

from core.services.validation import TextRefusals, checked_text

LONGEST_FROM_A_CUSTOMER = 5000
# Staff's words may go by SMS, where each 67 Armenian characters are paid for.
LONGEST_FROM_STAFF = 2000


def checked_case_text(
    text: str, *, field: str, longest: int = LONGEST_FROM_STAFF, required: bool = True
) -> str:
    """Checks a text as `checked_text` does, with a case's limits and refusals."""
    refusals = TextRefusals(f"case.empty.{field}", "case.too_long", "case.bad_character")
    return checked_text(text, field, limit=longest, required=required, refusals=refusals)
