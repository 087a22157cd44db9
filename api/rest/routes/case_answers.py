"""Canned answers, and the briefing on a billing claim."""

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import Given, Line, Page, Shown, ShownMonth, ShownText, Words, whole_list
from core.refusals import NotFound
from core.services.cases.records import case_by_number
from core.services.casework import canned_answers
from core.services.casework.claim_briefing import claim_briefing
from core.services.casework.filled_answers import filled_answers
from core.services.casework.placeholders import PLACEHOLDERS
from core.services.contracts.applications import move_in_of
from core.storage.accounts import account_by_id
from core.storage.transaction import Transaction
from locales import Text

route = Routes("cases", scope="cases")


class CannedWording(Given):
    name: Line | None = Field(None, description="That of the answer to rewrite. Without it, one is added.")
    title_hy: Line
    title_en: Line
    text_hy: Words = Field(description=f"Placeholders go in curly brackets: {', '.join(PLACEHOLDERS)}.")
    text_en: Words


class CannedUse(Given):
    name: Line
    active: bool


class CannedAnswer(Shown):
    name: str
    title_hy: str
    title_en: str
    text_hy: str
    text_en: str
    active: bool


class FilledAnswer(Shown):
    name: str
    title_hy: str
    title_en: str
    language: str = Field(description="The customer's, in which `text` is.")
    text: str


class ClaimFinding(Shown):
    kind: str = Field(
        description="readings, estimate, claimed, photo, band, last_month, last_year or corrected."
    )
    title: ShownText
    lines: list[ShownText]
    notable: bool = Field(description="It may be why the customer wrote.")


class ClaimBriefing(Shown):
    month: ShownMonth
    findings: list[ClaimFinding]
    language: str = Field(description="The customer's, in which `draft` is.")
    draft: str = Field(description="The facts, to begin an answer with. It holds no decision.")


@route("GET", "/canned-answers")
async def list_canned_answers(tx: Transaction) -> Page[CannedAnswer]:
    return whole_list(CannedAnswer, await canned_answers.list_canned_answers(tx))


@route("POST", "/canned-answers", role="supervisor")
async def save_canned_answer(tx: Transaction, body: CannedWording) -> CannedAnswer:
    """Adds or rewrites a canned answer. An unknown placeholder is refused."""
    return CannedAnswer.model_validate(await canned_answers.save_canned_answer(tx, **dict(body)))


@route("POST", "/canned-answers/set-active", role="supervisor")
async def set_canned_answer_active(tx: Transaction, body: CannedUse) -> CannedAnswer:
    """Takes a canned answer out of use, or brings it back."""
    return CannedAnswer.model_validate(await canned_answers.set_canned_answer_active(tx, **dict(body)))


@route("GET", "/cases/{number}/canned-answers")
async def list_case_canned_answers(tx: Transaction, number: Line) -> Page[FilledAnswer]:
    """The answers in use, with the customer's figures. One that needs a missing figure is left out."""
    case = await case_by_number(tx, number)
    account = await account_by_id(tx, case.card_id) if case.card_id else None
    language = None if account else (await move_in_of(tx, case)).language
    return whole_list(FilledAnswer, await filled_answers(tx, account=account, case=case, language=language))


@route("GET", "/cases/{number}/briefing")
async def get_claim_briefing(tx: Transaction, number: Line) -> ClaimBriefing:
    """What is known about the bill that a billing claim disputes, and an answer drafted from it."""
    if briefing := await claim_briefing(tx, case=await case_by_number(tx, number)):
        return ClaimBriefing.model_validate(briefing)
    raise NotFound(Text("briefing.none"))
