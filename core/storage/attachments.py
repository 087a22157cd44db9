"""A document that goes with a message."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Attachment:
    """A reference to a document.

    It is drawn only when it is sent or fetched, so that no transaction waits for it.
    """

    kind: str  # bill, usage_chart, card, case, certificate, offer, payout, surplus_chart
    account_id: int
    subject: str = ""  # which one: a month, a case's number or a certificate's code
