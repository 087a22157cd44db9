"""Staff who collect debts, on cards whose April bill of 6,472.00 was due on 12 May 2026."""

from sqlalchemy import select, update

from core.jobs.tasks.debt import watch_disconnections
from core.refusals import Refusal
from core.services.billing.collection import staff_acts
from core.services.billing.collection.warning import warn
from core.services.billing.disconnections.records import latest_disconnection
from core.services.policies.values import set_policy
from core.services.staff.alerts import list_alerts
from core.storage.tables.messages import outbox
from tests.support.books import Books
from tests.support.cases import billed_card


class Office(Books):
    async def policy(self, name, value="on"):
        await self.do(set_policy, name=f"debt.{name}", value=value)

    async def debtor(self, stage=None, **columns):
        """Warned on Monday 18 May, and cleared and disconnected on Thursday 21 May, as far as `stage`."""
        self.on("2026-05-05")
        card = await billed_card(self.runtime, **columns)
        self.on("2026-05-18")
        if stage:
            await self.do(warn, account=card)
        if stage not in (None, "warned"):
            await self.settle("delivered")
            self.on("2026-05-21")
        if stage in ("cleared", "disconnected"):
            await self.do(staff_acts.clear, account=card)
        if stage == "disconnected":
            await self.do(staff_acts.record_disconnection, account=card)
        return card

    async def settle(self, state):
        """Ends the notices that are on their way, as a sender or a delivery report does."""
        async with self.runtime.write() as tx:
            going = update(outbox).where(outbox.c.state.in_(("waiting", "sent")))
            await tx.execute(going.values(state=state, settled_at=tx.now))
        await self.watch()

    async def watch(self):
        await watch_disconnections.work(self.runtime)

    async def record(self, card):
        return await self.look(latest_disconnection, account_id=card.id)

    async def stage(self, card):
        return (await self.record(card)).stage

    async def told(self, key="disconnection"):
        query = select(outbox.c.text).where(outbox.c.key.startswith(key), outbox.c.state != "dropped")
        async with self.runtime.read() as tx:
            texts = (await tx.execute(query.order_by(outbox.c.id))).scalars()
        return [text.replace("\xa0", " ") for text in texts]

    async def alerts(self):
        return [each.text.render("en") for each in await self.look(list_alerts)]

    async def refused(self, service, card, **arguments):
        """The key of the refusal."""
        try:
            await self.do(service, account=card, **arguments)
        except Refusal as refusal:
            return refusal.text.key
        raise AssertionError("it was not refused")
