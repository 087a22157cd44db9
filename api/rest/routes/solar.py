"""Applying for APP status, consenting, answering and signing. Codes work only with the key that asked."""

from datetime import date
from typing import Literal

from pydantic import AliasPath, Field

from api.rest.documents import PDF, drawn
from api.rest.errors import wrong_code
from api.rest.operations import Routes
from api.rest.shapes import (
    PAGE,
    Cursor,
    File,
    Given,
    GivenDate,
    GivenQuantity,
    Limit,
    Line,
    OptionalWords,
    Page,
    Shown,
    ShownMonth,
    ShownNumber,
    ShownText,
    Switch,
    Words,
    page,
    whole_list,
)
from api.rest.shown.steps import Step
from core.actors import Actor
from core.refusals import Refusal
from core.runtime import Runtime
from core.services.solar import applying, consents, offers, records, signing
from core.services.solar.checks import checks_of
from core.services.solar.records import application_by_number
from core.storage.accounts import Account, account_by_card
from core.storage.attachments import Attachment
from core.storage.transaction import Transaction
from locales import Language

route = Routes("solar", scope="solar")


class NewCapacity(Given):
    installed_kw: GivenQuantity


class NewPoint(Given):
    """A card with the applicant's phone number is their own point. Any other is invited."""

    card: Line
    installed_kw: GivenQuantity | None = Field(None, description="Of the plant at that card, if it has one.")

    def named(self) -> applying.NamedPoint:
        return applying.NamedPoint(self.card, self.installed_kw, own=True)


class NewApplication(Given):
    installed_kw: GivenQuantity
    points: list[NewPoint] = Field(default_factory=list, max_length=applying.MOST_POINTS)


class PointsChange(Given):
    add: list[NewPoint] = Field(default_factory=list, max_length=applying.MOST_POINTS)
    remove: list[Line] = Field(default_factory=list, max_length=applying.MOST_POINTS)


class NewOffer(Given):
    leave_out: list[Line] = Field(default_factory=list, description="Cards that the offer goes without.")
    verified: bool = Field(False, strict=True, description="Staff have checked what the records cannot tell.")
    note: OptionalWords = ""


class RefusalGrounds(Given):
    grounds: Words


class SigningCode(Given):
    code: Line


class PaperSignature(Given):
    reference: Line
    signed_on: GivenDate | None = Field(None, description="Today, unless given.")


class ConsentRequest(Given):
    installed_kw: GivenQuantity | None = Field(None, description="If it is not what the invitation says.")


class ConsentCode(ConsentRequest):
    """With the `installed_kw` that the code was requested for."""

    code: Line


class PaperConsent(ConsentRequest):
    reference: Line


class ApplicationPoint(Shown):
    """As the applicant may see it: silence, a refusal and a card that does not exist look alike."""

    card: str
    name: str | None
    installed_kw: ShownNumber | None
    own: bool
    state: Literal["invited", "joining", "leaving"] = Field(validation_alias="shown_state")


class Application(Shown):
    """It is also a case, under the same number: withdraw it or write to staff there."""

    number: str
    card: str = Field(validation_alias=AliasPath("case", "card"))
    purpose: Literal["new", "change", "capacity"]
    status: records.Status
    installed_kw: ShownNumber | None
    points: list[ApplicationPoint]
    received: date = Field(validation_alias=AliasPath("case", "received"))
    deadline: date = Field(validation_alias=AliasPath("case", "deadline"))
    answer: str | None = Field(validation_alias=AliasPath("case", "answer"))
    sign_by: date | None
    last_day: date | None = Field(description="On which the offer can be accepted.")
    signed_on: date | None
    starts: ShownMonth | None


class ApplicationCheck(Shown):
    name: str
    card: str | None
    passed: bool | None = Field(description="Null where the records cannot tell.")
    step: Step


class Invitation(Shown):
    number: str = Field(validation_alias=AliasPath("application", "number"))
    founder: str = Field(validation_alias=AliasPath("application", "case", "customer"))
    founder_card: str = Field(validation_alias=AliasPath("application", "case", "card"))
    state: Literal["invited", "declined", "joining"] = Field(validation_alias=AliasPath("point", "state"))
    installed_kw: ShownNumber | None
    ends_own: bool = Field(description="Joining ends this card's own contract and group (§88.10).")


class Consent(Shown):
    text: ShownText
    obstacles: list[ApplicationCheck]


@route("POST", "/accounts/{card}/applications", status=201, example={"installed_kw": "5.5"})
async def file_application(tx: Transaction, account: Account, body: NewApplication) -> Application:
    """What the rules would refuse is refused at once, with the provision and what to do next."""
    points = [point.named() for point in body.points]
    return Application.model_validate(
        await applying.apply(tx, account=account, installed_kw=body.installed_kw, points=points)
    )


@route("POST", "/accounts/{card}/group/change", renamed={"points": "add"})
async def change_points(tx: Transaction, account: Account, body: PointsChange) -> Application:
    """Amends the card's open application, or files one to change an APP's points or members."""
    add = [point.named() for point in body.add]
    return Application.model_validate(
        await applying.change_points(tx, account=account, add=add, remove=body.remove)
    )


@route("POST", "/accounts/{card}/plant/change", status=201)
async def change_plant(tx: Transaction, account: Account, body: NewCapacity) -> Application:
    """Files an amending application for a new kW. It is answered and signed like any other."""
    return Application.model_validate(
        await applying.change_capacity(tx, account=account, installed_kw=body.installed_kw)
    )


@route("GET", "/applications")
async def list_applications(
    tx: Transaction,
    card: Line | None = None,
    only_live: Switch = False,
    cursor: Cursor | None = None,
    limit: Limit = PAGE,
) -> Page[Application]:
    """Newest first. `only_live` keeps those that await an answer or a signature."""
    account_ids = [(await account_by_card(tx, card)).id] if card else None
    found = await records.list_applications(
        tx, account_ids=account_ids, only_live=only_live, before_id=cursor, limit=limit + 1
    )
    return page(Application, found, limit, lambda each: each.case.id)


@route("GET", "/applications/{number}")
async def get_application(tx: Transaction, number: Line) -> Application:
    return Application.model_validate(await application_by_number(tx, number))


@route("GET", "/applications/{number}/checks")
async def list_application_checks(tx: Transaction, number: Line) -> Page[ApplicationCheck]:
    """Lists the checks of §88.6, on today's records. The list is empty once the application has ended."""
    application = await application_by_number(tx, number)
    return whole_list(ApplicationCheck, await checks_of(tx, application) if application.is_live else [])


@route("POST", "/applications/{number}/offer")
async def offer_contract(tx: Transaction, number: Line, body: NewOffer) -> Application:
    application = await application_by_number(tx, number)
    return Application.model_validate(await offers.offer_contract(tx, application=application, **dict(body)))


@route("POST", "/applications/{number}/refuse")
async def refuse_application(tx: Transaction, number: Line, body: RefusalGrounds) -> Application:
    application = await application_by_number(tx, number)
    return Application.model_validate(
        await offers.refuse_application(tx, application=application, grounds=body.grounds)
    )


@route("GET", "/applications/{number}/document", media_types=PDF)
async def get_offer_document(runtime: Runtime, actor: Actor, language: Language, number: Line) -> File:
    """The offer, as a summary of its terms."""
    async with runtime.read(actor) as tx:
        application = await application_by_number(tx, number)
    return await drawn(runtime, Attachment("offer", application.account_id, application.number), language)


@route("POST", "/applications/{number}/request-code", status=204)
async def request_signing_code(tx: Transaction, number: Line) -> None:
    """Texts a code to the applicant's number."""
    await signing.request_signing(tx, application=await application_by_number(tx, number))


@route("POST", "/applications/{number}/sign")
async def sign_offer(tx: Transaction, number: Line, body: SigningCode) -> Application | Refusal:
    signed = await signing.sign(tx, application=await application_by_number(tx, number), code=body.code)
    return Application.model_validate(signed) if signed else wrong_code()


@route("POST", "/applications/{number}/sign-on-paper")
async def record_paper_signature(tx: Transaction, number: Line, body: PaperSignature) -> Application:
    """A copy that was signed in time can be recorded after the lapse too."""
    application = await application_by_number(tx, number)
    return Application.model_validate(await signing.sign_on_paper(tx, application=application, **dict(body)))


@route("POST", "/applications/{number}/decline")
async def decline_offer(tx: Transaction, number: Line) -> Application:
    application = await application_by_number(tx, number)
    return Application.model_validate(await offers.decline_offer(tx, application=application))


@route("GET", "/accounts/{card}/invitations")
async def list_invitations(tx: Transaction, account: Account) -> Page[Invitation]:
    """Lists the card's invitations that can still be answered."""
    return whole_list(Invitation, await consents.list_invitations(tx, accounts=[account]))


@route("POST", "/accounts/{card}/invitations/{number}/request-code", status=204)
async def request_consent_code(tx: Transaction, account: Account, number: Line, body: ConsentRequest) -> None:
    """Texts a code to the invited card's number."""
    await consents.request_consent(
        tx, account=account, number=number, language=account.language, **dict(body)
    )


@route("POST", "/accounts/{card}/invitations/{number}/consent")
async def give_consent(
    tx: Transaction, account: Account, number: Line, body: ConsentCode
) -> Consent | Refusal:
    given = await consents.consent(tx, account=account, number=number, **dict(body))
    return Consent.model_validate(given) if given else wrong_code()


@route("POST", "/accounts/{card}/invitations/{number}/consent-on-paper")
async def record_paper_consent(
    tx: Transaction, account: Account, number: Line, body: PaperConsent
) -> Consent:
    return Consent.model_validate(
        await consents.consent_on_paper(tx, account=account, number=number, **dict(body))
    )


@route("POST", "/accounts/{card}/invitations/{number}/decline", status=204)
async def decline_invitation(tx: Transaction, account: Account, number: Line) -> None:
    """Declines an invitation to a group. It also takes a consent back, until staff have answered."""
    await consents.decline_invitation(tx, account=account, number=number)
