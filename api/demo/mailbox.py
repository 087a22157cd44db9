"""The demo's stand-in for a mail server, and its customers who get bills by e-mail and by post."""

from collections import deque
from dataclasses import dataclass

from pydantic import SecretStr

from api.demo.cast import FLAT, NEIGHBOURS
from api.demo.phones import Phones
from bot.mail.letters import write_letter
from bot.workers.sender import Sender
from core.actors import OPERATOR
from core.documents.render import Document
from core.runtime import Runtime
from core.services.bill_delivery.by_email import record_email
from core.services.bill_delivery.by_post import start_paper
from core.services.policies.subjects.post import POSTAGE
from core.services.policies.values import set_policy
from core.storage.accounts import account_by_card
from core.storage.outbox import Outgoing

_SAMPLE_POSTAGE = "200"
_LETTERS_KEPT = 30


@dataclass(frozen=True, slots=True)
class Letter:
    address: str
    subject: str
    text: str
    files: dict[str, str]  # each filename by its name in `Phones.files`


class Mailbox(Sender):
    def __init__(self, runtime: Runtime, phones: Phones) -> None:
        self._runtime, self._phones = runtime, phones
        self.letters: deque[Letter] = deque(maxlen=_LETTERS_KEPT)  # newest first
        _switch_email_on(runtime)

    async def send(self, message: Outgoing) -> None:
        letter = await write_letter(self._runtime, message)
        body = letter.get_body()
        assert body
        documents = [
            Document(part.get_filename(""), part.get_content_type(), part.get_content())
            for part in letter.iter_attachments()
        ]
        files = {self._phones.keep(each): each.filename for each in documents}
        self.letters.appendleft(Letter(message.address, letter["Subject"], body.get_content(), files))


async def stage_bill_delivery(runtime: Runtime) -> None:
    _switch_email_on(runtime)
    async with runtime.write(OPERATOR) as tx:
        await record_email(tx, account=await account_by_card(tx, FLAT.card), address="flat@example.com")
        await set_policy(tx, name=POSTAGE.name, value=_SAMPLE_POSTAGE)
        for customer in NEIGHBOURS[5:8]:
            await start_paper(tx, account=await account_by_card(tx, customer.card))


def _switch_email_on(runtime: Runtime) -> None:
    # Nothing connects to it: the mailbox stands in for the sender.
    runtime.settings.smtp_url = SecretStr("smtp://mail.invalid")
    runtime.settings.mail_from = "bills@example.com"
