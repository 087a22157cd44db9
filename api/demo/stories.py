"""The made-up cases and held readings that the demo's console opens with."""

from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial

from api.demo.cast import FLAT, NEIGHBOURS, Customer
from core.actors import Actor, Role
from core.runtime import Runtime
from core.services.approvals.asking import watching
from core.services.cases.customer_acts import withdraw_case
from core.services.cases.decisions import Remedy, decide_case
from core.services.cases.filing import file_case
from core.services.cases.records import Case
from core.services.cases.staff_acts import add_note, assign_case, escalate_case, extend_case, reply_to_case
from core.services.readings.submitting import submit_reading
from core.services.solar.applying import apply
from core.services.solar.offers import offer_contract, refuse_application
from core.services.solar.records import application_by_number
from core.services.staff.members import staff_by_name
from core.storage.accounts import account_by_card
from core.storage.transaction import Transaction

AGENT, SUPERVISOR, ADMIN = "Ani", "Gor", "Demo"
STAFF: dict[str, Role] = {ADMIN: "admin", SUPERVISOR: "supervisor", AGENT: "agent"}
LONGEST_AGO = 20

Act = Callable[..., Awaitable[object]]


@dataclass(frozen=True)
class Story:
    """A case that the demo files, and what then happens to it.

    Days are working days before the demo opens. `acts` are the agent's, but for a withdrawal.
    """

    filed: int
    customer: Customer
    text: str  # of an application, its kW
    acts: Sequence[tuple[int, Act]] = ()
    kind: str = "billing_error"

    async def file(self, tx: Transaction) -> Case:
        account = await account_by_card(tx, self.customer.card)
        if self.kind == "app_application":
            return (await apply(tx, account=account, installed_kw=Decimal(self.text))).case
        return await file_case(tx, account=account, kind=self.kind, text=self.text)


async def _take_up(tx: Transaction, *, case: Case) -> None:
    await assign_case(tx, case=case, staff_id=tx.actor.staff_id)


async def _offer(tx: Transaction, *, case: Case) -> None:
    await offer_contract(tx, application=await application_by_number(tx, case.number), verified=True)


async def _refuse(tx: Transaction, *, case: Case) -> None:
    grounds = "Տեղում ստուգելիս պարզվել է, որ կայանը դեռ տեղադրված չէ։"
    await refuse_application(tx, application=await application_by_number(tx, case.number), grounds=grounds)


def _decide(outcome: str, answer: str, credit: str | None = None) -> Act:
    remedy = Remedy(amount=Decimal(credit), overbilled=True) if credit else None
    return partial(decide_case, outcome=outcome, answer=answer, remedy=remedy)


async def _ask_for_a_large_credit(tx: Transaction, *, case: Case) -> None:
    answer = "Ձեզ հաշվարկվել է հարևան հաշվիչի սպառումը։ Ներողություն։"
    async with watching(tx):
        await decide_case(
            tx, case=case, outcome="upheld", answer=answer, remedy=Remedy(amount=Decimal(24000))
        )


_STORIES = (
    Story(
        20,
        NEIGHBOURS[0],
        "Հաշվում գրված ցուցմունքը 30 կՎտժ-ով ավելի է, քան հաշվիչինը։",
        [(19, _take_up), (17, _decide("upheld", "Ցուցմունքը սխալ էր գրանցվել։ Ներողություն։", "1394.40"))],
    ),
    Story(
        18,
        NEIGHBOURS[1],
        "Ամբողջ ամիս տանը չենք եղել, բայց հաշիվ է եկել։",
        [(15, _decide("rejected", "Հաշվիչը ստուգվել է. սպառումը համապատասխանում է ցուցմունքին։"))],
    ),
    Story(
        16,
        FLAT,
        "Որտե՞ղ կարող եմ տեսնել նախորդ ամիսների հաշիվները։",
        [(14, _decide("answered", "Գրեք ՊԱՏՄՈՒԹՅՈՒՆ, և կստանաք վերջին հաշիվները։"))],
        "inquiry",
    ),
    Story(
        15,
        NEIGHBOURS[2],
        "Գիշերային ցուցմունքը սխալ է գրված։",
        [(7, _decide("rejected", "Ցուցմունքը ճիշտ է։ Ներողություն ուշացման համար։"))],
    ),
    Story(12, NEIGHBOURS[3], "My payment is missing from the bill.", [(11, withdraw_case)]),
    Story(7, NEIGHBOURS[4], "Հաշիվը կրկնակի ավելի է, քան անցյալ ամիս։", [(6, _take_up)]),
    Story(
        6,
        NEIGHBOURS[5],
        "Հաշվիչը պտտվում է, նույնիսկ երբ ամեն ինչ անջատված է։",
        [(5, _take_up), (3, partial(extend_case, reason="Հաշվիչը պետք է ստուգվի տեղում։"))],
    ),
    Story(
        5,
        NEIGHBOURS[6],
        "Հաշվում հարևանիս հաշվիչի համարն է։",
        [(4, _take_up), (2, partial(add_note, text="Խնդրել եմ տեղամասին ստուգել համարը։"))],
    ),
    Story(
        4,
        NEIGHBOURS[7],
        "Ցերեկային ցուցմունքը չի համընկնում հաշվիչի հետ։",
        [(3, _take_up), (2, partial(reply_to_case, text="Կուղարկե՞ք հաշվիչի լուսանկարը։", asks=True))],
    ),
    Story(
        3,
        NEIGHBOURS[8],
        "Համաձայն չեմ վերահաշվարկին. հաշվիչը սարքին էր։",
        [(1, partial(escalate_case, reason="Սպառողը վիճարկում է ստուգման արդյունքը։"))],
        "recalculation_objection",
    ),
    Story(2, NEIGHBOURS[9], "How do I change to a day and night meter?", kind="inquiry"),
    Story(
        2,
        NEIGHBOURS[12],
        "Ամիսներ շարունակ վճարել եմ հարևանիս սպառման դիմաց։",
        [(1, _take_up), (1, _ask_for_a_large_credit)],
    ),
    Story(1, NEIGHBOURS[10], "Հաշվում սխալ հասցե է նշված։"),
    Story(9, NEIGHBOURS[13], "8", [(6, _refuse)], "app_application"),
    Story(4, NEIGHBOURS[14], "6", [(1, _offer)], "app_application"),
    Story(2, NEIGHBOURS[15], "4.5", kind="app_application"),
)


@dataclass
class Storyteller:
    runtime: Runtime
    _cases: dict[str, Case] = field(default_factory=dict)

    async def tell(self, working_days_ago: int) -> None:
        async with self.runtime.read() as tx:
            agent = (await staff_by_name(tx, AGENT)).actor
        for story in _STORIES:
            card = story.customer.card
            if story.filed == working_days_ago:
                async with self.runtime.write(actor_of(story.customer)) as tx:
                    self._cases[card] = await story.file(tx)
            for act in (act for day, act in story.acts if day == working_days_ago):
                async with self.runtime.write(
                    actor_of(story.customer) if act is withdraw_case else agent
                ) as tx:
                    await act(tx, case=self._cases[card])
        if working_days_ago == 1:
            await self._insist_on_a_high_reading(NEIGHBOURS[11])

    async def _insist_on_a_high_reading(self, customer: Customer) -> None:
        async with self.runtime.write(actor_of(customer)) as tx:
            values = customer.meter_shows(tx.today)
            values["day"] += 2000
            await submit_reading(
                tx, account=await account_by_card(tx, customer.card), values=values, insist=True
            )


def actor_of(customer: Customer) -> Actor:
    return Actor("customer", f"sms:{customer.phone}")
