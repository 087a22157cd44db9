"""Ending a card's netting: its APP status, or its place in another's group (§88.5, §88.14)."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from sqlalchemy import insert

from core.refusals import Conflict
from core.rules.deadlines import group_end
from core.rules.eligibility import check_member_change, takes_effect
from core.rules.months import Month
from core.services.billing.calculation.locks import lock_books
from core.services.calendar import load_calendar
from core.services.identity import codes
from core.services.solar.applying import refuse_while_applying
from core.services.solar.checks import last_member_change
from core.services.solar.endings import end_memberships
from core.services.solar.groups import Member, others_with, place_of, release, same_holder
from core.services.solar.notices import in_chat, tell
from core.services.validation import MAX_REFERENCE, checked_text
from core.storage.accounts import Account, account_by_id
from core.storage.audit import audit
from core.storage.tables.solar import group_departures
from core.storage.transaction import Transaction
from locales import Language, Text

# status: the card stops being an APP. group: it leaves another's group, and keeps any plant of its own.
What = Literal["status", "group"]


@dataclass(frozen=True, slots=True)
class Leaving:
    """What a notice does. It holds from `day`, whose month is still netted whole."""

    what: What
    place: Member
    day: date
    others: int = 0  # the points and members that lose their founder

    @property
    def apart_from(self) -> Month:
        return takes_effect(self.day)

    @property
    def text(self) -> Text:
        own = {"card": self.place.account.card, "day": self.day, "month": self.apart_from}
        if self.what == "group":
            keeps_plant = self.place.membership.plant_kw is not None
            return Text("producer.leaves_with_plant" if keeps_plant else "producer.leaves", **own)
        sentences = [
            Text("producer.status_ends", **own),
            Text("producer.surplus_paid" if self.place.is_founder else "producer.surplus_stays"),
            *([Text("producer.group_ends_too")] if self.others else []),
        ]
        return Text("producer.sentences", sentences=sentences)


async def plan_leaving(tx: Transaction, *, account: Account, what: What) -> Leaving:
    """Returns what notice given today would do, or refuses it."""
    day = (
        group_end(await load_calendar(tx), tx.today).day if what == "status" else Month.of(tx.today).last_day
    )
    month = takes_effect(day)
    if not (place := await place_of(tx, account_id=account.id, month=month)):
        present = await place_of(tx, account_id=account.id, month=Month.of(tx.today))
        if present and present.membership.until:
            raise Conflict(Text("producer.ends_already", card=account.card, month=present.membership.until))
        raise Conflict(Text("solar.not_a_producer", card=account.card))
    await refuse_while_applying(tx, account=account)
    if what == "status":
        if not place.is_founder and place.membership.plant_kw is None:
            raise Conflict(Text("producer.no_plant", card=account.card))
        return Leaving(what, place, day, len(await others_with(tx, founder_id=account.id, month=month)))
    if place.is_founder:
        raise Conflict(Text("producer.not_a_member", card=account.card))
    if await _is_a_change_of_members(tx, place):
        last_change = await last_member_change(tx, founder_id=place.membership.founder_id)
        if not (check := check_member_change(last_change=last_change, takes_effect=month)).passed:
            raise Conflict(Text("producer.changed_this_year", month=check.limit))
    return Leaving(what, place, day)


async def request_leaving(tx: Transaction, *, account: Account, what: What, language: Language) -> Leaving:
    leaving = await plan_leaving(tx, account=account, what=what)
    act = Text(f"producer.act.{what}", card=account.card)
    await codes.send_code(tx, account=account, purpose=f"leave:{what}", act=act, language=language)
    return leaving


async def leave(tx: Transaction, *, account: Account, what: What, code: str) -> Leaving | None:
    """Gives the notice if the code is right. Commit a None too, so that the try counts."""
    await lock_books(tx, [account.id])
    leaving = await plan_leaving(tx, account=account, what=what)
    if not await codes.redeem_code(tx, account=account, purpose=f"leave:{what}", code=code):
        return None
    return await _leave(tx, leaving)


async def leave_on_paper(tx: Transaction, *, account: Account, what: What, reference: str) -> Leaving:
    tx.actor.require("agent")
    reference = checked_text(reference, "reference", limit=MAX_REFERENCE)
    await lock_books(tx, [account.id])
    return await _leave(tx, await plan_leaving(tx, account=account, what=what), reference=reference)


async def _leave(tx: Transaction, leaving: Leaving, **paper: str) -> Leaving:
    place, account, month = leaving.place, leaving.place.account, leaving.apart_from
    if leaving.what == "status":
        await end_memberships(tx, account, until=month)
        await audit(tx, "solar.status_ended", account_id=account.id, until=month, **paper)
    else:
        founder = await account_by_id(tx, place.membership.founder_id)
        if await _is_a_change_of_members(tx, place):
            departure = {"founder_id": founder.id, "account_id": account.id, "apart_from": month}
            await tx.execute(insert(group_departures).values(departure))
        await release(tx, [place], month=month, founder=founder, quietly=True)
        await audit(tx, "solar.left_group", account_id=account.id, until=month, **paper)
    if not place.is_founder:
        text = Text("producer.told.member_leaves", card=account.card, month=month)
        await tell(tx, place.membership.founder_id, f"member-leaves:{account.card}:{month}", text)
    if not in_chat(tx):
        await tell(tx, account.id, f"leaves:{leaving.what}:{tx.today}", leaving.text)
    return leaving


async def _is_a_change_of_members(tx: Transaction, place: Member) -> bool:
    return not same_holder(place.account, await account_by_id(tx, place.membership.founder_id))
