"""What goes on beside the talk: paying in the chat, a bank's payments, an outage's notices, and moves."""

import asyncio
import itertools
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal

from aiohttp import ClientError

from core.services.identity.linking import link_by_contact
from core.services.identity.people import meet_person
from core.services.integration.api_keys import SCOPES, create_key
from core.storage.tables.accounts import accounts
from core.storage.tables.books import bills, ledger
from core.storage.tables.messages import outbox
from tests.faults.records import rows_by
from tests.support.books import Books
from tests.support.waiting import until

DEBT = Decimal("5300.50")
_PAY_ALL = "Pay it all here"


@dataclass
class Payer:
    account: object
    user: object


class Errands:
    """Their cards begin with May, so the bill run leaves them alone. Half wait for `rush`, the failover."""

    def __init__(self, runtime, rush):
        self._runtime, self._rush = runtime, rush
        self.payers, self.movers, self.banked = [], [], []

    async def prepare(self, telegram, *, each):
        books, first = Books(self._runtime), ("2026-05-01", 1000, 500)
        for n in range(each):
            phone, user = f"+37493{n:06}", telegram.user()
            account = await books.card(f"3{n:06}", first, phone=phone, language="en", opening_balance=DEBT)
            async with self._runtime.write() as tx:
                person = await meet_person(tx, channel="telegram", address=str(user.id))
                await link_by_contact(tx, person_id=person.id, phone=phone)
            self.payers.append(Payer(account, user))
            self.movers.append(await books.card(f"4{n:06}", first))
        self._customer_of_the_bank = await books.card("5000000", first)
        async with self._runtime.write() as tx:
            self._key = (await create_key(tx, name="faults", role="admin", scopes=SCOPES)).secret

    def all(self, http):
        """Returns the errands that come to an end by themselves."""
        return [
            *(self._pay(payer, waits=n % 2) for n, payer in enumerate(self.payers)),
            *(self._move(http, mover, waits=n % 2) for n, mover in enumerate(self.movers)),
            self._plan_an_outage(http),
        ]

    async def bank(self, http, *, over):
        """Posts one payment after another, and notes each that was acknowledged."""
        path = f"/accounts/{self._customer_of_the_bank.card}/payments"
        for n in itertools.count(1):
            payment = {"reference": f"BANK-{n}", "date": "2026-06-01", "amount": str(n)}
            await self._post(http, path, payment, key=payment["reference"])
            self.banked.append((payment["reference"], -n))
            if over.is_set():
                return
            await asyncio.sleep(0.5)

    async def _pay(self, payer, *, waits):
        user = payer.user
        user.says("PAY")
        await _patiently(lambda: any(_PAY_ALL in heard.buttons for heard in user.heard))
        user.presses(_PAY_ALL)
        invoice = await _patiently(lambda: next((each.invoice for each in user.heard if each.invoice), None))

        async def accepted():
            with suppress(TimeoutError):
                return await user.checks_out(invoice) is None

        await _patiently(accepted)
        if waits:
            await self._rush.wait()
        user.is_redelivered(user.is_charged(invoice, date=int(self._runtime.clock.now().timestamp())))

    async def _move(self, http, leaver, *, waits):
        if waits:
            await self._rush.wait()
        path, reading = f"/accounts/{leaver.card}", {"day": "1080", "night": "530"}
        await self._post(http, f"{path}/close", {"date": "2026-05-20", "reading": reading})
        await self._post(http, f"{path}/open-next", {"newcomer": {"card": f"9{leaver.card}", "name": "Mane"}})

    async def _plan_an_outage(self, http):
        await self._rush.wait()
        times = {"start": "2026-06-08T10:00:00", "expected_end": "2026-06-08T13:00:00"}
        cards = [payer.account.card for payer in self.payers]
        await self._post(http, "/outages", {"kind": "planned", "cards": cards, **times})

    async def _post(self, http, path, body, *, key=None):
        """Repeats a write until it is answered, as the API's manual says to."""
        headers = {"Authorization": f"Bearer {self._key}", "Idempotency-Key": key or path.replace("/", "-")}

        async def answered():
            with suppress(ClientError):
                async with http.post(f"/api/v1{path}", json=body, headers=headers) as response:
                    assert response.status in (200, 201, 500), await response.text()
                    return response.status != 500

        await _patiently(answered)

    async def each_was_done_once(self):
        runtime = self._runtime
        paid = await rows_by(runtime, ledger.c.account_id, ledger.c.kind == "payment")
        assert [(row.reference, row.amount) for row in paid[self._customer_of_the_bank.id]] == self.banked
        told = await rows_by(runtime, outbox.c.address, outbox.c.key.startswith("outage"))
        for payer in self.payers:
            assert [row.amount for row in paid[payer.account.id]] == [-DEBT]
            [notice] = told[str(payer.user.id)]
            assert notice.text in [heard.message.get("text") for heard in payer.user.heard]
        billed = await rows_by(runtime, bills.c.account_id)
        cards = await rows_by(runtime, accounts.c.card)
        for leaver in self.movers:
            [closed], [newcomer] = cards[leaver.card], cards[f"9{leaver.card}"]
            assert (str(closed.closed_on), newcomer.closed_on) == ("2026-05-20", None)
            assert [str(bill.month) for bill in billed[leaver.id]] == ["2026-05"]


async def _patiently(condition):
    return await until(condition, seconds=None, every=0.2)
