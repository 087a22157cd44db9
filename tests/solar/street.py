"""Neighbours with roofs: cards 1000001, 1000002 and so on, each with its own phone."""

from decimal import Decimal

from sqlalchemy import select

from core.actors import Actor
from core.rules.months import Month
from core.services.billing.changes.memberships import Membership, add_memberships, list_memberships
from core.services.solar.applying import NamedPoint, apply, change_points
from core.services.solar.consents import consent_on_paper
from core.services.solar.offers import offer_contract
from core.services.solar.records import application_by_number
from core.services.solar.signing import sign_on_paper
from core.storage.accounts import account_by_id
from core.storage.tables.messages import outbox
from tests.support.books import Books
from tests.support.cases import act
from tests.support.customers import codes_sent
from tests.support.records import add_reading
from tests.support.transcript import sms

AGENT = Actor("staff", "Ani", "agent")
SUPERVISOR = Actor("staff", "Lilit", "supervisor")
BANK = "1570000000001234"
NAMES = {1: "Aram", 2: "Gohar", 3: "Davit", 4: "Mane"}


class Street(Books):
    async def house(self, n, *readings, **columns):
        ordinary = {"name": NAMES.get(n, f"Neighbour {n}"), "phone": f"+374910000{n:02}", "language": "en"}
        return await self.card(
            str(1000000 + n), *readings, **ordinary | {"reversible": True, "max_kw": 10} | columns
        )

    async def netted(self, account, since="2026-04", *, founder=None, kw=5):
        membership = Membership(account.id, (founder or account).id, kw, Month.parse(since))
        await self.do(add_memberships, memberships=[membership])
        return account

    async def group(self):
        """Aram's plant has covered Gohar's use since April."""
        founder = await self.netted(await self.house(1))
        return founder, await self.netted(await self.house(2), founder=founder, kw=None)

    async def flows(self, account, first, *months):
        """Each month's kWh on each register, as readings on the 1st."""
        totals = [0] * len(months[0])
        for at, month in enumerate([totals, *months]):
            totals = [total + more for total, more in zip(totals, month, strict=True)]
            await add_reading(self.runtime, account, str((Month.parse(first) + at).start), *totals)

    async def staff(self, service, /, **arguments):
        return await act(self.runtime, AGENT, service, **arguments)

    async def application(self, number="100016"):
        return await self.look(application_by_number, number=number)

    async def apply(self, account, kw=5, *others):
        points = [NamedPoint(other.card, own=True) for other in others]
        return await self.staff(apply, account=account, installed_kw=Decimal(kw), points=points)

    async def change(self, account, add=(), remove=()):
        add = [NamedPoint(other.card, own=True) for other in add]
        return await self.staff(
            change_points, account=account, add=add, remove=[other.card for other in remove]
        )

    async def consent(self, account, number="100016", kw=None):
        kw = kw and Decimal(kw)
        return await self.staff(
            consent_on_paper, account=account, number=number, reference="p1", installed_kw=kw
        )

    async def offer(self, number="100016", **terms):
        return await self.staff(offer_contract, application=await self.application(number), **terms)

    async def sign(self, number="100016", **paper):
        return await self.staff(
            sign_on_paper, application=await self.application(number), reference="p2", **paper
        )

    async def conclude(self, application, *consenting):
        for account in consenting:
            await self.consent(account, application.number)
        await self.offer(application.number)
        return await self.sign(application.number)

    def phone(self, account):
        return sms(self.runtime, account.phone)

    async def code(self, account):
        return (await codes_sent(self.runtime, account.phone))[-1]

    async def told(self, account):
        """The solar notices sent to that card, oldest first."""
        own = select(outbox.c.text).where(
            outbox.c.key.startswith("solar:"), outbox.c.account_id == account.id
        )
        async with self.runtime.read() as tx:
            return [
                text.replace("\xa0", " ") for text in (await tx.execute(own.order_by(outbox.c.id))).scalars()
            ]

    async def memberships(self, account):
        """Each membership as "founder's card, kW, since, until"."""
        async with self.runtime.read() as tx:
            return [
                f"{(await account_by_id(tx, each.founder_id)).card} {each.plant_kw} {each.since} {each.until}"
                for each in await list_memberships(tx, account_id=account.id)
            ]
