"""A document that goes with a message."""

from dataclasses import dataclass

# A file that staff sent. Its subject is its id, and its account is 0 if the customer holds no card.
SENT_FILE = "sent_file"


@dataclass(frozen=True, slots=True)
class Attachment:
    """A reference to a document.

    It is drawn only when it is sent or fetched, so that no transaction waits for it.
    """

    kind: str  # a module of `core.documents.kinds`, or `invoice`, which Telegram itself draws
    account_id: int
    subject: str = ""  # which one: a month, a case's number or a certificate's code
