"""Who is netted with whom from a given month on, and the end of a group (§88.5, §88.10)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from sqlalchemy import ColumnElement, or_, select

from core.refusals import Conflict
from core.rules.deadlines import group_end
from core.rules.eligibility import takes_effect
from core.rules.months import Month
from core.services.billing.calculation.locks import lock_books
from core.services.billing.changes.memberships import Membership, add_memberships, end_membership, unbroken
from core.services.calendar import load_calendar
from core.services.identity import codes
from core.services.solar.notices import in_chat, tell
from core.services.validation import MAX_REFERENCE, checked_text
from core.storage.accounts import ACCOUNTS, Account
from core.storage.audit import audit
from core.storage.tables.accounts import accounts
from core.storage.tables.memberships import memberships
from core.storage.transaction import Transaction
from locales import Language, Text

_ROW = memberships.c


@dataclass(frozen=True, slots=True)
class Member:
    account: Account
    membership: Membership

    @property
    def is_founder(self) -> bool:
        return self.membership.founder_id == self.account.id


@dataclass(frozen=True, slots=True)
class Ending:
    """When a group ends, and who leaves it.

    The group ends on `day`. That month is still netted whole, and `apart_from` is the next.
    """

    day: date
    apart_from: Month
    leaving: Sequence[Member]

    @property
    def text(self) -> Text:
        return Text("solar.told.group_ends", day=self.day, month=self.apart_from)


def same_holder(one: Account, other: Account) -> bool:
    """Tells whether two cards have the same phone number.

    One code then reaches both, so one signature covers them.
    """
    return one.phone is not None and one.phone == other.phone


async def place_of(tx: Transaction, *, account_id: int, month: Month) -> Member | None:
    """Returns the card's membership in that month, or else the first to come."""
    return next(iter(await _lasting(tx, _ROW.account_id == account_id, month)), None)


async def others_with(tx: Transaction, *, founder_id: int, month: Month) -> list[Member]:
    """Returns the founder's other points and members, in that month or later."""
    return await _lasting(tx, (_ROW.founder_id == founder_id) & (_ROW.account_id != founder_id), month)


async def release(
    tx: Transaction, members: Sequence[Member], *, month: Month, founder: Account, quietly: bool = False
) -> None:
    """Takes members out of a group, and tells them unless `quietly`.

    From that month they are billed alone. One with a plant stays an APP, or its export would be lost.
    """
    for member in members:
        was = member.membership
        await end_membership(tx, account_id=was.account_id, until=month)
        if was.plant_kw is not None:
            alone = Membership(was.account_id, was.account_id, was.plant_kw, month, signed_on=was.signed_on)
            await add_memberships(tx, memberships=[alone])
        if quietly:
            continue
        key = "solar.told.released" if was.plant_kw is None else "solar.told.released_with_plant"
        text = Text(key, card=member.account.card, founder=founder.name, month=month)
        await tell(tx, was.account_id, f"released:{founder.card}:{tx.today}", text)


async def plan_ending(tx: Transaction, *, account: Account) -> Ending:
    """Returns what notice given today would do.

    The founder stays an APP, with the points that are their own.
    """
    day = group_end(await load_calendar(tx), tx.today).day
    others = await others_with(tx, founder_id=account.id, month=takes_effect(day))
    leaving = [member for member in others if not same_holder(member.account, account)]
    if not leaving:
        raise Conflict(Text("solar.no_group", card=account.card))
    return Ending(day, takes_effect(day), leaving)


async def request_ending(tx: Transaction, *, account: Account, language: Language) -> Ending:
    ending = await plan_ending(tx, account=account)
    act = Text("solar.act.end_group", card=account.card)
    await codes.send_code(tx, account=account, purpose="end_group", act=act, language=language)
    return ending


async def end_group(tx: Transaction, *, account: Account, code: str) -> Ending | None:
    """Ends the card's group if the code is right. Commit a None too, so that the try counts."""
    await lock_books(tx, [account.id])
    ending = await plan_ending(tx, account=account)
    if not await codes.redeem_code(tx, account=account, purpose="end_group", code=code):
        return None
    return await _end(tx, account, ending)


async def end_group_on_paper(tx: Transaction, *, account: Account, reference: str) -> Ending:
    tx.actor.require("agent")
    reference = checked_text(reference, "reference", limit=MAX_REFERENCE)
    await lock_books(tx, [account.id])
    return await _end(tx, account, await plan_ending(tx, account=account), reference=reference)


async def _end(tx: Transaction, account: Account, ending: Ending, **paper: str) -> Ending:
    await release(tx, ending.leaving, month=ending.apart_from, founder=account)
    await audit(tx, "solar.group_ended", account_id=account.id, until=ending.apart_from, **paper)
    if not in_chat(tx):
        await tell(tx, account.id, f"ended:{tx.today}", ending.text)
    return ending


async def _lasting(tx: Transaction, which: ColumnElement[bool], month: Month) -> list[Member]:
    own = [_ROW[name] for name in Membership.__match_args__]
    query = (
        select(*own, *ACCOUNTS.selected_columns)
        .join_from(memberships, accounts, accounts.c.id == _ROW.account_id)
        .where(which, or_(_ROW.until.is_(None), _ROW.until > month))
        .order_by(_ROW.since, accounts.c.card)
    )
    by_card: dict[Account, list[Membership]] = {}
    for row in await tx.execute(query):
        by_card.setdefault(Account(*row[len(own) :]), []).append(Membership(*row[: len(own)]))
    return [Member(account, each) for account, rows in by_card.items() for each in unbroken(rows)]
