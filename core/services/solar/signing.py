"""Accepting an offer, by a one-time code or on paper. Netting starts with the month after."""

from datetime import date

from core.rules.eligibility import takes_effect
from core.rules.months import Month
from core.services.billing.changes.memberships import (
    Membership,
    add_memberships,
    change_plant,
    end_membership,
)
from core.services.cases.timeline import record_event
from core.services.identity import codes
from core.services.solar.checks import changes_members, checks_of, obstacles, refuse_obstacles
from core.services.solar.groups import others_with, place_of, release
from core.services.solar.notices import in_chat, tell
from core.services.solar.records import Application, change_application, lock_application
from core.services.validation import MAX_REFERENCE, check_day, checked_text
from core.storage.accounts import Account, account_by_id
from core.storage.audit import audit
from core.storage.transaction import Transaction
from locales import Language, Text


async def request_signing(
    tx: Transaction, *, application: Application, language: Language | None = None
) -> None:
    await _check_again(tx, application.require("offered"))
    account = await account_by_id(tx, application.account_id)
    act = Text("solar.act.sign", number=application.number)
    await codes.send_code(
        tx,
        account=account,
        purpose=f"sign:{application.number}",
        act=act,
        language=language or account.language,
    )


async def sign(tx: Transaction, *, application: Application, code: str) -> Application | None:
    """Signs the offered contract if the code is right. Commit a None too, so that the try counts."""
    application = (await lock_application(tx, application)).require("offered")
    await _check_again(tx, application)
    account = await account_by_id(tx, application.account_id)
    if not await codes.redeem_code(tx, account=account, purpose=f"sign:{application.number}", code=code):
        return None
    await record_event(tx, application.case, "signed")
    return await _conclude(tx, application, tx.today)


async def sign_on_paper(
    tx: Transaction, *, application: Application, reference: str, signed_on: date | None = None
) -> Application:
    """Records a contract that was signed on paper.

    A copy that was signed in time counts even if it reaches staff after the offer's last day.
    """
    tx.actor.require("agent")
    reference = checked_text(reference, "reference", limit=MAX_REFERENCE)
    application = await lock_application(tx, application)
    offered_on, last_day = application.case.closed_on, application.last_day
    if application.status != "lapsed" or signed_on is None:
        application.require("offered")
    assert offered_on and last_day
    signed_on = signed_on or tx.today
    check_day(signed_on, "signed_on", earliest=offered_on, latest=min(last_day, tx.today))
    await _check_again(tx, application, takes_effect(signed_on))
    await record_event(tx, application.case, "signed_on_paper", reference=reference)
    return await _conclude(tx, application, signed_on)


def signed_text(application: Application) -> Text:
    assert application.starts
    return Text(
        f"solar.told.signed_{application.purpose}",
        card=application.case.card,
        kw=application.installed_kw,
        month=application.starts,
        day=(application.starts - 1).last_day,
    )


async def _check_again(tx: Transaction, application: Application, month: Month | None = None) -> None:
    """Refuses to sign if a check now fails. Since the offer, a member may have joined another group."""
    for account_id in (
        application.account_id,
        *(point.account_id for point in application.having("joining")),
    ):
        if account_id:
            (await account_by_id(tx, account_id)).require_open()
    refuse_obstacles(obstacles(await checks_of(tx, application, month)), "solar.not_signed")


async def _conclude(tx: Transaction, application: Application, signed_on: date) -> Application:
    founder, starts = await account_by_id(tx, application.account_id), takes_effect(signed_on)
    if application.purpose == "capacity":
        assert application.installed_kw
        await change_plant(tx, account_id=founder.id, plant_kw=application.installed_kw, since=starts)
    changed = await changes_members(tx, founder, application.points, starts)
    leaving = {point.card for point in application.having("leaving")}
    members = await others_with(tx, founder_id=founder.id, month=starts)
    await release(
        tx, [each for each in members if each.account.card in leaving], month=starts, founder=founder
    )

    joining = {point.account_id: point for point in application.having("joining") if point.account_id}
    await _end_their_own(tx, list(joining), starts)
    plants = {account_id: point.installed_kw for account_id, point in joining.items()}
    if not await place_of(tx, account_id=founder.id, month=starts):
        plants[founder.id] = application.installed_kw
    await add_memberships(
        tx,
        memberships=[
            Membership(each, founder.id, kw, starts, None, signed_on) for each, kw in plants.items()
        ],
    )
    application = await change_application(
        tx, application, offer="signed", signed_on=signed_on, starts=starts, changed_members=changed
    )
    await _announce(tx, application, founder)
    return application


async def _end_their_own(tx: Transaction, joining: list[int], starts: Month) -> None:
    """Ends the present memberships of the cards that join.

    An APP that joins another's group ends its own (§88.10). The books then settle its surplus.
    """
    for account_id in joining:
        if place := await place_of(tx, account_id=account_id, month=starts):
            theirs = await others_with(tx, founder_id=account_id, month=starts)
            left = [each for each in theirs if each.account.id not in joining]
            await release(tx, left, month=starts, founder=place.account)
            await end_membership(tx, account_id=account_id, until=starts)


async def _announce(tx: Transaction, application: Application, founder: Account) -> None:
    key, starts = f"signed:{application.number}", application.starts
    await audit(tx, "solar.signed", account_id=founder.id, case=application.number, month=starts)
    if not in_chat(tx):
        await tell(tx, founder.id, key, signed_text(application))
    for point in application.having("joining"):
        if point.account_id:
            await audit(
                tx, "solar.joined", account_id=point.account_id, case=application.number, month=starts
            )
        if point.account_id and not point.own:
            text = Text("solar.told.joined", card=point.card, founder=founder.name, month=starts)
            await tell(tx, point.account_id, key, text)
