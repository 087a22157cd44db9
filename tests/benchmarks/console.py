"""The console's pages over HTTP, one request at a time, each for another card."""

import asyncio
import random
import secrets
import time
from statistics import median, quantiles

from sqlalchemy import or_, select

from core.clock import Clock
from core.formats.case_numbers import case_number
from core.runtime import open_runtime
from core.settings import Settings
from core.storage.tables.accounts import accounts
from tests.benchmarks.measuring import Figure, report_medians
from tests.benchmarks.seeding import cards_at, seeded
from tests.benchmarks.seeding.customers import NOW, customer
from tests.support.console import Desk, add_member, console_server

TARGET_MS = 100
REQUESTS, WARM_UP = 100, 10
_P95 = "p95 {:5.1f} ms"
_FILTERS = ("due=today", "due=overdue", "whose=nobody", "whose=escalated", "kind=inquiry", "status=any")


def main(scale):
    with seeded(cards_at(scale), copy=False) as seed:
        print(seed)
        report_medians(lambda run: asyncio.run(measure(seed, run)))


def searching(words):
    return lambda someone: f"/search?q={words(someone)}"


def surname(someone):
    return someone.name.split()[1]


def pages(draw, cases):
    """From each kind of page to its address for some customer."""
    return {
        "queue": lambda _: "/cases",
        "queue, filtered": lambda _: f"/cases?{draw.choice(_FILTERS)}",
        "case": lambda _: f"/cases/{case_number(draw.randint(1, cases))}",
        "search by card": searching(lambda someone: someone.card),
        "search by phone": searching(lambda someone: "0" + someone.phone.removeprefix("+374")),
        "search by a surname's beginning": searching(lambda someone: surname(someone)[:4]),
        "search by name": searching(lambda someone: someone.name.upper()),
        "search by name and address": searching(lambda someone: f"{someone.name} {someone.address}"),
        # The hardest: every word is common, and no early match ends the scan.
        "search by common words, finding none": searching(
            lambda someone: f"Երևան Գյումրի {surname(someone)}"
        ),
        "search by a phone's last digits": searching(lambda someone: someone.phone[-4:]),
        "search with a case ending": searching(lambda someone: f"{someone.name}ի"),
        "search with a misspelt surname": searching(
            lambda someone: f"{someone.name[:-4]}ֆ{someone.name[-3:]} {someone.address}"
        ),
        "customer": lambda someone: f"/cards/{someone.card}",
        **{
            f"customer: {tab}": lambda someone, tab=tab: f"/cards/{someone.card}/{tab}"
            for tab in ("bills", "readings", "messages", "debt")
        },
    }


async def measure(seed, run):
    draw = random.Random(run)
    [(cases,)] = await asyncio.to_thread(seed.sql, "SELECT count(*) FROM cases")

    def customers(count):
        return [customer(draw.randint(1, seed.cards)) for _ in range(count)]

    async with open_runtime(Settings(database_url=seed.url), Clock(NOW)) as runtime:
        member = await add_member(runtime, f"bench-{secrets.token_hex(4)}")
        async with console_server(runtime) as server:
            desk = Desk(server)
            async with desk.session:
                await desk.sign_in(member.name)
                empty = [await fetch(desk, "/me?lang=hy") for _ in range(WARM_UP + REQUESTS)]
                figures = [Figure("baseline: a page with only the menu", p95(empty[WARM_UP:]), _P95)]
                scans = [await scan(runtime, someone) for someone in customers(5)]
                figures.append(
                    Figure("baseline: name and address by SQL's LIKE", median(scans), "{:5.1f} ms")
                )
                for someone in customers(5):
                    found = await desk.open(f"/search?q={someone.name} {someone.address}")
                    assert someone.card in found.text, f"{someone.card} is not in the search index"
                for name, address in pages(draw, cases).items():
                    times = [await fetch(desk, address(one)) for one in customers(WARM_UP + REQUESTS)][
                        WARM_UP:
                    ]
                    figures.append(Figure(name, p95(times), _P95, ("under", TARGET_MS)))
    return figures


async def fetch(desk, path):
    """Milliseconds to the page's last byte. A single match's redirection counts too."""
    started = time.perf_counter()
    response, _ = await desk.download(path)
    assert response.status == 200 and "sign-in" not in response.url.path, (path, response.status)
    return (time.perf_counter() - started) * 1000


async def scan(runtime, someone):
    words = f"{someone.name} {someone.address}".split()
    holds = [or_(accounts.c.name.icontains(word), accounts.c.address.icontains(word)) for word in words]
    started = time.perf_counter()
    async with runtime.read() as tx:
        assert (await tx.execute(select(accounts.c.id).where(*holds).limit(21))).all()
    return (time.perf_counter() - started) * 1000


def p95(times):
    return quantiles(times, n=20)[-1]
