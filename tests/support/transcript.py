"""Talking to the real conversation as a customer. Nothing but the database is kept between turns."""

import itertools
import re
from textwrap import dedent

from bot.conversation import prepare, take_turn
from bot.messages import Contact, Incoming
from bot.sms_text import as_sms
from core.services.identity.linking import issue_link_code

_telegram_ids = itertools.count(7_000_000_001)


class Chat:
    def __init__(self, runtime, channel, sender):
        self.runtime, self.channel, self.sender = runtime, channel, sender
        self.replies = []
        self.texts = []
        self.buttons = {}  # the last turn's, by label
        self._every_button = {}

    async def receive(self, **message):
        """Any `Incoming`. Returns the replies' texts, with plain spaces, one a line."""
        prepared = await prepare(self.runtime, Incoming(self.channel, self.sender, **message))
        async with self.runtime.write() as tx:
            outcome = await take_turn(tx, prepared)
        language, by_sms = outcome.language, self.channel == "sms"
        self.replies = outcome.replies
        self.texts = [as_sms(r, language) if by_sms else r.text.render(language) for r in self.replies]
        choices = [choice for reply in self.replies for row in reply.choices for choice in row]
        assert all(len(choice.value.encode()) <= 64 for choice in choices)
        assert not any(reply.ask_contact and reply.choices for reply in self.replies)
        self.buttons = {
            _plain(choice.label.render(language, sms=by_sms)): str(number) if by_sms else choice.value
            for number, choice in enumerate(choices, 1)
        }
        self._every_button |= self.buttons
        return _plain("\n".join(self.texts))

    async def send(self, text="", *, photos=()):
        return await self.receive(text=text, photos=tuple(photos))

    async def press(self, label):
        """The newest button with this label, even under an older message. By SMS, its number."""
        value = self._every_button[label]
        return await (self.send(value) if self.channel == "sms" else self.receive(pressed=value))

    async def share_contact(self, phone, *, own=True):
        return await self.receive(contact=Contact(phone, own))

    async def follows(self, transcript):
        """Lines are `> typed` or `> [button]`, then `< the whole reply`, in which … stands for anything.

        A reply may go on over more lines. A last line of `[one] [two]` lists all of its buttons.
        """
        for exchange in re.split(r"^> ", dedent(transcript), flags=re.MULTILINE)[1:]:
            said, _, expected = exchange.partition("\n")
            button = re.fullmatch(r"\[(.*)\]", said)
            answer = await (self.press(button[1]) if button else self.send(said))
            lines = [re.sub(r"^(< |  )", "", line) for line in expected.strip().splitlines()]
            if lines and lines[-1].startswith("["):
                assert list(self.buttons) == re.findall(r"\[(.*?)\]", lines.pop()), said
            pattern = ".*".join(map(re.escape, "\n".join(lines).split("…")))
            assert re.fullmatch(pattern, answer, re.DOTALL), f"> {said}\n< {answer}\n\nexpected\n{expected}"


def sms(runtime, phone):
    return Chat(runtime, "sms", phone)


async def telegram(runtime, *, holding=()):
    """A new Telegram user: a stranger, or one linked to a card or a list of cards."""
    chat = Chat(runtime, "telegram", str(next(_telegram_ids)))
    for account in holding if isinstance(holding, list | tuple) else [holding]:
        async with runtime.write() as tx:
            issued = await issue_link_code(tx, account=account)
        await chat.send(issued.code)
    return chat


def _plain(text):
    return text.replace("\xa0", " ").replace("\u202f", " ")
