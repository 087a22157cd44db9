"""The demo's page, and the routes behind its phone and clock."""

import asyncio
import secrets
from collections.abc import AsyncIterator
from contextlib import suppress
from importlib.resources import files
from typing import Any, cast

from aiohttp import web
from jinja2 import Environment, PackageLoader, StrictUndefined

from api.console.signing_in import sign_in_as
from api.demo.cast import PEOPLE, Person
from api.demo.following import places_of
from api.demo.mailbox import Mailbox
from api.demo.phones import Bubble, Phones
from api.demo.provider import PAY_BUTTON, pay_invoice
from api.demo.stories import ADMIN, STAFF
from api.demo.time_travel import MOVES, move_clock
from api.demo.welcome import Welcome
from api.server import create_app
from bot.conversation import command_menu
from bot.messages import Channel, Contact, Incoming
from bot.sms.parts import count_parts
from bot.workers.arrivals import receive
from core.actors import OPERATOR
from core.documents.render import Document
from core.jobs.scheduler import TICK, running_scheduler
from core.photos.intake import MAX_PHOTO_BYTES, BadPhoto, clean_photo
from core.runtime import Runtime
from core.services.identity.people import find_person
from locales import Language, Text

_WHO = "{who:" + "|".join(PEOPLE) + "}"
_CHAT = f"/demo/chats/{_WHO}/{{channel:telegram|sms}}"
_LARGEST_UPLOAD = 3 * MAX_PHOTO_BYTES


def create_demo(runtime: Runtime) -> web.Application:
    phones = Phones(runtime)
    demo = _Demo(runtime, phones)
    app = create_app(
        runtime, senders={"telegram": phones, "sms": phones, "email": demo.mailbox}, scheduler=False
    )
    app.cleanup_ctx.append(demo.jobs)
    app.add_routes(
        [
            web.get("/", demo.page),
            web.get(_CHAT, demo.chat),
            web.put(_CHAT, demo.open_chat),
            web.post(_CHAT, demo.say),
            web.get(f"{_CHAT}/places", demo.places),
            web.post("/demo/staff/{name:" + "|".join(STAFF) + "}", demo.change_staff),
            web.get(f"/demo/meters/{_WHO}", demo.meter),
            web.post("/demo/clock/{move:" + "|".join(MOVES) + "}", demo.move),
            web.get("/demo/mailbox", demo.letters),
            web.get("/demo/files/{name}", demo.file),
            web.static("/demo/static", str(files("api.demo") / "static")),
        ]
    )
    return app


class _Demo:
    def __init__(self, runtime: Runtime, phones: Phones) -> None:
        self._runtime, self._phones = runtime, phones
        self._moving, self._visited = asyncio.Lock(), asyncio.Event()
        self._welcome = Welcome(runtime, phones)
        self._staff = ADMIN  # who is signed in at the console
        templates = Environment(loader=PackageLoader("api.demo"), autoescape=True, undefined=StrictUndefined)
        self._template = templates.get_template("page.html")
        self._mailbox_template = templates.get_template("mailbox.html")
        self.mailbox = Mailbox(runtime, phones)

    async def jobs(self, _app: web.Application) -> AsyncIterator[None]:
        """Runs the scheduler from the first visit, so that its messages are in the visitor's language."""

        async def schedule() -> None:
            with suppress(TimeoutError):  # They may be using only the API.
                await asyncio.wait_for(self._visited.wait(), TICK.total_seconds())
            async with running_scheduler(self._runtime):
                await asyncio.Future()

        task = asyncio.create_task(schedule())
        yield
        task.cancel()
        with suppress(asyncio.CancelledError):
            await task

    async def page(self, request: web.Request) -> web.Response:
        language = _language(request)
        await self._welcome.switch_to(language)
        html = self._template.render(
            language=language,
            t=lambda key: Text(key).render(language),
            moves=MOVES,
            staff=STAFF,
            signed_in=self._staff,
            people=PEOPLE.values(),
            commands=command_menu(language),
        )
        response = web.Response(text=html, content_type="text/html")
        await sign_in_as(self._runtime, response, name=self._staff, language=language)
        return response

    async def change_staff(self, request: web.Request) -> web.Response:
        self._staff = request.match_info["name"]
        response = web.Response(status=204)
        await sign_in_as(self._runtime, response, name=self._staff)
        return response

    async def open_chat(self, request: web.Request) -> web.Response:
        person, channel, _ = _speaker(request)
        if channel == "telegram":
            await self._welcome.greet(person)
        self._visited.set()
        return web.Response(status=204)

    async def places(self, request: web.Request) -> web.Response:
        person, channel, address = _speaker(request)
        async with self._runtime.read(OPERATOR) as tx:
            return web.json_response(await places_of(tx, person, channel=channel, address=address))

    async def chat(self, request: web.Request) -> web.Response:
        person, channel, address = _speaker(request)
        language, after = _language(request), request.query.get("after", "")
        unseen = self._phones.chats[channel, address][int(after) if after.isdecimal() else 0 :]
        return web.json_response(
            {
                "now": Text("demo.now", now=self._runtime.clock.now()).render(language),
                "phone": person.phone,
                "messages": [self._shown(bubble, channel, language) for bubble in unseen],
            }
        )

    async def say(self, request: web.Request) -> web.Response:
        person, channel, address = _speaker(request)
        form = await request.clone(client_max_size=_LARGEST_UPLOAD).post()
        text, pressed = str(form.get("text", "")), form.get("pressed")
        photos = [each.file.read() for each in form.getall("photo", ()) if isinstance(each, web.FileField)]
        if str(pressed).startswith(PAY_BUTTON):
            if objection := await pay_invoice(self._runtime, address=address, pressed=str(pressed)):
                self._phones.chats[channel, address].append(
                    Bubble(False, self._runtime.clock.now(), objection)
                )
            return web.Response(status=204)
        if pressed:
            incoming = Incoming(channel, address, pressed=str(pressed))
        elif "contact" in form:
            incoming, text = Incoming(channel, address, contact=Contact(person.phone, own=True)), person.phone
        else:
            incoming = Incoming(channel, address, text, photos=tuple(photos))
        previews = [self._phones.keep(await asyncio.to_thread(_preview, photo)) for photo in photos]
        self._phones.chats[channel, address].append(Bubble(True, self._runtime.clock.now(), text, previews))
        if photos and "own" in form and person.has_meter:
            why = Text("demo.own_photo_aside", shown=" / ".join(map(str, await self._meter_shows(person))))
            self._phones.chats[channel, address].append(
                Bubble(False, self._runtime.clock.now(), why.render(_language(request)), aside=True)
            )
        await receive(self._runtime, incoming, key=secrets.token_hex())
        return web.Response(status=204)

    async def meter(self, request: web.Request) -> web.Response:
        return web.json_response(await self._meter_shows(PEOPLE[request.match_info["who"]]))

    async def _meter_shows(self, person: Person) -> list[int]:
        """Returns what the meter of the card in hand shows today: day, then night."""
        async with self._runtime.read() as tx:
            known = await find_person(tx, channel="telegram", address=person.telegram_id)
        in_hand = known and known.current_account and known.current_account.card
        customers = sorted(person.customers, key=lambda each: each.card != in_hand)
        shown = customers[0].meter_shows(tx.today) if customers else {"day": 12345}
        return [int(shown[zone]) for zone in ("day", "night") if zone in shown]

    async def move(self, request: web.Request) -> web.Response:
        async with self._moving:
            await move_clock(self._runtime, request.match_info["move"])
        return web.Response(status=204)

    async def letters(self, request: web.Request) -> web.Response:
        language = _language(request)
        html = self._mailbox_template.render(
            language=language, t=lambda key: Text(key).render(language), letters=self.mailbox.letters
        )
        return web.Response(text=html, content_type="text/html")

    async def file(self, request: web.Request) -> web.Response:
        if not (document := self._phones.files.get(request.match_info["name"])):
            raise web.HTTPNotFound
        named = {"Content-Disposition": f'inline; filename="{document.filename}"'}
        return web.Response(body=document.content, content_type=document.media_type, headers=named)

    def _shown(self, bubble: Bubble, channel: Channel, language: Language) -> dict[str, Any]:
        if channel == "sms":
            note = Text("demo.sms_parts", at=bubble.at, count=count_parts(bubble.text))
        else:
            note = Text("demo.now", now=bubble.at)
        documents = {name: self._phones.files[name] for name in bubble.files}
        return {
            "mine": bubble.mine,
            "aside": bubble.aside,
            "text": bubble.text,
            "note": note.render(language),
            "files": [
                {
                    "url": f"/demo/files/{name}",
                    "name": document.filename,
                    "picture": document.media_type.startswith("image/"),
                }
                for name, document in documents.items()
            ],
            "buttons": bubble.buttons,
            "ask_contact": bubble.ask_contact,
        }


def _language(request: web.Request) -> Language:
    return "en" if request.query.get("language") == "en" else "hy"


def _speaker(request: web.Request) -> tuple[Person, Channel, str]:
    person, channel = PEOPLE[request.match_info["who"]], cast(Channel, request.match_info["channel"])
    return person, channel, person.phone if channel == "sms" else person.telegram_id


def _preview(content: bytes) -> Document:
    try:
        return Document("photo.jpg", "image/jpeg", clean_photo(content))
    except BadPhoto:
        return Document("file", "application/octet-stream", content)
