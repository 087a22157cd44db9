"""Merging cases, changing their kind, and staff's notes on a card."""

from datetime import datetime

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import PAGE, Cursor, Given, Limit, Line, Page, RecordId, Shown, Words, page
from api.rest.shown.cases import Case, FiledKind, shown_case
from core.refusals import NotFound
from core.services.cases.records import case_by_number, find_case
from core.services.casework import card_notes, merging
from core.services.casework.kind_changes import change_kind
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Text

route = Routes("cases", scope="cases")


class Merge(Given):
    into: Line = Field(description="The number of the open case, on the same card, that goes on.")


class Unmerge(Given):
    reason: Words = Field(description="The customer gets it.")


class KindChange(Given):
    kind: FiledKind
    reason: Words = Field(description="The customer gets it.")


class NewCardNote(Given):
    kind: card_notes.NoteKind = "note"
    text: Words


class CardNote(Shown):
    id: int
    kind: str = Field(description="note, call_in or call_out.")
    text: str
    written_at: datetime
    written_by: str
    struck_at: datetime | None = Field(description="When it was marked as mistaken.")
    struck_by: str | None


@route("POST", "/cases/{number}/merge")
async def merge_case(tx: Transaction, number: Line, body: Merge) -> Case:
    """Closes this case as `merged`, and answers with the one that goes on.

    The earliest deadline stands, and one penalty. Taking back a second penalty needs a supervisor's key.
    """
    case = await case_by_number(tx, number)
    if (into := await find_case(tx, body.into)) is None:
        raise NotFound(Text("case.no_such_case", number=body.into[:20]), field="into")
    return await shown_case(tx, await merging.merge_case(tx, case=case, into=into))


@route("POST", "/cases/{number}/unmerge", role="supervisor")
async def unmerge_case(tx: Transaction, number: Line, body: Unmerge) -> Case:
    """Opens a merged case again, while the one that it went into is open."""
    case = await case_by_number(tx, number)
    return await shown_case(tx, await merging.unmerge_case(tx, case=case, reason=body.reason))


@route("POST", "/cases/{number}/change-kind", may_wait=True)
async def change_case_kind(tx: Transaction, number: Line, body: KindChange) -> Case:
    """The new kind's deadline counts from receipt. A penalty that was already earned stays."""
    case = await case_by_number(tx, number)
    return await shown_case(tx, await change_kind(tx, case=case, kind=body.kind, reason=body.reason))


@route("GET", "/accounts/{card}/notes")
async def list_card_notes(
    tx: Transaction, account: Account, cursor: Cursor | None = None, limit: Limit = PAGE
) -> Page[CardNote]:
    """Staff's notes and records of calls, newest first. They are not for the customer."""
    found = await card_notes.list_card_notes(tx, account_id=account.id, before_id=cursor, limit=limit + 1)
    return page(CardNote, found, limit, lambda note: note.id)


@route("POST", "/accounts/{card}/notes", status=201)
async def add_card_note(tx: Transaction, account: Account, body: NewCardNote) -> CardNote:
    """It opens no case, and the customer is not told."""
    return CardNote.model_validate(await card_notes.add_card_note(tx, account=account, **dict(body)))


@route("POST", "/accounts/{card}/notes/{note_id}/strike")
async def strike_card_note(tx: Transaction, account: Account, note_id: RecordId) -> CardNote:
    """Marks a note as mistaken. Somebody else's takes a supervisor's key."""
    return CardNote.model_validate(await card_notes.strike_card_note(tx, account=account, note_id=note_id))
