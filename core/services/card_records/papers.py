"""The papers that are kept with a card (§32). Two kinds record access to the automated system (§78)."""

from dataclasses import asdict, dataclass, replace
from datetime import date, datetime
from typing import Literal, get_args

from sqlalchemy import select

from core.refusals import NotFound, Refusal
from core.rules.deadlines import delivered_by_announcement
from core.rules.recalculation_choice import Facts
from core.services.card_records.requests import answer_or_tell
from core.services.photos.files import ReceivedFile, SentFile, content_of
from core.services.validation import check_day, checked_text
from core.storage.accounts import Account, lock_accounts
from core.storage.audit import audit
from core.storage.entries import enter, take_back
from core.storage.tables.card_records import card_papers
from core.storage.transaction import Transaction
from locales import Text

ACCESS_GIVEN, ACCESS_OFFERED = "system_access", "system_access_notice"
PaperKind = Literal[
    "contract",
    "meter_act",
    "boundary_points",
    "installation",
    "recalculation",
    "demand_request",
    "reserved_capacity",
    "system_access",
    "system_access_notice",
    "returned_post",
    "other",
]
PAPER_KINDS: tuple[str, ...] = get_args(PaperKind)

_ROW = card_papers.c


@dataclass(frozen=True, slots=True)
class Paper:
    id: int
    kind: str
    dated: date
    text: str
    file: SentFile | None
    entered_at: datetime
    entered_by: str
    taken_back_at: datetime | None
    taken_back_by: str | None
    taken_back_because: str | None

    @property
    def label(self) -> Text:
        if self.kind == "returned_post":  # It is dated by the later of its two announcements (§8).
            return Text("duties.paper.returned_post", day=delivered_by_announcement(self.dated))
        return Text(f"duties.paper.kind.{self.kind}")


async def list_papers(tx: Transaction, *, account_id: int) -> list[Paper]:
    """Returns the card's papers, newest first, with those that were taken back."""
    own = [name for name in Paper.__dataclass_fields__ if name != "file"]
    query = select(card_papers).where(_ROW.account_id == account_id).order_by(_ROW.id.desc())
    return [
        Paper(
            **{name: getattr(row, name) for name in own},
            file=row.digest and SentFile(row.id, row.digest, row.ending, row.name, row.size, row.entered_by),
        )
        for row in await tx.execute(query)
    ]


async def add_paper(
    tx: Transaction, *, account: Account, kind: str, dated: date, text: str, file: ReceivedFile | None = None
) -> Paper:
    """Keeps a paper, or only its particulars. Entered again, it is the same paper.

    One that gives access answers the customer's request for it.
    """
    tx.actor.require("agent")
    if kind not in PAPER_KINDS:
        raise Refusal(Text("books.not_one_of", choices=", ".join(PAPER_KINDS)), field="kind")
    check_day(dated, "dated", earliest=date(1900, 1, 1), latest=tx.today)
    if kind == "returned_post":
        delivered_by_announcement(dated)  # It refuses a day before the rules.
    text = checked_text(text, "text")
    await lock_accounts(tx, [account.id])
    given = kind, dated, text, file and file.digest
    for each in await list_papers(tx, account_id=account.id):
        if (
            not each.taken_back_at
            and (each.kind, each.dated, each.text, each.file and each.file.digest) == given
        ):
            return each
    particulars = {"kind": kind, "dated": dated, "text": text, **(asdict(file) if file else {})}
    paper_id = await enter(tx, card_papers, account_id=account.id, **particulars)
    await audit(tx, "card.paper_added", account_id=account.id, paper_kind=kind)
    if kind == ACCESS_GIVEN:
        told = Text("duties.access.told", card=account.card, day=dated, how=text)
        await answer_or_tell(tx, account=account, kind="system_access", key=f"paper:{paper_id}", text=told)
    return await _paper(tx, account, paper_id)


async def take_back_paper(tx: Transaction, *, account: Account, entry_id: int, reason: str) -> Paper:
    """Strikes out a paper that was entered by mistake. It stays on the card (§33), but no longer counts."""
    tx.actor.require("supervisor")
    reason = checked_text(reason, "reason")
    await take_back(tx, card_papers, account_id=account.id, entry_id=entry_id, reason=reason)
    paper = await _paper(tx, account, entry_id)
    await audit(tx, "card.paper_taken_back", account_id=account.id, paper_kind=paper.kind, reason=reason)
    return paper


async def open_paper(tx: Transaction, *, account: Account, entry_id: int) -> tuple[SentFile, bytes]:
    tx.actor.require("agent")
    if (file := (await _paper(tx, account, entry_id)).file) is None:
        raise NotFound(Text("live.file.no_such_file"), field="entry_id")
    return file, await content_of(tx, file)


async def access_since(tx: Transaction, *, account_id: int, told_too: bool = True) -> date | None:
    """Returns the day on which the customer got access to the automated system, or was told of the right."""
    kinds = (ACCESS_GIVEN, ACCESS_OFFERED) if told_too else (ACCESS_GIVEN,)
    papers = await list_papers(tx, account_id=account_id)
    return min((each.dated for each in papers if each.kind in kinds and not each.taken_back_at), default=None)


async def with_recorded_access(tx: Transaction, facts: Facts, *, account_id: int, discovered: date) -> Facts:
    """Adds to a fault's facts the access that the card records from before its discovery (§94(3))."""
    since = await access_since(tx, account_id=account_id) if facts.automated else None
    return replace(facts, customer_access=True) if since and since < discovered else facts


async def _paper(tx: Transaction, account: Account, entry_id: int) -> Paper:
    for each in await list_papers(tx, account_id=account.id):
        if each.id == entry_id:
            return each
    raise NotFound(Text("duties.no_such_entry"), field="entry_id")
