"""What goes wrong during a fault run, in an order drawn from its seed."""

import asyncio
from collections import Counter

from core.storage.outbox import Outgoing, enqueue
from core.storage.tables.messages import outbox
from tests.faults.records import bills_of_the_run, count
from tests.support.waiting import until

BYSTANDER = "+37455999999"


class Mishaps:
    def __init__(self, chance, *, runtime, town, replicas, telegram, pair, to_database, to_kannel, rush):
        self.tally = Counter()
        self._pair, self._rush = pair, rush
        self._chance, self._runtime, self._town, self._replicas = chance, runtime, town, replicas
        self._telegram, self._to_database, self._to_kannel = telegram, to_database, to_kannel

    async def strike_until(self, enough, *, mean_gap):
        """The first kill is aimed at the bill run. Then come the failover, and rounds of every kind."""
        await until(lambda: bills_of_the_run(self._runtime))
        await self.kill(*self._replicas)
        await self.fail_over()
        while True:
            kinds = [self.kill] * 3 + [self.database_away, self.kannel_away, self.refuse_429, self.refuse_500]
            for kind in self._chance.sample(kinds, len(kinds)):
                await asyncio.sleep(self._chance.expovariate(1 / mean_gap))
                await kind()
            if await enough():
                return

    async def kill(self, *victims):
        victims = victims or [self._chance.choice(self._replicas)]
        await asyncio.gather(*(victim.kill() for victim in victims))
        self.tally["kill -9"] += len(victims)
        if await bills_of_the_run(self._runtime) < self._town.bills:
            self.tally["of them in the bill run"] += len(victims)
        if await count(self._runtime, outbox, kind="reminder", state="waiting"):
            self.tally["of them with reminders waiting"] += len(victims)
        await asyncio.gather(*(victim.start() for victim in victims))

    async def fail_over(self):
        """Those who wait for the rush send while the primary is alone, and while there is none."""
        if not self._pair:
            self._rush.set()
            return
        await self._pair.fail_over(meanwhile=self._rush.set)
        await self._runtime.database.close()  # the test's own connections to the old primary
        self.tally["standby promoted"] += 1

    async def database_away(self):
        """SQLite has no connection to cut. There, another process takes the file for as long."""
        self.tally["database away"] += 1
        seconds = self._chance.uniform(0.2, 1.5)
        if self._to_database:
            await asyncio.gather(*(_cut(relay, seconds) for relay in self._to_database))
        else:
            async with self._runtime.write():
                await asyncio.sleep(seconds)

    async def kannel_away(self):
        """The town may have no SMS to send just then, so a bystander's makes sure that one is turned away."""
        self.tally["Kannel away"] += 1
        self._to_kannel.cut()
        await asyncio.sleep(self._chance.uniform(1, 2))
        if not self._to_kannel.turned_away:
            async with self._runtime.write() as tx:
                await enqueue(tx, [Outgoing(channel="sms", address=BYSTANDER, language="en", text="Hello")])
            await until(lambda: self._to_kannel.turned_away)
        self._to_kannel.mend()

    async def refuse_429(self):
        self.tally["429"] += 1
        self._telegram.fail("sendMessage", 429)

    async def refuse_500(self):
        self.tally["500 or 502"] += 10
        self._telegram.fail("sendMessage", *self._chance.choices([500, 502], k=10))


async def _cut(relay, seconds):
    relay.cut()
    await asyncio.sleep(seconds)
    relay.mend()
