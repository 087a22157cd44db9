"""What the Bot API refuses: the limits of its reference, and its flood control."""

import math
import re
import time
from io import BytesIO

from PIL import Image

DOWNLOAD_BYTES = 20 * 2**20
KINDS = {"message", "edited_message", "callback_query", "my_chat_member", "pre_checkout_query"}
# In luma. Telegram's are about 1 and 10,000 US dollars at the day's rate; these are samples.
AMD_LIMITS = (39_000, 390_000_000)

# Required and optional parameters. One that is not modelled is refused, so that its use is never untested.
_PARAMETERS = {
    "getUpdates": (set(), {"offset", "limit", "timeout", "allowed_updates"}),
    "setWebhook": ({"url"}, {"secret_token", "allowed_updates", "max_connections"}),
    "getMe": (set(), set()),
    "getWebhookInfo": (set(), set()),
    "deleteWebhook": (set(), set()),
    "setMyCommands": ({"commands"}, {"language_code"}),
    "answerCallbackQuery": ({"callback_query_id"}, set()),
    "getFile": ({"file_id"}, set()),
    "sendMessage": ({"chat_id", "text"}, {"reply_markup", "link_preview_options"}),
    "sendPhoto": ({"chat_id", "photo"}, {"reply_markup", "caption"}),
    "sendInvoice": (
        {"chat_id", "title", "description", "payload", "currency", "prices"},
        {"provider_token", "start_parameter"},
    ),
    "answerPreCheckoutQuery": ({"pre_checkout_query_id", "ok"}, {"error_message"}),
    "sendDocument": ({"chat_id", "document"}, {"reply_markup", "caption"}),
}
_PATTERNS = {
    # Like a self-hosted server it takes plain HTTP. It calls nothing but loopback.
    "url": r"https?://127\.0\.0\.1:\d+(/.*)?",
    "secret_token": r"[A-Za-z0-9_-]{1,256}",
    "language_code": r"[a-z]{2}",
    "limit": r"[1-9]\d?|100",
    "max_connections": r"[1-9]\d?|100",
    "currency": "AMD",
    "ok": "true|false",
    "start_parameter": r"[A-Za-z0-9_-]{1,64}",
    "chat_id": r"-?\d+",
}


class Refused(Exception):
    def __init__(self, status, description, retry_after=None):
        self.status = status
        self.body = {"ok": False, "error_code": status, "description": description}
        if retry_after:
            self.body["parameters"] = {"retry_after": retry_after}


def too_many(seconds):
    return Refused(429, f"Too Many Requests: retry after {seconds}", seconds)


class Bucket:
    def __init__(self, per_second, burst):
        self._per_second, self._burst = per_second, burst
        self._left, self._at = burst, time.monotonic()

    def take(self):
        now = time.monotonic()
        self._left, self._at = min(self._burst, self._left + (now - self._at) * self._per_second), now
        if self._left < 1:
            raise too_many(math.ceil((1 - self._left) / self._per_second))
        self._left -= 1


def faults_in(method, given):
    """Why Telegram would answer 400."""
    if method not in _PARAMETERS:
        yield "no such method"
        return
    required, optional = _PARAMETERS[method]
    yield from (f"{name} is missing" for name in required - set(given))
    yield from (f"{name} is not modelled" for name in set(given) - required - optional)
    yield from (
        f"{name} is invalid"
        for name, pattern in _PATTERNS.items()
        if name in given and not re.fullmatch(pattern, given[name])
    )
    if "text" in given and not 1 <= _length(given["text"]) <= 4096:
        yield "message text is empty or too long"
    if _length(given.get("caption", "")) > 1024:
        yield "message caption is too long"
    if not KINDS.issuperset(given.get("allowed_updates", ())):
        yield "an allowed update is not modelled"
    if method == "sendInvoice" and required <= set(given):
        yield from _faults_in_invoice(given)
    if given.get("ok") == "false" and not given.get("error_message"):
        yield "error_message is missing"
    yield from _faults_in_commands(given.get("commands", ()))
    yield from _faults_in_markup(given.get("reply_markup"))
    if "document" in given and not 0 < len(given["document"].content) <= 50 * 2**20:
        yield "the document is empty or too large"
    if "photo" in given:
        content = given["photo"].content
        short, long = sorted(Image.open(BytesIO(content)).size)
        if len(content) > 10 * 2**20 or short + long > 10_000 or long > 20 * short:
            yield "PHOTO_INVALID_DIMENSIONS"


def _faults_in_invoice(given):
    if not (1 <= _length(given["title"]) <= 32 and 1 <= _length(given["description"]) <= 255):
        yield "the invoice's title or description is empty or too long"
    if not 1 <= len(given["payload"].encode()) <= 128:
        yield "INVOICE_PAYLOAD_INVALID"
    if not given["prices"] or not all(
        each["label"] and type(each["amount"]) is int for each in given["prices"]
    ):
        yield "the prices are not labelled integers"


def _faults_in_commands(commands):
    if len(commands) > 100:
        yield "BOT_COMMANDS_TOO_MUCH"
    for command in commands:
        if not re.fullmatch("[a-z0-9_]{1,32}", command["command"]):
            yield "BOT_COMMAND_INVALID"
        if not 1 <= len(command["description"]) <= 256:
            yield "BOT_COMMAND_DESCRIPTION_INVALID"


def _faults_in_markup(markup):
    if markup and len(markup.keys() & {"inline_keyboard", "keyboard", "remove_keyboard"}) != 1:
        yield "the reply markup is of no one kind"
    for row in (markup or {}).get("inline_keyboard", ()):
        for button in row:
            if not button.get("text") or not 1 <= len(button.get("callback_data", "").encode()) <= 64:
                yield "BUTTON_DATA_INVALID"


def _length(text):
    return len(text.strip().encode("utf-16-le")) // 2
