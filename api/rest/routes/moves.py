"""Ending a card's contract at a hand-over, opening the next card on its meter, and putting either right."""

from datetime import datetime
from typing import Literal

from pydantic import AliasPath, Field

from api.rest.operations import Routes
from api.rest.shapes import (
    PAGE,
    Cursor,
    Given,
    GivenDate,
    Limit,
    Line,
    OptionalWords,
    Page,
    Shown,
    ShownDate,
    ShownNumber,
    ShownText,
    Words,
    page,
    whole_list,
)
from api.rest.shown.registers import GivenRegisters, Registers
from core.rules.tariffs import Group
from core.services.accounts.shared_meters import shared_meters
from core.services.moves import handing_over, notices, opening, records, undoing, vacancies
from core.services.moves.standings import standings
from core.storage.accounts import Account
from core.storage.transaction import Transaction

route = Routes("moves", scope="billing")

_RENAMED = {"on": "date", "taken_on": "date", "new_card": "card"}
_INSIST = "The reading is right, although it is far above the usual."


class Move(Shown):
    id: int
    card: str = Field(validation_alias=AliasPath("leaver", "card"))
    closed_on: ShownDate
    closing: Registers
    reason: str
    note: str
    new_card: str | None = Field(description="Null while the meter is vacant.")
    opened_on: ShownDate | None
    opening: Registers | None
    entered_at: datetime
    entered_by: str


class MoveNotice(Shown):
    """A customer's notice of moving out, confirmed by a code. Closing the card answers it."""

    case: str = Field(validation_alias=AliasPath("case", "number"))
    date: ShownDate = Field(validation_alias="day")
    values: Registers = Field(description="Empty if the customer sent only photos.")
    photo_ids: list[int]


class CardMoves(Shown):
    moved_in: Move | None
    moved_out: Move | None
    notice: MoveNotice | None


class CardStanding(Shown):
    card: str
    balance: ShownNumber
    pending: ShownNumber = Field(description="Waits for the card's next bill.")
    held: ShownText | None = Field(description="Why a bill could not be issued yet.")


class MoveOutcome(Shown):
    move: Move | None = Field(description="Null once it is undone.")
    cards: list[CardStanding] = Field(description="Where the leaver's and the newcomer's cards now stand.")


class Vacancy(Shown):
    move: Move
    until: ShownDate | None = Field(description="Null while the meter is vacant.")
    read_on: ShownDate
    kwh: ShownNumber = Field(description="Drawn up to `read_on`, and billed to nobody.")


class SharedMeter(Shown):
    serial: str
    cards: list[str]


class Newcomer(Given):
    card: Line = Field(description="A new card number.")
    name: Line
    phone: Line | None = None
    language: Literal["hy", "en"] = "hy"
    group: Group | None = Field(None, description="By default the leaver's, but never `vulnerable`.")


class Closing(Given):
    date: GivenDate
    reading: GivenRegisters
    reason: records.Reason = "moved_out"
    note: OptionalWords = ""
    newcomer: Newcomer | None = Field(None, description="Takes the meter over at the same reading.")
    insist: bool = Field(False, description=_INSIST)


class Opening(Given):
    """With no date and reading, the new card begins where the last one ended."""

    newcomer: Newcomer
    date: GivenDate | None = None
    reading: GivenRegisters | None = None
    insist: bool = Field(False, description=_INSIST)


class HandoverCorrection(Given):
    reading: GivenRegisters
    reason: Words
    opening: bool = Field(False, description="It is the reading at which this card began, not ended.")
    insist: bool = Field(False, description=_INSIST)


class MoveUndoing(Given):
    reason: Words


@route("GET", "/accounts/{card}/moves")
async def get_card_moves(tx: Transaction, account: Account) -> CardMoves:
    """It names the holders before and after, so it is for staff's systems and not for the customer."""
    return CardMoves.model_validate(
        {
            "moved_in": await records.move_into(tx, account_id=account.id),
            "moved_out": await records.move_out_of(tx, account_id=account.id),
            "notice": await notices.open_notice(tx, account_id=account.id),
        }
    )


@route("POST", "/accounts/{card}/close", rehearsable=True, renamed=_RENAMED, may_wait=True)
async def close_card(tx: Transaction, account: Account, body: Closing) -> MoveOutcome:
    """Ends the contract at a reading and issues the final bill. Months billed after it are credited."""
    await handing_over.hand_over(
        tx,
        account=account,
        on=body.date,
        values=body.reading.values,
        reason=body.reason,
        note=body.note,
        insist=body.insist,
        newcomer=opening.Newcomer(**dict(body.newcomer)) if body.newcomer else None,
    )
    return await _outcome(tx, await records.standing_move(tx, account))


@route("POST", "/accounts/{card}/open-next", rehearsable=True, renamed=_RENAMED)
async def open_next_card(tx: Transaction, account: Account, body: Opening) -> MoveOutcome:
    """Opens a new holder's card on the vacant meter of this closed card."""
    await opening.open_card(
        tx,
        after=account,
        newcomer=opening.Newcomer(**dict(body.newcomer)),
        on=body.date,
        values=body.reading.values if body.reading else None,
        insist=body.insist,
    )
    return await _outcome(tx, await records.standing_move(tx, account))


@route("POST", "/accounts/{card}/correct-handover", rehearsable=True, may_wait=True)
async def correct_handover(tx: Transaction, account: Account, body: HandoverCorrection) -> MoveOutcome:
    """Replaces a wrong hand-over reading, on both cards if they share it, and corrects their bills."""
    move = await undoing.correct_handover(
        tx,
        account=account,
        values=body.reading.values,
        reason=body.reason,
        opening=body.opening,
        insist=body.insist,
    )
    return await _outcome(tx, move)


@route("POST", "/accounts/{card}/undo-move", role="supervisor", rehearsable=True)
async def undo_move(tx: Transaction, account: Account, body: MoveUndoing) -> MoveOutcome:
    """Reopens this closed card, and cancels the card that followed it."""
    move = await records.standing_move(tx, account)
    await undoing.undo_move(tx, account=account, reason=body.reason)
    return MoveOutcome.model_validate({"move": None, "cards": await standings(tx, account, move.newcomer)})


@route("POST", "/accounts/{card}/undo-opening", role="supervisor", rehearsable=True)
async def undo_opening(tx: Transaction, account: Account, body: MoveUndoing) -> MoveOutcome:
    """Cancels this card, which was opened by mistake, and leaves its meter vacant."""
    await undoing.undo_opening(tx, account=account, reason=body.reason)
    return MoveOutcome.model_validate({"move": None, "cards": await standings(tx, account)})


@route("GET", "/moves")
async def list_moves(tx: Transaction, cursor: Cursor | None = None, limit: Limit = PAGE) -> Page[Move]:
    """Newest first."""
    return page(Move, await records.list_moves(tx, before_id=cursor, limit=limit + 1), limit, lambda m: m.id)


@route("GET", "/vacancies")
async def list_vacancies(tx: Transaction, cursor: Cursor | None = None, limit: Limit = PAGE) -> Page[Vacancy]:
    """The times for which a meter had no holder, and what it ran in them. Newest first."""
    found = await vacancies.list_vacancies(tx, before_id=cursor, limit=limit + 1)
    return page(Vacancy, found, limit, lambda vacancy: vacancy.move.id)


@route("GET", "/shared-meters")
async def list_shared_meters(tx: Transaction) -> Page[SharedMeter]:
    """The meters that are on several open cards. No new one can arise."""
    return whole_list(SharedMeter, await shared_meters(tx))


async def _outcome(tx: Transaction, move: records.Move) -> MoveOutcome:
    return MoveOutcome.model_validate(
        {"move": move, "cards": await standings(tx, move.leaver, move.newcomer)}
    )
