"""Comparing what cards' outages have earned them with what they were credited, and posting the difference."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache

from sqlalchemy import select

from core.formats.steps import explain_step
from core.rules.distributor_penalty import DistributorPenalty
from core.rules.outages import Breach, EndedOutage, Limits, breaches
from core.rules.steps import step
from core.services.billing.calculation.cards import load_cards
from core.services.billing.calculation.locks import circles
from core.services.billing.calculation.terms import load_terms
from core.services.billing.disconnections.records import ROW, select_disconnections
from core.services.billing.ledger.adjustments import Adjustment, append_adjustment, select_adjustments
from core.services.billing.penalties.distributor_penalties import penalty_on
from core.services.messaging.notifications import Notification, notify_many
from core.services.outages.records import Outage, select_outages
from core.services.outages.wording import moment
from core.storage.stored import among
from core.storage.tables.accounts import accounts
from core.storage.tables.books import adjustments
from core.storage.tables.outages import outage_cards, outages
from core.storage.transaction import Transaction
from locales import Text

# A credit's key is outage:<kind of breach>:<its subject>:<a serial number on the card>.
_PREFIX, _TAKEN_BACK = "outage:", "outage_taken_back:"


@dataclass(frozen=True, slots=True)
class NewCredit:
    account_id: int
    card: str
    key: str
    breach: Breach
    owed: DistributorPenalty
    replaces: Adjustment | None  # the credit for the same breach, as its times stood before

    @property
    def increase(self) -> Decimal:
        return self.owed.penalty + (self.replaces.amount if self.replaces else 0)


@dataclass(frozen=True, slots=True)
class Differences:
    missing: list[NewCredit] = field(default_factory=list)
    unearned: list[tuple[str, Adjustment]] = field(default_factory=list)  # each with its card


def causes_of(outage: Outage) -> dict[str, str]:
    """Returns the causes under which an outage's credits are posted, by kind of breach."""
    return {"late": f"outage:{outage.id}", "frequent": f"outages:{outage.id}"}


async def find_differences(tx: Transaction, outage: Outage, account_ids: Sequence[int]) -> Differences:
    """Finds the credits that these cards lack, and those that they should not have.

    A credit that rests on another outage whose credits are not settled is left to that one, so that no small
    outage carries a large one past the supervisor.
    """
    ended, of_card = await _ended_outages(tx, account_ids)
    unsettled = {each.id for each in ended if each.credit_state != "settled"} - {outage.id}
    by_id = {each.id: _for_the_rules(each) for each in ended}

    @cache
    def earned(ids: frozenset[int], settlement: str | None) -> list[Breach]:
        return breaches([by_id[each] for each in ids & by_id.keys()], settlement)

    posted = await _posted(tx, account_ids)
    cards = select(accounts.c.id, accounts.c.card, accounts.c.settlement)
    found, wanted = Differences(), []
    for account_id, card, settlement in await tx.execute(cards.where(among(tx, accounts.c.id, account_ids))):
        ids, history = frozenset(of_card.get(account_id, ())), posted.get(account_id, [])
        free = {each for breach in earned(ids - unsettled, settlement) for each in breach.subjects}
        standing = _standing(history)
        for breach in earned(ids, settlement):
            credit = next((each for each in standing if each.key.split(":")[2] in breach.subjects), None)
            if credit:
                standing.remove(credit)
            if free.isdisjoint(breach.subjects) or (
                credit and (credit.reversed or breach.step in credit.steps)
            ):
                continue
            key = f"{_PREFIX}{breach.kind}:{breach.subjects[0]}:{len(history)}"
            wanted.append((account_id, card, key, breach, credit))
        found.unearned.extend((card, each) for each in standing if not each.reversed)
    if not wanted:
        return found
    circle_of = {each: circle for circle in await circles(tx, {one[0] for one in wanted}) for each in circle}
    loaded, terms = await load_cards(tx, list(circle_of)), await load_terms(tx)
    for account_id, card, key, breach, credit in wanted:
        circle = [loaded[each] for each in circle_of[account_id]]
        owed = penalty_on(loaded[account_id], circle, terms, breach.discovered)
        new = NewCredit(account_id, card, key, breach, owed, credit)
        # A bill is not cluttered with two lines that cancel out, only to restate the times.
        if new.increase or (credit and not credit.billed_in):
            found.missing.append(new)
    return found


async def post_credits(tx: Transaction, outage: Outage, credits: Iterable[NewCredit]) -> None:
    """Posts credits and tells their customers. The caller has locked the cards' books."""
    notices = []
    for credit in credits:
        if credit.replaces:
            await _reverse(tx, credit.replaces, None)
        posted = await append_adjustment(
            tx,
            account_id=credit.account_id,
            key=credit.key,
            kind="distributor_penalty",
            amount=-credit.owed.penalty,
            rule="104",
            cause=causes_of(outage)[credit.breach.kind],
            steps=(credit.breach.step, *credit.owed.steps),
        )
        if credit.increase:
            text = Text(
                "outage.credit.corrected" if credit.replaces else "outage.credit.posted",
                card=credit.card,
                why=explain_step(credit.breach.step),
                amount=credit.owed.penalty,
            )
            notices.append(
                Notification(account_id=credit.account_id, key=f"adjustment:{posted.id}", text=text)
            )
    await notify_many(tx, notices)


async def take_back(tx: Transaction, outage: Outage, unearned: Iterable[tuple[str, Adjustment]]) -> None:
    """Takes credits back and tells their customers why. The caller has locked the cards' books."""
    start, excuse = moment(outage.starts_at), None if outage.cancelled_at else outage.force_majeure
    name = "cancelled" if outage.cancelled_at else "force_majeure" if excuse else "corrected"
    why = Text(f"outage.taken_back.{name}", start=start, reason=excuse)
    notices = []
    for card, credit in unearned:
        reversal = await _reverse(tx, credit, excuse)
        text = Text("outage.credit.taken_back", card=card, amount=reversal.amount, why=why)
        notices.append(Notification(account_id=credit.account_id, key=f"adjustment:{reversal.id}", text=text))
    await notify_many(tx, notices)


async def _reverse(tx: Transaction, credit: Adjustment, force_majeure: str | None) -> Adjustment:
    return await append_adjustment(
        tx,
        account_id=credit.account_id,
        key=f"{_TAKEN_BACK}{credit.id}",
        kind=credit.kind,
        amount=-credit.amount,
        rule="106" if force_majeure else credit.rule,
        cause=credit.cause,
        note=force_majeure or "",
        steps=(step("owed_waived", "106") if force_majeure else step("outage.step.taken_back", None),),
        reverses_id=credit.id,
    )


async def _ended_outages(
    tx: Transaction, account_ids: Collection[int]
) -> tuple[list[Outage], dict[int, list[int]]]:
    """Returns the outages that count against the limits, and the ids of each card's outages.

    One that began while a card was cut off for debt took no supply from that card.
    """
    theirs = among(tx, outage_cards.c.account_id, account_ids) & ~outage_cards.c.removed
    of_card: dict[int, list[int]] = {}
    pairs = select(outage_cards.c.account_id, outage_cards.c.outage_id).where(theirs)
    for account_id, outage_id in await tx.execute(pairs):
        of_card.setdefault(account_id, []).append(outage_id)
    found = await select_outages(tx, outages.c.id.in_(select(outage_cards.c.outage_id).where(theirs)))
    starts = {each.id: each.starts_at for each in found}
    for cut in await select_disconnections(
        tx, among(tx, ROW.account_id, account_ids), ROW.disconnected_at.is_not(None)
    ):
        ids = of_card.get(cut.account_id, [])
        of_card[cut.account_id] = [
            each for each in ids if each in starts and not cut.kept_off_at(starts[each])
        ]
    return [each for each in found if each.status == "ended" and not each.force_majeure], of_card


def _for_the_rules(outage: Outage) -> EndedOutage:
    assert outage.ended_at
    return EndedOutage(
        outage.id, outage.kind == "fault", outage.starts_at, outage.ended_at, Limits(**outage.limits)
    )


async def _posted(tx: Transaction, account_ids: Collection[int]) -> dict[int, list[Adjustment]]:
    posted: dict[int, list[Adjustment]] = {}
    ours = among(tx, adjustments.c.account_id, account_ids), adjustments.c.key.startswith("outage")
    for each in await select_adjustments(tx, *ours):
        posted.setdefault(each.account_id, []).append(each)
    return posted


def _standing(history: Sequence[Adjustment]) -> list[Adjustment]:
    """Returns the credits not taken back here. One that was waived stands, lest it be posted again."""
    taken_back = {each.reverses_id for each in history}
    return [each for each in history if each.key.startswith(_PREFIX) and each.id not in taken_back]
