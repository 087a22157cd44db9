"""Writing a queued message as an e-mail."""

import hashlib
from email.headerregistry import Address
from email.message import EmailMessage
from email.policy import SMTP

from core.documents.bill_text import bill_text
from core.documents.render import draft_of, render_draft
from core.runtime import Runtime
from core.storage.outbox import Outgoing
from locales import Text

# Seven bits get through every mail server.
_POLICY = SMTP.clone(cte_type="7bit")


async def write_letter(runtime: Runtime, message: Outgoing) -> EmailMessage:
    """Returns the e-mail. A bill's text and PDF are made now, so their sum to pay is today's."""
    settings, language = runtime.settings, message.language
    subject, _, body = message.text.partition("\n")
    sender = Address(_header_text(settings.utility_name), addr_spec=settings.mail_from)
    letter = EmailMessage(_POLICY)
    letter["From"] = sender
    letter["To"] = Address(addr_spec=message.address)
    letter["Subject"] = _header_text(subject)
    letter["Date"] = runtime.clock.now()
    # The same on every try, so that a mailbox can drop a second copy.
    digest = hashlib.sha256(f"{message.key}\n{message.address}".encode()).hexdigest()
    letter["Message-ID"] = f"<{digest[:24]}@{sender.domain}>"
    letter["Auto-Submitted"] = "auto-generated"
    document = None
    if message.attachment:
        draft = await draft_of(runtime, message.attachment)
        document = await render_draft(runtime, draft, language)
        body = f"{bill_text(draft, language)}\n\n{Text('mail.bill.closing').render(language)}"
    letter.set_content(f"{body}\n\n{settings.utility_name}")
    letter["Content-Language"] = language
    if document:
        letter.add_attachment(document.content, "application", "pdf", filename=document.filename)
    return letter


def _header_text(text: str) -> str:
    """Puts a text on one line, with nothing that a header's parser would decode into another."""
    printable = "".join(each if each.isprintable() else " " for each in text)
    return " ".join(printable.split()).replace("=?", "= ?")
