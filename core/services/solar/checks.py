"""The checks of §88.6, on the records as they are today, and what to do about one that fails."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from sqlalchemy import func, select

from core.formats.steps import explain_step
from core.refusals import Conflict, Refusal
from core.rules.eligibility import Check, Site, check_application, check_member_change, takes_effect
from core.rules.months import Month
from core.rules.suppliers import supplied_between
from core.rules.units import trimmed
from core.services.billing.calculation.supply_terms import load_supply_terms
from core.services.solar.groups import Member, others_with, place_of, same_holder
from core.services.solar.records import Application, Point
from core.services.validation import check_number
from core.storage.accounts import Account, account_by_id
from core.storage.tables.cases import cases
from core.storage.tables.solar import applications, group_departures
from core.storage.transaction import Transaction
from locales import Text

# What can be stored. The rules' own limits are far lower, and are explained as checks.
_LARGEST_KW = Decimal(10**9)


def checked_kw(kw: Decimal) -> Decimal:
    check_number(kw, "installed_kw", places=3, limit=_LARGEST_KW)
    if kw <= 0:
        raise Refusal(Text("solar.kw_not_positive"), field="installed_kw")
    return trimmed(kw)


async def checks_of(tx: Transaction, application: Application, month: Month | None = None) -> list[Check]:
    account, kw = await account_by_id(tx, application.account_id), application.installed_kw
    return await run_checks(tx, account, kw, application.points, purpose=application.purpose, month=month)


async def run_checks(
    tx: Transaction,
    account: Account,
    installed_kw: Decimal | None,
    points: Sequence[Point],
    *,
    purpose: str,
    month: Month | None = None,
) -> list[Check]:
    """Runs an application's checks for netting from `month`, by default the next.

    Present members only count towards the total.
    """
    month = month or takes_effect(tx.today)
    place = await place_of(tx, account_id=account.id, month=month)
    if purpose == "capacity":
        return await _capacity_checks(tx, account, installed_kw, place, month)
    founds = purpose == "change" and place is not None and place.is_founder
    named = {point.card for point in points}
    staying = [
        Site(card=member.account.card, installed_kw=member.membership.plant_kw)
        for member in await others_with(tx, founder_id=account.id, month=month)
        if member.account.card not in named
    ]
    sites = [_site(account, installed_kw, taken=place is not None and not founds), *staying]
    # An APP that joins ends its own group (§88.10), which frees that group's members too.
    freeing = {account.id, *(point.account_id for point in points if point.state == "joining")}
    for point in points:
        if point.account_id is None:
            sites.append(Site(card=point.card, consented=False))
        elif point.state == "joining":
            theirs = await place_of(tx, account_id=point.account_id, month=month)
            taken = theirs is not None and theirs.membership.founder_id not in freeing
            sites.append(_site(await account_by_id(tx, point.account_id), point.installed_kw, taken=taken))
    # A founder who was imported may have no plant of their own.
    sites.sort(key=lambda site: site.installed_kw is None)
    if sites[0].installed_kw is None:
        return [Check("plant", "88.2", False)]
    settled = {site.card for site in staying} | ({account.card} if founds else set())
    checks = [check for check in check_application(sites, on=tx.today) if check.card not in settled]
    joining = {
        point.account_id: point.card for point in points if point.account_id and point.state == "joining"
    }
    joining[account.id] = account.card
    for account_id, terms in (await load_supply_terms(tx, joining)).items():
        if supplied_between(terms, month):
            checks.append(Check("supplier", "56(3)", False, joining[account_id]))
    if await changes_members(tx, account, points, month):
        last_change = await last_member_change(tx, founder_id=account.id)
        checks.append(check_member_change(last_change=last_change, takes_effect=month))
    return checks


async def last_member_change(tx: Transaction, *, founder_id: int) -> Month | None:
    """Returns the month from which the group's last change of members holds, whoever made it."""
    signed = select(func.max(applications.c.starts)).join(cases).where(cases.c.account_id == founder_id)
    left = select(func.max(group_departures.c.apart_from)).where(group_departures.c.founder_id == founder_id)
    months = await tx.scalar(signed.where(applications.c.changed_members)), await tx.scalar(left)
    return max(filter(None, months), default=None)


async def changes_members(tx: Transaction, account: Account, points: Sequence[Point], month: Month) -> bool:
    """Tells whether these points make the group's yearly change of members.

    Neither founding a group nor adding or removing a point of one's own is the year's change (§88.14).
    """
    if all(point.own for point in points):
        return False
    others = await others_with(tx, founder_id=account.id, month=month)
    return any(not same_holder(member.account, account) for member in others)


def obstacles(checks: Sequence[Check]) -> list[Check]:
    """Returns the checks that fail, apart from consents that may yet come."""
    return [check for check in checks if check.passed is False and check.name != "consent"]


def explain_obstacles(failed: Sequence[Check]) -> Text:
    """Words the failed checks, each with its provision, and then what to do next."""
    names = dict.fromkeys(check.name for check in failed)
    if "plant_kw" in names:  # More permitted power would not help.
        names.pop("permitted_kw", None)
    advice = [Text(f"solar.next.{name}") for name in names]
    return Text("common.lines", lines=[*(explain_step(check.step) for check in failed), *advice])


def refuse_obstacles(failed: Sequence[Check], key: str) -> None:
    if failed:
        raise Conflict(Text(key, why=explain_obstacles(failed)))


async def _capacity_checks(
    tx: Transaction, account: Account, kw: Decimal | None, place: Member | None, month: Month
) -> list[Check]:
    """Checks a plant's new kW, and the total of its group with it."""
    if place is None or place.membership.plant_kw is None:
        return [Check("plant", "88.2", False)]
    founder_id = place.membership.founder_id
    founder = await place_of(tx, account_id=founder_id, month=month)
    others = [
        Site(card=member.account.card, installed_kw=member.membership.plant_kw)
        for member in (founder, *await others_with(tx, founder_id=founder_id, month=month))
        if member and member.account.id != account.id
    ]
    own = replace(_site(account, kw, taken=False), recorded_kw=place.membership.plant_kw)
    checks = check_application([own, *others], on=tx.today)
    return [check for check in checks if check.card in (None, account.card) and check.name != "one_group"]


def _site(account: Account, installed_kw: Decimal | None, *, taken: bool) -> Site:
    return Site(
        card=account.card,
        installed_kw=installed_kw,
        permitted_kw=account.max_kw,
        reversible=account.reversible,
        in_another_group=taken,
    )
