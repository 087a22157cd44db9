"""Using the console over plain HTTP as a browser does: open a page, fill in one of its forms, send it."""

from contextlib import asynccontextmanager
from html.parser import HTMLParser

from aiohttp import ClientSession, CookieJar, FormData, web
from aiohttp.test_utils import TestServer
from argon2 import PasswordHasher

from api.console.app import add_console
from core.services.staff.members import add_staff

PASSWORD = "a long password"
# A hash carries its own cost, so a cheap one keeps the tests' many sign-ins quick.
CHEAP_HASH = PasswordHasher(time_cost=1, memory_cost=8, parallelism=1).hash(PASSWORD)


async def add_member(runtime, name, role="agent"):
    async with runtime.write() as tx:
        return await add_staff(tx, name=name, role=role, password_hash=CHEAP_HASH)


@asynccontextmanager
async def console_server(runtime):
    app = web.Application()
    add_console(app, runtime)
    async with TestServer(app) as server:
        yield server


class Page(HTMLParser):
    """`text` is what a reader sees, and `forms` are (action, fields) as a browser would send them."""

    def __init__(self, response, html):
        super().__init__()
        self.response, self.status, self.html, self.path = response, response.status, html, response.url.path
        self.forms, self.tags, self.links, self.invalid = [], [], [], []
        self._words, self._select, self._textarea = [], None, None
        self.feed(html)
        self.text = " ".join(" ".join(self._words).split())

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        self.tags.append((tag, given))
        if given.get("aria-invalid"):
            self.invalid.append(given["name"])
        match tag:
            case "a":
                self.links.append(given["href"])
            case "form":
                self.forms.append((given["action"] if given.get("method") == "post" else "", {}))
            case "input" if given["type"] not in {"checkbox", "radio"} or "checked" in given:
                self.forms[-1][1][given["name"]] = given.get("value", "")
            case "select":
                self._select = given["name"]
            case "datalist":
                self._select = None
            case "option" if self._select and ("selected" in given or self._select not in self.forms[-1][1]):
                self.forms[-1][1][self._select] = given["value"]
            case "textarea":
                self._textarea = given["name"]
                self.forms[-1][1][self._textarea] = ""

    def handle_endtag(self, tag):
        self._textarea = None

    def handle_data(self, data):
        if self._textarea:
            self.forms[-1][1][self._textarea] += data
        else:
            self._words.append(data)

    def form(self, action, **holding):
        """The first form with that action whose fields hold those values."""
        return self.addressed_form(action, holding)[1]

    def addressed_form(self, action, holding):
        for sent_to, fields in self.forms:
            if sent_to.partition("?")[0] == f"/console{action}" and holding.items() <= fields.items():
                return sent_to.removeprefix("/console"), dict(fields)
        raise LookupError(f"no form for {action} on: {self.text}")


class Desk:
    """One browser, in English."""

    def __init__(self, server):
        self.server = server
        self.session = ClientSession(cookie_jar=CookieJar(unsafe=True))
        self.page = None

    def url(self, path):
        return f"http://{self.server.host}:{self.server.port}/console{path}"

    async def request(self, method, path, **options):
        async with self.session.request(method, self.url(path), **options) as response:
            self.page = Page(response, await response.text())
        return self.page

    async def open(self, path):
        return await self.request("GET", path)

    async def download(self, path):
        async with self.session.get(self.url(path)) as response:
            return response, await response.read()

    async def send(self, action, holding=None, **typed):
        address, fields = self.page.addressed_form(action, holding or {})
        return await self.request("POST", address, data={**fields, **typed})

    async def confirm(self):
        """Press a preview's button."""
        action, fields = next(form for form in self.page.forms if "previewed" in form[1])
        return await self.request("POST", action.removeprefix("/console"), data=fields)

    async def upload(self, action, filename, content, **typed):
        data = FormData()
        for name, value in {**self.page.form(action), **typed}.items():
            if name != "file":
                data.add_field(name, value)
        data.add_field("file", content, filename=filename)
        return await self.request("POST", action, data=data)

    async def sign_in(self, name, password=PASSWORD):
        await self.open("/sign-in?lang=en")
        return await self.send("/sign-in", name=name, password=password)
