"""Outages, reports of having no power, and cards' areas."""

from datetime import datetime
from typing import Annotated, Literal

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import (
    PAGE,
    Cursor,
    Given,
    GivenMoney,
    Limit,
    Line,
    OptionalWords,
    Page,
    RecordId,
    Shown,
    ShownNumber,
    ShownText,
    Switch,
    Words,
    page,
    whole_list,
    written_as,
)
from core.refusals import Refusal
from core.rules.yerevan import in_yerevan_unless_stated
from core.services.outages import board, card_places, credits, entering, records, watching
from core.storage.accounts import Account, account_by_card
from core.storage.transaction import Transaction
from locales import Text

route = Routes("outages", scope="outages")

_DAY = r"20[0-9]{2}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])"
_TIME = r"([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9](\.[0-9]{1,6})?)?(Z|[-+](0[0-9]|1[0-4]):[0-5][0-9])?"
GivenTime = Annotated[
    datetime,
    written_as(
        f"^{_DAY}T{_TIME}$",
        lambda written: in_yerevan_unless_stated(datetime.fromisoformat(written)),
        "2026-05-05T09:30",
    ),
]
Areas = Annotated[list[Line], Field(max_length=1000)]
Cards = Annotated[list[Line], Field(max_length=50_000)]


class NewOutage(Given):
    """It needs at least one area or card. A time with no offset is Yerevan's."""

    reference: Line | None = Field(None, description="Yours. Sent again unchanged, it is entered once.")
    kind: records.Kind = "fault"
    areas: Areas = Field(default_factory=list)
    cards: Cards = Field(default_factory=list)
    start: GivenTime
    expected_end: GivenTime | None = None
    end: GivenTime | None = None
    cause: OptionalWords = Field("", description="Customers read it.")


class OutageChange(Given):
    """What is left out stays as it is. Null removes `expected_end` or `end`, and leaves the others alone."""

    kind: records.Kind | None = None
    areas: Areas | None = None
    cards: Cards | None = None
    start: GivenTime | None = None
    expected_end: GivenTime | None = None
    end: GivenTime | None = None
    cause: OptionalWords | None = None


class OutageReason(Given):
    reason: Words


class CreditApproval(Given):
    amount: GivenMoney = Field(
        description="The outage's `credits_waiting`. It is refused if that has changed."
    )


class Outage(Shown):
    id: int
    reference: str
    kind: str
    status: str = Field(description="`ahead`, `ongoing`, `ended` or `cancelled`.")
    cause: str
    areas: list[str]
    card_count: int
    start: datetime = Field(validation_alias="starts_at")
    expected_end: datetime | None = Field(validation_alias="expected_end_at")
    end: datetime | None = Field(validation_alias="ended_at")
    force_majeure: str | None
    credit_state: str = Field(description="`assessing`, `waiting` for a supervisor, `posting` or `settled`.")


class OutageInFull(Outage):
    cards: list[str] = Field(description="Those entered by their numbers.")
    cards_without_settlement: int = Field(description="They are judged by the widest limits.")
    credited: ShownNumber
    credits_waiting: ShownNumber
    warnings: list[ShownText] = Field(description="How a planned outage departs from the repealed rules.")


class NewOutageReport(Given):
    """Give the card, or else the address and the caller's phone."""

    card: Line | None = None
    address: Line | None = None
    phone: Line | None = None


class OutageReport(Shown):
    id: int
    state: str = Field(description="`open`, `attached` to a known outage, or `closed`.")
    outage_id: int | None
    card: str | None
    area: str | None
    place: str
    neighbours_out: bool | None
    breaker_checked: bool
    times_reopened: int
    reported_at: datetime


class OutageReportGroup(Shown):
    area: str | None
    reports: int
    cards: int
    neighbours_out: int
    reopened: int
    first_at: datetime
    last_at: datetime


class ChosenReports(Given):
    """Give an area, for all its open reports, or else one report."""

    area: Line | None = None
    report_id: RecordId | None = None


class ReportsToDeclare(ChosenReports):
    whole_area: Annotated[bool, Field(strict=True)] = Field(
        True, description="False: only the cards that reported."
    )


class ClosedReports(Shown):
    closed: int


class ReportArea(Given):
    area: Line


class NewCardPlace(Given):
    area: Line | None
    settlement: Literal["town", "village", "other"] | None


class CardPlace(Shown):
    area: str | None
    settlement: str | None


async def _in_full(tx: Transaction, outage: records.Outage) -> OutageInFull:
    return OutageInFull(
        **dict(Outage.model_validate(outage)),
        cards=await records.named_cards(tx, outage.id),
        cards_without_settlement=(await records.cards_without_settlement(tx, outage.id, limit=1))[0],
        credited=await credits.credited_for(tx, outage),
        credits_waiting=outage.credits_waiting,
        warnings=await watching.warnings_of(tx, outage),
    )


@route("GET", "/outages")
async def list_outages(
    tx: Transaction,
    unfinished: Switch | None = None,
    reference: Line | None = None,
    cursor: Cursor | None = None,
    limit: Limit = PAGE,
) -> Page[Outage]:
    """The last entered first. `unfinished` are those ahead or ongoing."""
    found = await records.list_outages(
        tx, unfinished=unfinished, reference=reference, before_id=cursor, limit=limit + 1
    )
    return page(Outage, found, limit, lambda outage: outage.id)


@route("POST", "/outages", status=201, rehearsable=True)
async def enter_outage(tx: Transaction, body: NewOutage) -> OutageInFull:
    """Tells those affected. One that has ended credits the penalties that it has earned."""
    entry = entering.Entry(**{name: value for name, value in body if name != "reference"})
    return await _in_full(tx, await entering.enter_outage(tx, entry, reference=body.reference or ""))


@route("GET", "/outages/{outage_id}")
async def get_outage(tx: Transaction, outage_id: RecordId) -> OutageInFull:
    return await _in_full(tx, await records.outage_by_id(tx, outage_id))


@route("PATCH", "/outages/{outage_id}", rehearsable=True)
async def change_outage(tx: Transaction, outage_id: RecordId, body: OutageChange) -> OutageInFull:
    """Ends or corrects it. People are told of a new estimate or the end, and credits are corrected."""
    removable = body.model_fields_set & {"expected_end", "end"}
    changes = {name: value for name, value in body if value is not None or name in removable}
    return await _in_full(tx, await entering.change_outage(tx, outage_id=outage_id, **changes))


@route("POST", "/outages/{outage_id}/cancel", rehearsable=True)
async def cancel_outage(tx: Transaction, outage_id: RecordId, body: OutageReason) -> OutageInFull:
    """Those who heard of it are told, and its credits are taken back."""
    return await _in_full(tx, await entering.cancel_outage(tx, outage_id=outage_id, reason=body.reason))


@route("POST", "/outages/{outage_id}/approve-credits", role="supervisor")
async def approve_outage_credits(tx: Transaction, outage_id: RecordId, body: CreditApproval) -> OutageInFull:
    return await _in_full(tx, await credits.approve_credits(tx, outage_id=outage_id, amount=body.amount))


@route("PUT", "/outages/{outage_id}/force-majeure", role="supervisor")
async def mark_outage_force_majeure(tx: Transaction, outage_id: RecordId, body: OutageReason) -> OutageInFull:
    """It then counts against no limit. Customers whose credits are taken back are told the reason."""
    return await _in_full(tx, await credits.set_force_majeure(tx, outage_id=outage_id, reason=body.reason))


@route("DELETE", "/outages/{outage_id}/force-majeure", role="supervisor")
async def unmark_outage_force_majeure(tx: Transaction, outage_id: RecordId) -> OutageInFull:
    return await _in_full(tx, await credits.set_force_majeure(tx, outage_id=outage_id, reason=None))


@route("GET", "/accounts/{card}/outages")
async def list_card_outages(
    tx: Transaction, account: Account, cursor: Cursor | None = None, limit: Limit = PAGE
) -> Page[Outage]:
    """The last entered first."""
    found = await records.list_outages(tx, account_id=account.id, before_id=cursor, limit=limit + 1)
    return page(Outage, found, limit, lambda outage: outage.id)


@route("PUT", "/accounts/{card}/place", role="supervisor")
async def set_card_place(tx: Transaction, account: Account, body: NewCardPlace) -> CardPlace:
    """Sets the card's area and type of settlement. A new type corrects the credits for its past outages."""
    placed = await card_places.set_card_place(
        tx, account=account, area=body.area or "", settlement=body.settlement
    )
    return CardPlace.model_validate(placed)


@route("GET", "/outage-reports")
async def list_outage_reports(
    tx: Transaction, area: Line | None = None, cursor: Cursor | None = None, limit: Limit = PAGE
) -> Page[OutageReport]:
    """The open ones, oldest first."""
    found = await board.open_reports(tx, area=area, after_id=cursor or 0, limit=limit + 1)
    return page(OutageReport, found, limit, lambda report: report.id)


@route("POST", "/outage-reports", status=201)
async def report_no_power(tx: Transaction, body: NewOutageReport) -> OutageReport:
    """For a call centre. The caller is told by SMS what follows. Sent again, it adds nothing."""
    if (body.card is None) == (body.address is None):
        raise Refusal(Text("outage.card_or_address"), field="card")
    account = await account_by_card(tx, body.card) if body.card else None
    report = await board.report_for_caller(
        tx, account=account, address=body.address or "", phone=body.phone or ""
    )
    return OutageReport.model_validate(report)


@route("GET", "/outage-reports/groups")
async def list_outage_report_groups(tx: Transaction) -> Page[OutageReportGroup]:
    """The board: open reports by area, the largest group first."""
    return whole_list(OutageReportGroup, await board.report_groups(tx))


@route("POST", "/outage-reports/declare", status=201)
async def declare_outage(tx: Transaction, body: ReportsToDeclare) -> OutageInFull:
    """Makes reports into a fault that began with the first of them, and tells everyone whom it covers."""
    return await _in_full(tx, await board.declare_outage(tx, **dict(body)))


@route("POST", "/outage-reports/close")
async def close_outage_reports(tx: Transaction, body: ChosenReports) -> ClosedReports:
    """Tells those who reported that the network shows no fault there."""
    return ClosedReports(closed=await board.close_reports(tx, **dict(body)))


@route("PUT", "/outage-reports/{report_id}/area")
async def place_outage_report(tx: Transaction, report_id: RecordId, body: ReportArea) -> OutageReport:
    return OutageReport.model_validate(await board.place_report(tx, report_id=report_id, area=body.area))
