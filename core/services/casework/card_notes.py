"""Notes and records of calls on a card. They open no case, and no customer is shown them."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal, get_args

from sqlalchemy import insert, select, update

from core.refusals import NotFound, Refusal
from core.services.validation import checked_text
from core.storage.accounts import Account
from core.storage.tables.casework import card_notes
from core.storage.transaction import Transaction
from locales import Text

NoteKind = Literal["note", "call_in", "call_out"]
NOTE_KINDS: tuple[NoteKind, ...] = get_args(NoteKind)
_LONGEST = 5000
_ROW = card_notes.c


@dataclass(frozen=True, slots=True)
class CardNote:
    """A note names who wrote it and who struck it out.

    It is not in the audit trail, since the card's PDF shows that to the customer.
    """

    id: int
    account_id: int
    kind: NoteKind
    text: str
    written_at: datetime
    written_by: str
    struck_at: datetime | None
    struck_by: str | None


async def add_card_note(tx: Transaction, *, account: Account, text: str, kind: str = "note") -> CardNote:
    tx.actor.require("agent")
    if kind not in NOTE_KINDS:
        raise Refusal(Text("books.not_one_of", choices=", ".join(NOTE_KINDS)), field="kind")
    row = {"account_id": account.id, "kind": kind, "text": checked_text(text, "text", limit=_LONGEST)}
    added = insert(card_notes).values(**row, written_at=tx.now, written_by=str(tx.actor))
    return CardNote(*(await tx.execute(added.returning(card_notes))).one())


async def list_card_notes(
    tx: Transaction, *, account_id: int, before_id: int | None = None, limit: int = 50, struck: bool = True
) -> list[CardNote]:
    """Returns a page of the card's notes, newest first, with those that are `struck` out or without."""
    tx.actor.require("agent")
    query = select(card_notes).where(_ROW.account_id == account_id).order_by(_ROW.id.desc()).limit(limit)
    if before_id is not None:
        query = query.where(_ROW.id < before_id)
    if not struck:
        query = query.where(_ROW.struck_at.is_(None))
    return [CardNote(*row) for row in await tx.execute(query)]


async def strike_card_note(tx: Transaction, *, account: Account, note_id: int) -> CardNote:
    """Marks a note as mistaken, which its writer or a supervisor may do. It can still be read."""
    tx.actor.require("agent")
    its = (_ROW.id == note_id, _ROW.account_id == account.id)
    if (writer := await tx.scalar(select(_ROW.written_by).where(*its))) is None:
        raise NotFound(Text("casework.notes.no_such_note"), field="note_id")
    if writer != str(tx.actor):
        tx.actor.require("supervisor")
    standing = update(card_notes).where(*its, _ROW.struck_at.is_(None))
    await tx.execute(standing.values(struck_at=tx.now, struck_by=str(tx.actor)))
    return CardNote(*(await tx.execute(select(card_notes).where(*its))).one())
