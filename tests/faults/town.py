"""The customers of a fault run, on 1 June 2026: three months are unbilled and May's readings are wanted."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from sqlalchemy import insert, select

from core.services.identity.linking import link_by_contact
from core.services.identity.people import meet_person
from core.storage.tables.accounts import accounts, meters
from core.storage.tables.readings import readings
from tests.support.books import Books
from tests.support.cases import claim
from tests.support.poison import POISON
from tests.support.records import add_account

MESSAGES_EACH = 10
MONTHS = 3
PAYOUT = Decimal("6000.00")
APOLOGY = "Sorry, we could not handle"

_SILENT_FOR_EACH_TALKER = 3
_FEWEST_SILENT = 900  # enough for the bill run and the reminders to take several batches
_PRODUCERS = 3


@dataclass
class Talker:
    """Every other message answers the one before, so none can be lost, doubled or moved unnoticed."""

    account_id: int
    phone: str
    user: object  # on Telegram; None by SMS
    blocks_the_bot: bool
    readings: list = field(default_factory=list)
    cases: list = field(default_factory=list)
    script: list = field(default_factory=list)  # each message, with words that only its kind of reply has

    @property
    def address(self):
        return str(self.user.id) if self.user else self.phone

    def write_script(self, *, poisoned):
        self.script.append((f"CLAIM {POISON}", APOLOGY) if poisoned else ("BILL", None))
        self._read(in_pieces=True)
        self._file("CLAIM", "the first claim", asked=None)
        self._read(in_pieces=False)
        self._file("ASK", "a question in two steps", asked="What would you like to ask?")
        self._read(in_pieces=True)
        self._file("CLAIM", "the second claim", asked=None)
        assert len(self.script) == MESSAGES_EACH

    def _read(self, *, in_pieces):
        day, night = 1800 + len(self.readings), 900 + len(self.readings)
        self.readings.append((day, night))
        if in_pieces:
            self.script.append((str(day), f"so far: day {day}"))
        self.script.append((str(night) if in_pieces else f"READ {day} {night}", f"day {day}, night {night}."))

    def _file(self, command, words, *, asked):
        self.cases.append(words)
        if asked:
            self.script.append((command, asked))
        self.script.append((words if asked else f"{command} {words}", "is registered"))


@dataclass
class Town:
    talkers: list
    silent: dict  # each card's number, if it has one, by its id
    producers: list  # each is owed a payout, and has a claim that is past its deadline

    @property
    def account_ids(self):
        return {*(talker.account_id for talker in self.talkers), *self.silent, *self.producers}

    @property
    def bills(self):
        return MONTHS * len(self.account_ids)


async def found_town(runtime, telegram, *, talkers):
    books = Books(runtime)
    await books.tariff("2025-05-01", "surplus", 20)
    # 300 kWh are left over when the solar year ends with April.
    exported = {"2026-02-01": 0, "2026-03-01": 100, "2026-04-01": 200, "2026-05-01": 300}
    history = [(day, 0, 0, kwh, 0) for day, kwh in exported.items()]
    producers = [await books.producer(f"200000{n}", "2026-02", *history) for n in range(_PRODUCERS)]

    silent = max(_FEWEST_SILENT, _SILENT_FOR_EACH_TALKER * talkers)
    phones = [f"+37491{n:06}" if n < 2 * talkers else None for n in range(talkers + silent)]
    cards = await _households(runtime, phones)
    people = [
        Talker(account_id, phone, telegram.user() if n % 4 else None, blocks_the_bot=n % 8 == 7)
        for n, (account_id, phone) in enumerate(cards[:talkers])
    ]
    async with runtime.write() as tx:
        for n, talker in enumerate(people):
            talker.write_script(poisoned=n == 1)
            if talker.user:
                person = await meet_person(tx, channel="telegram", address=talker.address)
                await link_by_contact(tx, person_id=person.id, phone=talker.phone)

    books.on("2026-05-05")
    for producer in producers:
        await claim(runtime, producer, "nobody will answer this")
    books.on("2026-06-01")
    return Town(people, dict(cards[talkers:]), [producer.id for producer in producers])


async def _households(runtime, phones):
    """One card is made the slow way, and the others after its pattern. Returns each id with its phone."""
    first = await add_account(runtime, "1000000", phone=phones[0], language="en")
    async with runtime.write() as tx:
        pattern = (await tx.execute(select(accounts).filter_by(id=first.id))).one()._asdict()
        del pattern["id"]
        rows = [pattern | {"card": f"1{n:06}", "phone": phone} for n, phone in enumerate(phones) if n]
        await tx.execute(insert(accounts), rows)
        added = select(accounts.c.id, accounts.c.phone).where(accounts.c.id >= first.id)
        cards = (await tx.execute(added.order_by(accounts.c.id))).all()
        await tx.execute(
            insert(meters), [{"account_id": id, "serial": f"S{id}", "digits": 6} for id, _ in cards[1:]]
        )
        fitted = await tx.execute(
            select(meters.c.account_id, meters.c.id).where(meters.c.account_id >= first.id)
        )
        entered = {"source": "distributor", "entered_at": tx.now, "entered_by": str(tx.actor)}
        taken = [
            {
                "taken_on": date(2026, 2 + n, 1),
                "day": Decimal(1000 + 200 * n),
                "night": Decimal(500 + 100 * n),
            }
            for n in range(MONTHS + 1)
        ]
        rows = [
            {"account_id": card, "meter_id": meter, **entered, **one}
            for card, meter in fitted
            for one in taken
        ]
        await tx.execute(insert(readings), rows)
    return cards
