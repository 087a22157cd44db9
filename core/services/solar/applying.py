"""Applying for APP status (§88.4), and for a change of an APP's points or members (§88.14) or kW."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal

from sqlalchemy import delete, insert

from core.clock import end_of
from core.refusals import Conflict, OverLimit, Refusal
from core.rules.eligibility import Check, takes_effect
from core.services.billing.calculation.locks import lock_books
from core.services.cases.applications import open_application_case
from core.services.cases.timeline import record_event
from core.services.solar.checks import checked_kw, obstacles, refuse_obstacles, run_checks
from core.services.solar.groups import Member, others_with, place_of, same_holder
from core.services.solar.notices import tell
from core.services.solar.records import Application, Point, application_by_number, live_application
from core.storage.accounts import Account, find_account
from core.storage.allowances import Allowance
from core.storage.tables.solar import application_points, applications
from core.storage.transaction import Transaction
from locales import Text

MOST_POINTS = 100
# Each invitation is a message to a stranger. Staff, who hold the papers, are not limited.
INVITATIONS = Allowance("invitations", MOST_POINTS, timedelta(days=7))

_CARD = re.compile(r"[\w./-]{1,40}")


@dataclass(frozen=True, slots=True)
class NamedPoint:
    """A card that an applicant names for netting.

    `own` spares the card its consent, but only if it has the applicant's phone number.
    """

    card: str
    installed_kw: Decimal | None = None
    own: bool = False


async def check_applicant(tx: Transaction, *, account: Account, installed_kw: Decimal | None = None) -> None:
    """Refuses what the card alone decides, so that a dialog need not ask its other questions first."""
    account.require_open()
    _refuse_second(await live_application(tx, account_id=account.id))
    place = await place_of(tx, account_id=account.id, month=takes_effect(tx.today))
    if place and place.is_founder:
        raise Conflict(Text("solar.already_producer", card=account.card))
    if installed_kw is not None:
        checks = await run_checks(tx, account, checked_kw(installed_kw), [], purpose="new")
    else:
        checks = [
            Check("reversible", "88.6", account.reversible, account.card),
            Check("one_group", "88.13", place is None, account.card),
        ]
    refuse_obstacles(obstacles(checks), "solar.not_filed")


async def apply(
    tx: Transaction, *, account: Account, installed_kw: Decimal, points: Sequence[NamedPoint] = ()
) -> Application:
    """Files an application to become an APP. The answer is the same whether or not an invited card exists."""
    await lock_books(tx, [account.id])
    await check_applicant(tx, account=account, installed_kw=installed_kw)
    named = await _as_points(tx, account, points, taken=[])
    return await _file(tx, account, "new", checked_kw(installed_kw), named)


async def change_points(
    tx: Transaction, *, account: Account, add: Sequence[NamedPoint] = (), remove: Sequence[str] = ()
) -> Application:
    """Amends the card's open application, or else files one to change what is netted with it."""
    if not add and not remove:
        raise Refusal(Text("solar.no_change"), field="add")
    await lock_books(tx, [account.id])
    month = takes_effect(tx.today)
    live = await live_application(tx, account_id=account.id)
    if live and (live.status != "open" or live.purpose == "capacity"):
        _refuse_second(live)
    members = {each.account.card: each for each in await others_with(tx, founder_id=account.id, month=month)}
    listed = {point.card: point for point in (live.points if live else ())}
    # Naming a card the other way round takes it off the application.
    dropped = [card for card in dict.fromkeys(remove) if card in listed and listed[card].state != "leaving"]
    kept = [each.card for each in add if each.card in listed and listed[each.card].state == "leaving"]
    new = [
        *await _as_points(
            tx, account, [each for each in add if each.card not in kept], taken=[*members, *listed]
        ),
        *(_leaving(account, members, card) for card in dict.fromkeys(remove) if card not in listed),
    ]
    if live:
        return await _amend(tx, account, live, new, [*dropped, *kept])
    place = await place_of(tx, account_id=account.id, month=month)
    if not place or not place.is_founder:
        raise Conflict(Text("solar.not_a_founder" if place else "solar.not_a_producer", card=account.card))
    return await _file(tx, account, "change", place.membership.plant_kw, new)


async def check_capacity_change(
    tx: Transaction, *, account: Account, installed_kw: Decimal | None = None
) -> Decimal:
    """Refuses a change of the plant's kW that could not be filed, and returns the kW on record."""
    await refuse_while_applying(tx, account=account)
    if (recorded := await plant_on_record(tx, account)) is None:
        raise Conflict(Text("producer.no_plant", card=account.card))
    if installed_kw is not None:
        if checked_kw(installed_kw) == recorded:
            raise Refusal(Text("producer.same_kw", kw=recorded), field="installed_kw")
        checks = await run_checks(tx, account, checked_kw(installed_kw), [], purpose="capacity")
        refuse_obstacles(obstacles(checks), "solar.not_filed")
    return recorded


async def change_capacity(tx: Transaction, *, account: Account, installed_kw: Decimal) -> Application:
    """Files an amending application for a new kW of the card's plant. It is no change of members."""
    await lock_books(tx, [account.id])
    await check_capacity_change(tx, account=account, installed_kw=installed_kw)
    return await _file(tx, account, "capacity", checked_kw(installed_kw), [])


async def refuse_while_applying(tx: Transaction, *, account: Account) -> None:
    _refuse_second(await live_application(tx, account_id=account.id))


def describe_point(point: Point) -> Text:
    """Words a point as the applicant may see it."""
    card: Text | str = point.card
    if point.installed_kw is not None:
        card = Text("solar.point.with_plant", card=point.card, kw=point.installed_kw)
    return Text(
        f"solar.point.{'own' if point.own and point.state == 'joining' else point.shown_state}", card=card
    )


async def _file(
    tx: Transaction, account: Account, purpose: str, installed_kw: Decimal | None, points: Sequence[Point]
) -> Application:
    checks = await run_checks(tx, account, installed_kw, points, purpose=purpose)
    refuse_obstacles(obstacles(checks), "solar.not_filed")
    await _count_invitations(tx, account, points)
    lines = [Text(f"solar.summary.{purpose}", kw=installed_kw)]
    if cards := [point.card for point in points]:
        lines.append(Text("solar.summary.points", cards=cards))
    summary = Text("common.lines", lines=lines).render(account.language)
    case = await open_application_case(tx, account=account, text=summary)
    await tx.execute(insert(applications).values(case_id=case.id, purpose=purpose, installed_kw=installed_kw))
    return await _add(tx, account, await application_by_number(tx, case.number), points)


async def _amend(
    tx: Transaction, account: Account, application: Application, new: Sequence[Point], off: Sequence[str]
) -> Application:
    purpose, kw = application.purpose, application.installed_kw
    staying = [point for point in application.points if point.card not in off]
    if len(staying) + len(new) > MOST_POINTS:
        raise Refusal(Text("solar.too_many_points", count=MOST_POINTS), field="add")
    before = obstacles(await run_checks(tx, account, kw, staying, purpose=purpose))
    after = obstacles(await run_checks(tx, account, kw, [*staying, *new], purpose=purpose))
    refuse_obstacles([check for check in after if check not in before], "solar.not_changed")
    await _count_invitations(tx, account, new)
    await take_off(tx, application, off)
    if new:
        await record_event(tx, application.case, "points_named", cards=", ".join(point.card for point in new))
    return await _add(tx, account, application, new)


async def take_off(tx: Transaction, application: Application, cards: Sequence[str]) -> None:
    """Removes cards from an application. A member who had consented is told."""
    if not cards:
        return
    listed = application_points.c.case_id == application.case.id, application_points.c.card.in_(cards)
    await tx.execute(delete(application_points).where(*listed))
    event_id = await record_event(tx, application.case, "points_taken_off", cards=", ".join(cards))
    for point in application.having("joining"):
        if point.card in cards and point.account_id and not point.own:
            text = Text("solar.told.left_out", card=point.card, founder=application.case.customer)
            await tell(tx, point.account_id, f"left-out:{event_id}", text)


async def _add(
    tx: Transaction, account: Account, application: Application, points: Sequence[Point]
) -> Application:
    for point in points:
        row = {name: getattr(point, name) for name in ("card", "account_id", "installed_kw", "own", "state")}
        await tx.execute(insert(application_points).values(case_id=application.case.id, **row))
        if point.state == "invited" and (invited := await find_account(tx, point.card)):
            deadline = max(application.case.deadline, tx.today)
            text = Text("solar.told.invited", founder=account.name, card=point.card, deadline=deadline)
            # By the day, so that withdrawing and applying again does not ring again.
            key = f"invited:{account.card}:{tx.today}"
            await tell(tx, invited.id, key, text, commands=["join"], expires_at=end_of(deadline))
    return await application_by_number(tx, application.number)


async def _as_points(
    tx: Transaction, account: Account, named: Sequence[NamedPoint], *, taken: Sequence[str]
) -> list[Point]:
    if len(named) > MOST_POINTS:
        raise Refusal(Text("solar.too_many_points", count=MOST_POINTS), field="points")
    points, seen = [], {account.card, *taken}
    for each in named:
        if not _CARD.fullmatch(each.card):
            raise Refusal(Text("solar.bad_card", card=each.card[:40]), field="points")
        if each.card in seen:
            raise Refusal(Text("solar.named_already", card=each.card), field="points")
        seen.add(each.card)
        kw = None if each.installed_kw is None else checked_kw(each.installed_kw)
        other = await find_account(tx, each.card) if each.own else None
        if other and same_holder(other, account):
            kw = kw or await plant_on_record(tx, other)
            points.append(Point(each.card, other.id, other.name, kw, own=True, state="joining"))
        else:
            points.append(Point(each.card, None, None, kw, own=False, state="invited"))
    return points


async def plant_on_record(tx: Transaction, account: Account) -> Decimal | None:
    place = await place_of(tx, account_id=account.id, month=takes_effect(tx.today))
    return place.membership.plant_kw if place else None


def _leaving(account: Account, members: dict[str, Member], card: str) -> Point:
    if not (member := members.get(card)):
        raise Refusal(Text("solar.not_in_group", card=card[:40]), field="remove")
    other = member.account
    return Point(card, other.id, other.name, None, own=same_holder(other, account), state="leaving")


async def _count_invitations(tx: Transaction, account: Account, points: Sequence[Point]) -> None:
    for point in points:
        if point.state == "invited" and tx.actor.kind != "staff":
            if await INVITATIONS.is_spent(tx, account.card):
                raise OverLimit(Text("solar.too_many_invitations"))
            await INVITATIONS.spend(tx, account.card)


def _refuse_second(live: Application | None) -> None:
    if live:
        raise Conflict(Text(f"solar.already_{live.status}", number=live.number))
