"""A Bot API server on loopback. It keeps Telegram's limits, redelivers, fails on demand and serves files."""

import asyncio
import itertools
import json
import math
import time
from collections import Counter, defaultdict, deque
from contextlib import suppress
from types import SimpleNamespace

from aiohttp import ClientError, ClientSession, TCPConnector, web

from tests.support.bot_api_rules import (
    AMD_LIMITS,
    DOWNLOAD_BYTES,
    KINDS,
    Bucket,
    Refused,
    faults_in,
    too_many,
)
from tests.support.telegram_user import TelegramUser

TOKEN = "7000000000:test-token_of-the-loopback-server-0"
PAYMENT_TOKEN = "0:TEST:sample-provider"
WEBHOOK_SECRET = "test-webhook-secret"

_JSON_PARAMETERS = {"reply_markup", "commands", "allowed_updates", "link_preview_options", "prices"}
CHAT_BURST = 5
_REDELIVERY_SECONDS = 0.1


class BotApi:
    """`async with BotApi() as telegram`. Leaving fails if the bot made a request that breaks a limit."""

    def __init__(self, *, per_second=30, trust=True, serving_tls=None):
        """`trust` is an SSL context for a webhook's own certificate, and `serving_tls` this server's."""
        self._trust, self._serving_tls = trust, serving_tls
        self.local_folder = None  # With one, it runs as with --local: files are put there, and not served.
        self.webhook_reaches = None  # where calls to the webhook arrive, if not at its registered address
        self._last_error = {}
        self.calls = Counter()
        self.sent_at = []
        self.flooded = 0  # sends refused for their rate
        self.menus = {}  # by language; None is the default
        self.webhook = None
        self.files = {}
        self.unanswered_presses = set()
        self.checkouts = {}  # by query id, the future that its answer completes
        self.unconfirmed = {}  # updates by id
        self.update_ids = itertools.count(500_000)
        self._users, self._violations = {}, []
        self._failures = defaultdict(deque)
        self._everyone = Bucket(per_second, per_second)
        self._chats = defaultdict(lambda: Bucket(1, CHAT_BURST))
        self._slowed = {}
        self._allowed = KINDS
        self._poll, self._news = None, asyncio.Event()
        self._to_push, self._pushers = defaultdict(deque), {}

    async def __aenter__(self):
        app = web.Application(client_max_size=60 * 2**20)
        app.router.add_route("*", "/bot{token}/{method}", self._call)
        app.router.add_get(f"/file/bot{TOKEN}/files/{{file_id}}", self._download)
        self._runner = web.AppRunner(app, access_log=None, shutdown_timeout=0.01)
        await self._runner.setup()
        await web.TCPSite(self._runner, "127.0.0.1", 0, backlog=1024, ssl_context=self._serving_tls).start()
        self.url = f"{'https' if self._serving_tls else 'http'}://127.0.0.1:{self._runner.addresses[0][1]}"
        self._session = ClientSession(connector=TCPConnector(limit=40, ssl=self._trust))
        return self

    async def __aexit__(self, *_):
        for pusher in (pushers := list(self._pushers.values())):
            pusher.cancel()
        await asyncio.gather(*pushers, return_exceptions=True)
        await self._session.close()
        await self._runner.cleanup()
        assert not self._violations, self._violations

    def settings(self, *, webhook_at=None):
        """For Luys: polling, or a webhook on the server at that address."""
        settings = {"telegram_token": TOKEN, "telegram_api_url": self.url}
        if webhook_at:
            settings["telegram_webhook_url"] = f"{webhook_at}/telegram/webhook"
            settings["telegram_webhook_secret"] = WEBHOOK_SECRET
        return settings

    def user(self, user_id=None):
        user_id = user_id or 7_000_000_001 + len(self._users)
        if user_id not in self._users:
            self._users[user_id] = TelegramUser(self, user_id)
        return self._users[user_id]

    def fail(self, method, *statuses):
        """The next calls get these. `method` may be "download", and a 502 is a proxy's page."""
        self._failures[method].extend(statuses)

    def slow_down(self, user, seconds):
        """That chat alone gets 429 for so long."""
        self._slowed[user.id] = time.monotonic() + seconds

    def recover(self):
        self._failures.clear()

    def publish(self, chat_id, kind, content):
        update = {"update_id": next(self.update_ids), kind: content}
        if kind in self._allowed:
            self.deliver(chat_id, update)
        return update

    def deliver(self, chat_id, update):
        """Again, if it has been confirmed before. A chat's updates go to a webhook one at a time."""
        self.unconfirmed[update["update_id"]] = update
        self._to_push[chat_id].append(update)
        self._news.set()
        self._start_pushing(chat_id)

    def _start_pushing(self, chat_id):
        if self.webhook and chat_id not in self._pushers:
            self._pushers[chat_id] = asyncio.create_task(self._push(chat_id))

    async def _push(self, chat_id):
        queue = self._to_push[chat_id]
        while queue and self.webhook:
            if queue[0]["update_id"] not in self.unconfirmed or await self._pushed(queue[0]):
                self.unconfirmed.pop(queue.popleft()["update_id"], None)
            else:
                await asyncio.sleep(_REDELIVERY_SECONDS)
        del self._pushers[chat_id]

    async def _pushed(self, update):
        self.calls["webhook"] += 1
        secret = self.webhook.get("secret_token")
        headers = {"X-Telegram-Bot-Api-Secret-Token": secret} if secret else {}
        url, error = self.webhook_reaches or self.webhook["url"], "Connection refused"
        with suppress(ClientError, TimeoutError):
            async with self._session.post(url, json=update, headers=headers) as response:
                await response.read()
                if 200 <= response.status < 300:
                    return True
                error = f"Wrong response from the webhook: {response.status} {response.reason}"
        self._last_error = {"last_error_date": int(time.time()), "last_error_message": error}
        return False

    async def _call(self, request):
        method = request.match_info["method"]
        try:
            given = await _parameters(request)
            self.calls[method] += 1
            if request.match_info["token"] != TOKEN:
                raise Refused(401, "Unauthorized")
            if faults := list(faults_in(method, given)):
                self._violations.append((method, faults))
                raise Refused(400, f"Bad Request: {faults[0]}")
            self._fail_if_told(method)
            return web.json_response({"ok": True, "result": await self._carry_out(method, given)})
        except Refused as refused:
            return web.json_response(refused.body, status=refused.status)
        except ConnectionError:  # The bot was killed in mid-request.
            return web.Response(status=400)

    def _fail_if_told(self, method):
        if not self._failures[method]:
            return
        status = self._failures[method].popleft()
        if status == 502:
            raise web.HTTPBadGateway(text="<html>Bad Gateway</html>", content_type="text/html")
        descriptions = {400: "Bad Request: chat not found", 403: "Forbidden: user is deactivated"}
        if method == "getFile":
            descriptions[400] = "Bad Request: wrong file_id or the file is temporarily unavailable"
        raise too_many(1) if status == 429 else Refused(status, descriptions.get(status, "Server Error"))

    async def _carry_out(self, method, given):
        self._allowed = set(given.get("allowed_updates", self._allowed)) or KINDS
        match method:
            case "sendMessage" | "sendPhoto" | "sendDocument":
                return self._send(given)
            case "sendInvoice":
                if given.get("provider_token") != PAYMENT_TOKEN:
                    raise Refused(400, "Bad Request: PAYMENT_PROVIDER_INVALID")
                if not AMD_LIMITS[0] <= sum(each["amount"] for each in given["prices"]) <= AMD_LIMITS[1]:
                    raise Refused(400, "Bad Request: CURRENCY_TOTAL_AMOUNT_INVALID")
                return self._send(given)
            case "answerPreCheckoutQuery":
                answer = self.checkouts.pop(given["pre_checkout_query_id"], None)
                if answer is None or answer.done():
                    raise Refused(400, "Bad Request: query is too old or query ID is invalid")
                answer.set_result(None if given["ok"] == "true" else given["error_message"])
            case "getMe":
                return {"id": 1, "is_bot": True, "first_name": "Luys", "username": "sample_bot"}
            case "getWebhookInfo":
                url, waiting = (self.webhook or {}).get("url", ""), len(self.unconfirmed)
                info = {"url": url, "has_custom_certificate": False, "pending_update_count": waiting}
                return info | {"allowed_updates": sorted(self._allowed)} | (self._last_error if url else {})
            case "getUpdates":
                return await self._get_updates(given)
            case "getFile":
                return self._get_file(given["file_id"])
            case "setWebhook" | "deleteWebhook":
                self.webhook = given or None
                for chat_id in self._to_push:
                    self._start_pushing(chat_id)
            case "setMyCommands":
                self.menus[given.get("language_code")] = given["commands"]
            case "answerCallbackQuery":
                if given["callback_query_id"] not in self.unanswered_presses:
                    raise Refused(400, "Bad Request: query is too old or query ID is invalid")
                self.unanswered_presses.remove(given["callback_query_id"])
        return True

    def _send(self, given):
        user = self._users.get(int(given["chat_id"]))
        if user is None:
            raise Refused(400, "Bad Request: chat not found")
        if user.blocked:
            raise Refused(403, "Forbidden: bot was blocked by the user")
        if (left := self._slowed.get(user.id, 0) - time.monotonic()) > 0:
            raise too_many(math.ceil(left))
        try:
            self._chats[user.id].take()
            self._everyone.take()
        except Refused:
            self.flooded += 1
            raise
        self.sent_at.append(time.monotonic())
        return user.take(given)

    async def _get_updates(self, given):
        if self.webhook:
            raise Refused(409, "Conflict: can't use getUpdates method while webhook is active")
        offset = int(given.get("offset", 0))
        self.unconfirmed = {id: update for id, update in self.unconfirmed.items() if id >= offset}
        self._poll = this_poll = object()
        self._news.set()
        self._news = asyncio.Event()
        if not self.unconfirmed:
            with suppress(TimeoutError):
                await asyncio.wait_for(self._news.wait(), int(given.get("timeout", 0)))
        if self._poll is not this_poll:
            self.calls["conflict"] += 1
            raise Refused(409, "Conflict: terminated by other getUpdates request")
        return [self.unconfirmed[id] for id in sorted(self.unconfirmed)[: int(given.get("limit", 100))]]

    def _get_file(self, file_id):
        if file_id not in self.files:
            raise Refused(400, "Bad Request: invalid file_id")
        if self.local_folder:
            (path := self.local_folder / file_id).write_bytes(self.files[file_id])
            return {"file_id": file_id, "file_unique_id": f"u{file_id}", "file_path": str(path)}
        if len(self.files[file_id]) > DOWNLOAD_BYTES:
            raise Refused(400, "Bad Request: file is too big")
        return {"file_id": file_id, "file_unique_id": f"u{file_id}", "file_path": f"files/{file_id}"}

    async def _download(self, request):
        self.calls["download"] += 1
        if self.local_folder:
            raise web.HTTPNotFound
        if self._failures["download"]:
            return web.Response(status=self._failures["download"].popleft())
        return web.Response(body=self.files[request.match_info["file_id"]])


async def _parameters(request):
    form = {**request.query, **await request.post()}
    given = {}
    for name, value in form.items():
        if isinstance(value, web.FileField):
            continue
        if name in ("photo", "document"):
            upload = form[value.removeprefix("attach://")]
            with upload.file:
                value = SimpleNamespace(name=upload.filename, content=upload.file.read())
        given[name] = json.loads(value) if name in _JSON_PARAMETERS else value
    return given
