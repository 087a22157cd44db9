"""A dispatchers' room, driven as a test reads. Times with no day are on 5 May 2026."""

from datetime import datetime
from decimal import Decimal

from core.actors import OPERATOR, Actor
from core.imports.importing import import_file
from core.rules.yerevan import YEREVAN
from core.services.billing.ledger.adjustments import list_adjustments
from core.services.messaging.deliveries import still_wanted
from core.services.outages.entering import Entry, cancel_outage, change_outage, enter_outage
from core.services.outages.records import outage_by_id
from core.services.staff.alerts import list_alerts
from core.storage.outbox import due_messages, settle
from tests.support.books import Books
from tests.support.cases import act, jobs_at

AGENT = Actor("staff", "Ani", "agent")


def at(written):
    return datetime.fromisoformat(written if "T" in written else f"2026-05-05T{written}").replace(
        tzinfo=YEREVAN
    )


def _timed(fields):
    return {
        name: at(value) if value and name in ("start", "expected_end", "end") else value
        for name, value in fields.items()
    }


class Dispatch(Books):
    def now(self, written):
        self.runtime.clock.move_to(at(written))

    async def home(self, number, area="Kentron", settlement="town", *, month_costs=3600, **columns):
        """Card 100000N, with phone +3749100000N, whose April cost that much at an invented 36.00 a kWh."""
        await self.tariff("2026-04-01", "energy", "36", "36", group="vulnerable")
        readings = ("2026-04-01", 0, 0), ("2026-05-01", Decimal(month_costs) / 36, 0)
        columns = {"phone": f"+3749100000{number}", "language": "en", "tariff_group": "vulnerable"} | columns
        return await self.card(f"100000{number}", *readings, area=area, settlement=settlement, **columns)

    async def enter(self, start, end=None, **fields):
        fields = _timed(
            {"start": start, "end": end, "areas": [] if "cards" in fields else ["Kentron"]} | fields
        )
        return await act(self.runtime, AGENT, enter_outage, entry=Entry(**fields))

    async def change(self, outage, **fields):
        return await act(self.runtime, AGENT, change_outage, outage_id=outage.id, **_timed(fields))

    async def cancel(self, outage):
        return await act(self.runtime, AGENT, cancel_outage, outage_id=outage.id, reason="A mistake")

    async def fresh(self, outage):
        return await self.look(outage_by_id, outage_id=outage.id)

    async def jobs(self):
        return await jobs_at(self.runtime, self.runtime.clock.now().isoformat())

    async def credited(self, account):
        """The sum of the card's penalties, billed or not."""
        posted = await self.look(list_adjustments, account_id=account.id)
        return -sum(each.amount for each in posted if each.kind == "distributor_penalty")

    async def alerts(self):
        return [each.text.render("en").replace("\xa0", " ") for each in await self.look(list_alerts)]

    async def sent(self, *, lanes=(1, 2, 3)):
        """Sends the waiting notices as a sender would. Returns their texts by the last digit of the phone."""
        heard, span = {}, (min(lanes), max(lanes))
        async with self.runtime.write() as tx:
            while due := await due_messages(tx, channel="sms", lanes=span, limit=100):
                wanted = await still_wanted(tx, due)
                await settle(tx, [(each.id, "sent", None) for each in wanted])
                for each in wanted:
                    if each.key.startswith(("outage", "adjustment")):
                        heard.setdefault(int(each.address[-1]), []).append(each.text.replace("\xa0", " "))
        return heard

    async def load(self, path, text, kind="outages", **options):
        if text is not None:
            path.write_text(text)
        return await import_file(self.runtime, kind=kind, path=path, actor=OPERATOR, **options)
