"""Makes the kept database: half a year of a made-up utility, lived through by release 825d651.

It runs in a checkout of that release and imports that release's modules, so it does not follow
later renamings. README.md says how to run it.
"""

import asyncio
import json
import re
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import func, select

from api.rest.app import all_operations
from bot.messages import Incoming
from bot.workers.arrivals import receive
from core.actors import OPERATOR
from core.clock import Clock
from core.imports.uploads import keep_upload
from core.refusals import Refusal
from core.runtime import open_runtime
from core.services.api_keys import SCOPES, create_key
from core.services.staff.sessions import sign_in
from core.settings import Settings
from core.storage.pacing import save_paces, take_lease
from core.storage.tables import whole_schema
from tests.photos.meters import meter_photo
from tests.rest.sample import park
from tests.support.books import Books
from tests.support.cases import jobs_at
from tests.support.customers import codes_sent
from tests.support.databases import PostgresDatabase
from tests.support.rest import serving_api
from tests.support.transcript import Chat, sms

RELEASE = "825d651"
KEPT = Path(__file__).with_name("released")
NOW = "2026-07-06T11:00"
PASSWORD = "a sample password"
TELEGRAM_ID = "7000000101"
SAMPLE = "Sample value"

HOME, CLAIMANT, SHOP, PRODUCER, FOUNDER, BY_DAY, BY_NIGHT = (f"10000{n:02}" for n in range(1, 8))
UNREAD, HELD, APPLICANT, INVITED, SIGNED, ELECTRONIC, REFUSED = (f"10000{n:02}" for n in range(8, 15))
# Each card's own columns, and its kWh in a month: day, night, and then what it exports.
CARDS = {
    HOME: ({"name": "Անի Օրինակյան", "opening_balance": "1500.50"}, (140, 70)),
    CLAIMANT: ({"language": "hy"}, (180, 60)),
    SHOP: ({"group": "lv", "zones": 1, "ratio": 20, "losses_kwh": 15}, (40,)),
    PRODUCER: ({"app_kw": 5, "app_since": "2026-01", "opening_surplus_day": 40}, (100, 50, 320, 0)),
    FOUNDER: ({"app_kw": 6, "app_since": "2026-01", "app_group": FOUNDER}, (120, 80, 260, 0)),
    BY_DAY: ({"app_since": "2026-01", "app_group": FOUNDER}, (310, 20)),
    BY_NIGHT: ({"app_since": "2026-01", "app_group": FOUNDER}, (35, 270)),
    UNREAD: ({"group": "vulnerable"}, (90, 30)),
    HELD: ({}, ()),
    APPLICANT: ({}, (150, 40)),
    INVITED: ({}, (60, 25)),
    SIGNED: ({}, (110, 45)),
    ELECTRONIC: ({}, (200, 90)),
    REFUSED: ({}, (70, 30)),
}
REGISTERS = ("day", "night", "export_day", "export_night")


def phone(card):
    return f"+374990000{card[-2:]}"


def shown(card, month):
    """The card's registers on the first of that month of 2026. No two months use the same."""
    return {
        register: str(1000 + kwh * (month - 1) + (month * month if kwh else 0))
        for register, kwh in zip(REGISTERS, CARDS[card][1], strict=False)
    }


class Utility(Books):
    def __init__(self, api):
        super().__init__(api.runtime)
        self.api, self.post = api, api.post

    async def load(self, kind, rows):
        columns = list(dict.fromkeys(name for row in rows for name in row))
        lines = [columns, *([str(row.get(name, "")) for name in columns] for row in rows)]
        await self.post(f"/imports/{kind}", "\n".join(map(",".join, lines)).encode())

    async def open(self):
        self.on("2026-01-01")
        common = {"address": "Sample street", "language": "en", "zones": 2, "max_kw": 10, "reversible": "yes"}
        cards = [
            {"card": card, "name": f"Sample {card}", "phone": phone(card), **common, **own}
            for card, (own, _) in CARDS.items()
        ]
        await self.load("accounts", cards)
        prices = [
            {"from": "2026-01-01", "kind": "distribution", "day": "10", "source": SAMPLE},
            {"from": "2025-05-01", "kind": "surplus", "day": "11.5", "source": SAMPLE},
        ]
        await self.load("tariffs", prices)
        await self.load("calendar", [{"date": "2026-03-09", "working": "no", "note": SAMPLE}])
        await self.load("readings", [{"card": HELD, "date": "2026-01-01", "day": 0, "night": 0}])
        for name, role in (("Անի", "agent"), ("Lilit", "supervisor"), ("Aram", "admin")):
            await self.post("/staff", {"name": name, "password": PASSWORD, "role": role})
        await self.post("/api-keys", {"name": "old-bank", "scopes": ["payments:write"]})
        await self.post("/api-keys/old-bank/revoke")
        await self.post("/options", {"name": "bands", "value": "marginal", "from": "2026-05"})
        await self.read_meters(1)

    async def read_meters(self, month, *missed):
        read = [card for card in CARDS if card not in (HELD, *missed)]
        await self.load(
            "readings", [{"card": card, "date": f"2026-{month:02}-01", **shown(card, month)} for card in read]
        )

    async def close_month(self, month, *missed):
        """The meters are read, the month is billed, and all but the shop pay."""
        self.on(f"2026-{month + 1:02}-02")
        await self.read_meters(month + 1, *missed)
        await self.run(f"2026-{month:02}", on=f"2026-{month + 1:02}-04")
        day = f"2026-{month + 1:02}-05"
        self.on(day)
        owed = {card: (await self.api.get(f"/accounts/{card}/statement"))["balance"] for card in CARDS}
        payments = [
            {"card": card, "date": day, "amount": amount, "reference": f"{card}-{day}"}
            for card, amount in owed.items()
            if card != SHOP and Decimal(amount) > 0
        ]
        await self.load("payments", payments)

    async def case(self, card, kind, text, **more):
        filed = await self.post(f"/accounts/{card}/cases", {"kind": kind, "text": text, **more})
        return f"/cases/{filed['number']}"

    async def apply(self, card, *others):
        body = {"installed_kw": "5", "points": [{"card": other} for other in others]}
        return f"/applications/{(await self.post(f'/accounts/{card}/applications', body))['number']}"

    async def claims(self):
        photo = await self.post(f"/accounts/{CLAIMANT}/photos", meter_photo(1300), read="false")
        right = shown(CLAIMANT, 3) | {"day": "1300"}
        facts = {"month": "2026-02", "claimed": right, "photo_ids": [photo["id"]]}
        upheld = await self.case(CLAIMANT, "billing_error", "Ցուցմունքը սխալ է։", **facts)
        await self.post(f"{upheld}/assign", {"assignee": "Անի"})
        await self.post(f"{upheld}/add-note", {"text": "The photo is clear."})
        await self.post(f"{upheld}/reply", {"text": "When was it taken?", "asks": True})
        await self.post(f"{upheld}/add-message", {"text": "Մարտի 1-ին։"})
        await self.post(f"{upheld}/extend", {"reason": "An inspection"})
        await self.post(f"{upheld}/decide", {"outcome": "upheld", "answer": "Yes.", "reading": right})
        answered = await self.case(HOME, "inquiry", "When does the night rate start?")
        await self.post(f"{answered}/decide", {"outcome": "answered", "answer": "See the contract."})
        withdrawn = await self.case(HOME, "billing_error", "Too high", month="2026-01")
        await self.post(f"{withdrawn}/ask-supervisor", {})
        await self.post(f"{withdrawn}/withdraw")
        await self.post(f"/accounts/{INVITED}/breaches", {"reference": "1", "note": "A late contract."})

    async def faulty_meter(self):
        """Returns the objection, which is left to go past its deadline."""
        shop = f"/accounts/{SHOP}"
        fault = {"facts": {"memory_readable": True}, "discovered": "2026-03-05", "reference": "act 1"}
        day = {"memory_kwh": "140", "metered_kwh": "100"}
        posted = await self.post(f"{shop}/recalculations", fault | {"day": day})
        demand = {"recalculation_id": posted["id"], "caused_by": "customer", "note": "The seal was cut."}
        penalty = await self.post(f"{shop}/tampering-penalties", demand)
        await self.post(f"{shop}/tampering-penalties/{penalty['id']}/answer", {"status": "agreed"})
        objection = await self.case(SHOP, "recalculation_objection", "The meter was not slow.")
        await self.post(f"{objection}/escalate", {"reason": "A large sum"})
        return objection

    async def solar(self):
        refused = await self.apply(REFUSED)
        await self.post(f"{refused}/refuse", {"grounds": "The network cannot take it."})
        declined = await self.apply(REFUSED)
        await self.post(f"{declined}/offer", {})
        await self.post(f"{declined}/decline")
        bank = {"bank_account": "1570000000001234", "reference": "paper 1"}
        await self.post(f"/accounts/{PRODUCER}/bank-account/set-on-paper", bank)
        [payout] = await self.api.items("/payouts")
        await self.post("/payouts/mark-paid", {"payout_ids": [payout["payout"]["id"]], "reference": "T-1"})
        # A correction after the payout leaves a difference to be paid.
        more = shown(PRODUCER, 5) | {"export_day": str(int(shown(PRODUCER, 5)["export_day"]) + 30)}
        await self.post(f"/accounts/{PRODUCER}/readings", more | {"source": "staff", "date": "2026-05-01"})

    async def meters(self):
        """Returns the id of the photo behind a customer's reading."""
        home = f"/accounts/{HOME}"
        for day, verdict, body in (
            ("91000", "reject", {"reason": "A digit too many"}),
            ("4000", "accept", None),
        ):
            doubtful = shown(REFUSED, 7) | {"day": day, "insist": True}
            sent = await self.post(f"/accounts/{REFUSED}/readings", doubtful)
            await self.post(f"/readings/{sent['reading']['id']}/{verdict}", body)
        await self.post(f"/accounts/{UNREAD}/readings", {"day": "900", "night": "900", "insist": True})
        reading = {register: str(int(kwh) + 12) for register, kwh in shown(HOME, 7).items()}
        photo = await self.post(f"{home}/photos", meter_photo(int(reading["day"]), zone="day"))
        await self.post(f"{home}/readings", reading | {"photo_ids": [photo["id"]]})
        registers = {"last": shown(SIGNED, 7), "first": {"day": "0", "night": "0"}}
        await self.post(
            f"/accounts/{SIGNED}/replace-meter",
            {"date": "2026-07-06", "serial": "N1", "digits": 5, **registers},
        )
        return photo["id"]

    async def debts(self):
        instalments = [{"date": f"2026-{month}-01", "amount": "50000"} for month in ("08", "09")]
        await self.api.put(f"/accounts/{SHOP}/schedule", {"instalments": instalments})
        await self.api.put(f"/accounts/{SHOP}/guarantee", {"description": SAMPLE, "last_day": "2026-12-31"})
        payment = {"reference": "too much", "date": "2026-07-06", "amount": "3000"}
        await self.post(f"/accounts/{HOME}/payments", payment, headers={"Idempotency-Key": "sample-payment"})
        await self.post(f"/accounts/{HOME}/refunds", {"reference": "refund 1"})

    async def live(self):
        await self.open()
        await self.close_month(1)
        await self.close_month(2, INVITED)
        await self.claims()
        objection = await self.faulty_meter()
        await jobs_at(self.runtime, "2026-03-25T10:00")
        await self.close_month(3)
        await self.post(f"{objection}/waive-lateness", {"reason": "An earthquake"})
        await self.post(f"{objection}/decide", {"outcome": "rejected", "answer": "The act stands."})
        await self.api.put(f"/accounts/{ELECTRONIC}/quantities/2026-03", {"day": "190", "night": "95"})
        lower = shown(BY_DAY, 4) | {"day": str(int(shown(BY_DAY, 4)["day"]) - 45)}
        await self.post(f"/accounts/{BY_DAY}/readings", lower | {"source": "staff", "date": "2026-04-01"})
        await self.close_month(4)
        await jobs_at(self.runtime, "2026-05-06T10:00")
        await self.solar()
        await self.close_month(5)
        await self.post("/options", {"name": "estimates", "value": "previous_month", "from": "2026-06"})
        await self.close_month(6, UNREAD)

    async def leave_things_open(self):
        """Returns what the customers and staff have in hand at the moment of the upgrade."""
        runtime = self.runtime
        self.on("2026-07-06")
        home = Chat(runtime, "telegram", TELEGRAM_ID)
        await home.share_contact(phone(HOME))
        photo_id = await self.meters()
        await self.debts()
        signed = await self.apply(SIGNED)
        await self.post(f"{signed}/offer", {})
        await self.post(f"{signed}/sign-on-paper", {"reference": "paper 2"})
        await self.post(f"{await self.apply(APPLICANT)}/offer", {})
        await self.apply(REFUSED, INVITED)
        await self.case(UNREAD, "billing_error", "Nobody read my meter.", month="2026-06")
        await self.post(f"/accounts/{UNREAD}/breaches", {"reference": "2", "note": "A late contract."})
        await jobs_at(runtime, NOW)
        await self.tariff("2026-06-01", "energy", "50", "40", group="lv")

        await home.send("CLAIM")
        await sms(runtime, phone(ELECTRONIC)).send("READ 2300")
        await sms(runtime, phone(BY_NIGHT)).send("ASK")
        await sms(runtime, phone(CLAIMANT)).send("ՀԵՌԱԽՈՍ")
        applicant = sms(runtime, phone(APPLICANT))
        await applicant.send("SIGN")
        await applicant.press("Sign")
        await sms(runtime, phone(PRODUCER)).send("PAYOUT 2200000000009999")
        link = re.search(r"/d/\w+", await sms(runtime, phone(FOUNDER)).send("PDF"))[0]

        await park(runtime, "A message that could not be handled")
        await receive(runtime, Incoming("sms", phone(BY_DAY), "BILL"), key="sample-1")
        await receive(
            runtime, Incoming("telegram", TELEGRAM_ID, pressed=next(iter(home.buttons.values()))), key="2"
        )
        upload = runtime.settings.data_dir / "upload.csv"
        upload.write_text("date,working\n2026-09-22,no\n")
        await keep_upload(runtime, path=upload, actor=OPERATOR)
        try:
            await sign_in(runtime, name="Անի", password="not her password", address="127.0.0.1")
        except Refusal:
            session = await sign_in(runtime, name="Aram", password=PASSWORD, address="127.0.0.1")
        async with runtime.write(OPERATOR) as tx:
            key = await create_key(tx, name="kept", role="admin", scopes=SCOPES)
            await save_paces(tx, {"sms": 1.0})
            await take_lease(tx, "telegram-polling", holder="a stopped replica", seconds=0)
        return {
            "now": NOW,
            "api_key": key.secret,
            "password": PASSWORD,
            "session": session,
            "document_link": link,
            "photo": f"/accounts/{HOME}/photos/{photo_id}/image",
            "codes": {card: (await codes_sent(runtime, phone(card)))[-1] for card in (APPLICANT, PRODUCER)},
            "august_readings": [
                {"card": card, "date": "2026-08-01", **shown(card, 8)}
                for card in CARDS
                if card not in (HELD, SIGNED, REFUSED)
            ],
        }

    async def answers(self):
        """Each card's statement and ledger, and the address of everything else that can be looked at."""
        statements = {card: await self.api.get(f"/accounts/{card}/statement") for card in CARDS}
        ledgers = {card: await self.api.items(f"/accounts/{card}/ledger") for card in CARDS}
        places = [{"card": card} for card in CARDS]
        for card, statement in statements.items():
            places += [{"card": card, "month": bill["month"]} for bill in statement["bills"]]
            places += [{"number": case["number"]} for case in statement["cases"]]
        paths = [
            operation.path.format(**place)
            for operation in all_operations()
            for place in [{}, *places]
            if operation.method == "GET"
            and set(operation.path_names) == set(place)
            and not operation.path.endswith(("document", "chart"))
        ]
        readable = [path for path in paths if (await self.api.send("GET", path)).status == 200]
        return {"statements": statements, "ledgers": ledgers, "readable": readable}


async def fill(url, folder):
    settings = Settings(database_url=url, data_dir=folder, public_url="https://luys.example")
    clock = Clock(datetime.fromisoformat("2026-01-01T09:00"))
    async with open_runtime(settings, clock) as runtime, serving_api(runtime) as api:
        utility = Utility(api)
        await utility.live()
        known = await utility.leave_things_open() | await utility.answers()
        assert await utility.faults() == set()
        async with runtime.read() as tx:
            tables = whole_schema().tables.values()
            empty = [
                each.name for each in tables if not await tx.scalar(select(func.count()).select_from(each))
            ]
        assert not empty, empty
    return known


def keep(name, url, folder, dump):
    known = asyncio.run(fill(url, folder))
    (KEPT / f"{name}.sql").write_text(dump(), encoding="utf-8")
    lines = (f"{json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in known.items())
    (KEPT / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
    shutil.copytree(folder / "photos", KEPT / "photos", dirs_exist_ok=True)


def output_of(*command):
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def sqlite_dump(file):
    with closing(sqlite3.connect(file)) as connection:
        return "\n".join(connection.iterdump()) + "\n"


def postgres_dump(url):
    """Without comments and psql's own commands, so that any client can run it."""
    dump = output_of("pg_dump", "--no-owner", "--no-privileges", "--rows-per-insert=1000", url)
    return re.sub(r"^(--|\\(un)?restrict ).*\n+", "", dump, flags=re.MULTILINE)


def main(postgres_server):
    if not output_of("git", "rev-parse", "HEAD").startswith(RELEASE):
        sys.exit(f"Run this in a checkout of {RELEASE}.")
    KEPT.mkdir(exist_ok=True)
    with TemporaryDirectory() as folder:
        file = Path(folder, "luys.sqlite3")
        keep("sqlite", f"sqlite:///{file}", Path(folder), lambda: sqlite_dump(file))
    with TemporaryDirectory() as folder, PostgresDatabase(postgres_server) as database:
        keep("postgres", database.url, Path(folder), lambda: postgres_dump(database.url))


if __name__ == "__main__":
    main(*sys.argv[1:])
