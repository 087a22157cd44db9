"""An application to move in, and how to find one. Nothing here is confidential."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select

from core.refusals import NotFound
from core.rules.contracts import Use, papers_for
from core.services.accounts.search import search_accounts
from core.services.accounts.search_by_number import with_meter
from core.services.accounts.shared_meters import serial_key
from core.services.cases.records import Case, case_by_number, list_cases
from core.storage.accounts import ACCOUNTS, Account
from core.storage.tables.accounts import accounts
from core.storage.tables.cases import cases
from core.storage.tables.contracts import move_ins, papers
from core.storage.transaction import Transaction
from locales import Language, Text

_CARDS_SUGGESTED = 8


@dataclass(frozen=True, slots=True)
class Paper:
    id: int
    kind: str
    ending: str
    received_at: datetime


@dataclass(frozen=True, slots=True)
class MoveIn:
    case: Case
    premises: str
    use: Use
    occupancy: bool
    responsible: str
    language: Language
    papers: tuple[Paper, ...]

    @property
    def allowed_papers(self) -> tuple[str, ...]:
        return papers_for(self.use, occupancy=self.occupancy)


async def move_in_of(tx: Transaction, case: Case) -> MoveIn:
    own = move_ins.c
    query = select(own.premises, own.use, own.occupancy, own.responsible, own.language)
    if not (row := (await tx.execute(query.where(own.case_id == case.id))).first()):
        raise NotFound(Text("movein.no_such_application", number=case.number), field="number")
    attached = select(*(papers.c[name] for name in Paper.__match_args__)).where(papers.c.case_id == case.id)
    found = tuple(Paper(*each) for each in await tx.execute(attached.order_by(papers.c.id)))
    return MoveIn(case, papers=found, **row._asdict())


async def move_in_by_number(tx: Transaction, number: str) -> MoveIn:
    """Returns the application of that number, or the one that a case about supply follows from."""
    tx.actor.require("agent")
    case = await case_by_number(tx, number)
    if case.kind == "supply":
        on_card = await list_cases(tx, account_ids=[case.account_id], limit=None)
        case = next((each for each in on_card if each.status == "approved"), case)
    return await move_in_of(tx, case)


async def applications_of(tx: Transaction, *, person_id: int, only_open: bool = True) -> list[Case]:
    """Returns the person's applications that have no card yet, newest first."""
    found = await list_cases(tx, account_ids=(), person_id=person_id, only_open=only_open)
    return [case for case in found if case.kind == "move_in"]


async def supply_case(tx: Transaction, application: MoveIn) -> Case | None:
    """Returns the case that holds §47's deadline, which approval opens unless the power is on already."""
    if application.case.card_id is None:
        return None
    on_card = await list_cases(tx, account_ids=[application.case.card_id], limit=None)
    return next((case for case in on_card if case.kind == "supply"), None)


async def likely_cards(tx: Transaction, application: MoveIn) -> list[Account]:
    """Returns the cards whose meter or address fits what the applicant wrote. It is for staff alone."""
    tx.actor.require("agent")
    words = application.premises.replace(",", " ").split()
    named = [each for word in words if len(serial_key(word)) > 3 for each in await with_meter(tx, word)]
    on_meter = ACCOUNTS.where(accounts.c.id.in_(named))
    found = [Account(*row) for row in await tx.execute(on_meter.order_by(accounts.c.id.desc()))]
    return (found or await search_accounts(tx, application.premises))[:_CARDS_SUGGESTED]


async def has_ever_applied(tx: Transaction, *, person_id: int) -> bool:
    return bool(await tx.scalar(select(cases.c.id).where(cases.c.person_id == person_id).limit(1)))
