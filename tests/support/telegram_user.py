"""Somebody in a private chat with the bot. Each act returns the update that Telegram made of it."""

import asyncio
import itertools
import secrets
import time
from dataclasses import dataclass

from tests.support.waiting import PATIENCE_SECONDS

CHECKOUT_SECONDS = 10
_BOT = {"id": 7_000_000_000, "is_bot": True, "first_name": "Luys"}


@dataclass(frozen=True)
class Heard:
    text: str  # or the caption, with plain spaces
    markup: dict
    file: object  # with a `name` and a `content`
    at: float
    message: dict
    invoice: dict | None = None  # its currency, total_amount and invoice_payload

    @property
    def buttons(self):
        rows = self.markup.get("inline_keyboard", ())
        return {_plain(button["text"]): button["callback_data"] for row in rows for button in row}


class TelegramUser:
    def __init__(self, telegram, user_id):
        self.id, self.blocked, self.heard = user_id, False, []
        self._telegram = telegram
        self._me = {"id": user_id, "is_bot": False, "first_name": "Անի"}
        self._chat = {"id": user_id, "type": "private", "first_name": "Անի"}
        self._message_ids = itertools.count(1)
        self._unread = asyncio.Queue()

    async def hears(self):
        """The next message from the bot."""
        async with asyncio.timeout(PATIENCE_SECONDS):
            return await self._unread.get()

    async def asks(self, text):
        self.says(text)
        return await self.hears()

    def says(self, text):
        return self.sends(text=text)

    def sends(self, **content):
        return self._publish("message", self._message(self._me) | content)

    def shares_contact(self, phone, *, of=None, **more):
        contact = {"phone_number": phone.lstrip("+"), "first_name": "Անի", "user_id": (of or self).id}
        return self.sends(contact=contact, **more)

    def sends_photo(self, content, **more):
        sizes = [self._file(b"thumbnail", width=90, height=60), self._file(content, width=1280, height=853)]
        return self.sends(photo=sizes, **more)

    def sends_file(self, content, name, media_type, *, size_told=True, **more):
        document = self._file(content, file_name=name, mime_type=media_type)
        if not size_told:
            del document["file_size"]
        return self.sends(document=document, **more)

    def sends_voice(self, content):
        return self.sends(voice=self._file(content, duration=3))

    def edits(self, update, **changes):
        return self._publish("edited_message", update["message"] | {"edit_date": int(time.time())} | changes)

    def presses(self, label):
        """The newest button with this label."""
        under = next(heard for heard in reversed(self.heard) if label in heard.buttons)
        query = {"id": str(secrets.randbits(63)), "from": self._me, "chat_instance": str(-self.id)}
        self._telegram.unanswered_presses.add(query["id"])
        return self._publish(
            "callback_query", query | {"message": under.message, "data": under.buttons[label]}
        )

    async def checks_out(self, invoice):
        """Presses Pay. Returns the bot's objection or None, and waits no longer than Telegram does."""
        query = {"id": str(secrets.randbits(63)), "from": self._me, **invoice}
        answer = self._telegram.checkouts[query["id"]] = asyncio.get_running_loop().create_future()
        self._telegram.publish(f"checkout of {self.id}", "pre_checkout_query", query)
        objection = await asyncio.wait_for(answer, CHECKOUT_SECONDS)
        return objection and _plain(objection)

    def is_charged(self, invoice, **more):
        ids = {f"{by}_payment_charge_id": f"{by}_{secrets.token_hex(8)}" for by in ("telegram", "provider")}
        return self.sends(successful_payment=invoice | ids, **more)

    def is_refunded(self, charged, **changes):
        return self.sends(refunded_payment=charged["message"]["successful_payment"] | changes)

    def blocks(self, blocked=True):
        """To block with no update, as when one is lost, set `blocked`."""
        self.blocked = blocked
        states = [{"status": "member", "user": _BOT}, {"status": "kicked", "user": _BOT, "until_date": 0}]
        change = {"old_chat_member": states[not blocked], "new_chat_member": states[blocked]}
        return self._publish(
            "my_chat_member", {"chat": self._chat, "from": self._me, "date": int(time.time())} | change
        )

    def is_redelivered(self, update):
        self._telegram.deliver(self.id, update)

    def take(self, given):
        """The server's side of a send."""
        text, markup = given.get("text", given.get("caption", "")), given.get("reply_markup", {})
        message = self._message(_BOT) | {"text" if "text" in given else "caption": text}
        if "inline_keyboard" in markup:
            message["reply_markup"] = markup
        file = given.get("photo") or given.get("document")
        invoice = None
        if "prices" in given:
            text = given["description"]
            total = {"currency": given["currency"], "total_amount": sum(p["amount"] for p in given["prices"])}
            invoice = total | {"invoice_payload": given["payload"]}
            del message["caption"]
            message["invoice"] = total | {
                name: given[name] for name in ("title", "description", "start_parameter")
            }
        self.heard.append(Heard(_plain(text), markup, file, time.monotonic(), message, invoice))
        self._unread.put_nowait(self.heard[-1])
        return message

    def _message(self, sender):
        number = next(self._message_ids)
        return {"message_id": number, "date": int(time.time()), "chat": self._chat, "from": sender}

    def _file(self, content, **more):
        file_id = secrets.token_hex(8)
        self._telegram.files[file_id] = content
        return {"file_id": file_id, "file_unique_id": f"u{file_id}", "file_size": len(content), **more}

    def _publish(self, kind, content):
        return self._telegram.publish(self.id, kind, content)


def _plain(text):
    return text.replace("\xa0", " ").replace("\u202f", " ")
