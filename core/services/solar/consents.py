"""An invited card's answer (§88.4). Only a consent is ever shown to the applicant."""

from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal

from sqlalchemy import select, update

from core.refusals import NotFound
from core.rules.eligibility import Check, takes_effect
from core.services.cases.timeline import record_event
from core.services.identity import codes
from core.services.solar.applying import plant_on_record
from core.services.solar.checks import checked_kw, checks_of, explain_obstacles, obstacles
from core.services.solar.groups import place_of
from core.services.solar.notices import in_chat, tell
from core.services.solar.records import (
    Application,
    Point,
    application_by_number,
    lock_application,
    select_applications,
)
from core.services.validation import MAX_REFERENCE, checked_text
from core.storage.accounts import Account
from core.storage.audit import audit
from core.storage.tables.cases import cases
from core.storage.tables.solar import application_points
from core.storage.transaction import Transaction
from locales import Language, Text

_POINT = application_points.c


@dataclass(frozen=True, slots=True)
class Invitation:
    """An invitation to a card to join a group.

    `ends_own` warns an APP that joining ends its own netting and group (§88.10).
    """

    application: Application
    account: Account
    point: Point
    installed_kw: Decimal | None
    ends_own: bool


@dataclass(frozen=True, slots=True)
class Consent:
    """A consent that has been recorded. `obstacles` are those that concern this card or the whole group."""

    invitation: Invitation
    obstacles: list[Check]

    @property
    def text(self) -> Text:
        facts = {"card": self.invitation.account.card, "founder": self.invitation.application.case.customer}
        if self.obstacles:
            return Text("solar.told.consent_but", why=explain_obstacles(self.obstacles), **facts)
        return Text("solar.told.consent", **facts)


async def list_invitations(tx: Transaction, *, accounts: Collection[Account]) -> list[Invitation]:
    """Returns the invitations that can still be answered, or answered differently, newest first."""
    by_card = {account.card: account for account in accounts}
    naming = select(_POINT.case_id).where(_POINT.card.in_(by_card))
    invitations = []
    for application in await select_applications(tx, cases.c.id.in_(naming), cases.c.status == "open"):
        for point in application.points:
            if (account := by_card.get(point.card)) and not point.own and point.state != "leaving":
                place = await place_of(tx, account_id=account.id, month=takes_effect(tx.today))
                kw = point.installed_kw or await plant_on_record(tx, account)
                invitations.append(
                    Invitation(application, account, point, kw, bool(place and place.is_founder))
                )
    return invitations


async def invitation_to(tx: Transaction, *, account: Account, number: str) -> Invitation:
    for invitation in await list_invitations(tx, accounts=[account]):
        if invitation.application.number == number:
            return invitation
    raise NotFound(Text("solar.no_invitation", card=account.card), field="number")


async def request_consent(
    tx: Transaction, *, account: Account, number: str, language: Language, installed_kw: Decimal | None = None
) -> Invitation:
    """Texts the card's own number a code for consenting.

    With `installed_kw`, the member says what plant they have.
    """
    invitation = await invitation_to(tx, account=account, number=number)
    act = Text("solar.act.consent", card=account.card, founder=invitation.application.case.card)
    await codes.send_code(
        tx, account=account, purpose=_purpose(number, installed_kw), act=act, language=language
    )
    return invitation


async def consent(
    tx: Transaction, *, account: Account, number: str, code: str, installed_kw: Decimal | None = None
) -> Consent | None:
    """Records a member's consent if the code is right. Commit a None too, so that the try counts."""
    invitation = await _locked(tx, account, number)
    if not await codes.redeem_code(tx, account=account, purpose=_purpose(number, installed_kw), code=code):
        return None
    return await _record(tx, invitation, installed_kw)


async def consent_on_paper(
    tx: Transaction, *, account: Account, number: str, reference: str, installed_kw: Decimal | None = None
) -> Consent:
    tx.actor.require("agent")
    reference = checked_text(reference, "reference", limit=MAX_REFERENCE)
    return await _record(tx, await _locked(tx, account, number), installed_kw, reference=reference)


async def decline_invitation(tx: Transaction, *, account: Account, number: str) -> None:
    """Declines an invitation to a group. It also takes a consent back, until staff have answered."""
    invitation = await _locked(tx, account, number)
    application = invitation.application
    await _set(tx, invitation, state="declined", account_id=None)
    await audit(tx, "solar.invitation_declined", account_id=account.id, case=number)
    if invitation.point.state == "joining":
        event_id = await record_event(tx, application.case, "consent_withdrawn", card=account.card)
        text = Text("solar.told.consent_withdrawn", card=account.card, number=number)
        await tell(tx, application.account_id, f"consent:{event_id}", text, commands=["app"])


async def _locked(tx: Transaction, account: Account, number: str) -> Invitation:
    await lock_application(tx, (await invitation_to(tx, account=account, number=number)).application)
    return await invitation_to(tx, account=account, number=number)


async def _record(tx: Transaction, invitation: Invitation, kw: Decimal | None, **paper: str) -> Consent:
    account, number = invitation.account, invitation.application.number
    kw = invitation.installed_kw if kw is None else checked_kw(kw)
    await _set(tx, invitation, state="joining", account_id=account.id, installed_kw=kw)
    await audit(tx, "solar.consented", account_id=account.id, case=number, **paper)
    application = await application_by_number(tx, number)
    event_id = await record_event(tx, application.case, "consented", card=account.card)
    failed = [
        each for each in obstacles(await checks_of(tx, application)) if each.card in (None, account.card)
    ]
    told = Text("solar.told.consented", name=account.name, card=account.card, number=number)
    if failed:
        told = Text("solar.told.consented_but", told=told, why=explain_obstacles(failed), card=account.card)
    await tell(tx, application.account_id, f"consent:{event_id}", told, commands=["app"])
    given = Consent(invitation, failed)
    if not in_chat(tx):
        await tell(tx, account.id, f"consent:{event_id}", given.text)
    return given


async def _set(tx: Transaction, invitation: Invitation, **columns: object) -> None:
    which = _POINT.case_id == invitation.application.case.id, _POINT.card == invitation.account.card
    await tx.execute(update(application_points).where(*which).values(columns))


def _purpose(number: str, installed_kw: Decimal | None) -> str:
    return f"consent:{number}:{'' if installed_kw is None else checked_kw(installed_kw)}"
