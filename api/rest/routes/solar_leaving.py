"""Ending a card's APP status, and leaving a group alone."""

from datetime import date
from typing import Literal

from pydantic import Field

from api.rest.errors import wrong_code
from api.rest.operations import Routes
from api.rest.shapes import Given, Line, Shown, ShownMonth
from core.refusals import Refusal
from core.services.solar import leaving
from core.storage.accounts import Account
from core.storage.transaction import Transaction

route = Routes("solar", scope="solar")


class NettingNotice(Given):
    what: Literal["status", "group"] = Field(
        description="`status` ends the card's APP status. `group` takes a member out of another's group."
    )


class NettingNoticeCode(NettingNotice):
    code: Line


class PaperNettingNotice(NettingNotice):
    reference: Line


class NettingEnd(Shown):
    ends_on: date = Field(validation_alias="day")
    apart_from: ShownMonth


@route("POST", "/accounts/{card}/netting/request-code")
async def request_leaving_code(tx: Transaction, account: Account, body: NettingNotice) -> NettingEnd:
    """Texts the card's number a code for the notice, and says when it would hold."""
    planned = await leaving.request_leaving(tx, account=account, what=body.what, language=account.language)
    return NettingEnd.model_validate(planned)


@route("POST", "/accounts/{card}/netting/leave")
async def leave_netting(tx: Transaction, account: Account, body: NettingNoticeCode) -> NettingEnd | Refusal:
    left = await leaving.leave(tx, account=account, **dict(body))
    return NettingEnd.model_validate(left) if left else wrong_code()


@route("POST", "/accounts/{card}/netting/leave-on-paper")
async def record_paper_leaving(tx: Transaction, account: Account, body: PaperNettingNotice) -> NettingEnd:
    return NettingEnd.model_validate(await leaving.leave_on_paper(tx, account=account, **dict(body)))
