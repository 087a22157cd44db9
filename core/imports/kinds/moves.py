"""Moves: each row ends a card's contract at a reading, and may open the newcomer's on the same meter."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from sqlalchemy import select, update

from core.imports.cards import CardFinder
from core.imports.cells.words import read_card
from core.imports.columns import CARD, Column, Day, Words
from core.imports.journal import Undo
from core.imports.kinds import readings
from core.imports.kinds.accounts.columns import COLUMNS as ACCOUNT_COLUMNS
from core.imports.kinds.accounts.removing import retire_if_unused
from core.imports.loading import Kind, Load
from core.imports.table import Row
from core.refusals import Conflict, Refusal
from core.rules.metering import REGISTERS
from core.rules.units import from_wh, to_wh
from core.services.moves.closing import close_card
from core.services.moves.handover_readings import handover_state
from core.services.moves.opening import Newcomer, open_card
from core.services.moves.records import Move, move_out_of, select_moves, standing_move
from core.services.moves.standings import standings
from core.services.moves.undoing import correct_handover, undo_move, undo_opening
from core.services.readings.meter_state import Registers
from core.storage.accounts import Account, account_by_id
from core.storage.tables.accounts import accounts
from core.storage.tables.moves import moves
from core.storage.transaction import Transaction
from locales import Text

_OF_THE_NEWCOMER = ("name", "phone", "language")
_COLUMNS = (
    CARD,
    Column("date", Day(), "move date, ամսաթիվ, հանձնման օր, дата", required=True),
    *(column for column in readings.KIND.columns if column.name in REGISTERS),
    Column("new_card", Words(read_card), "նոր քարտ, նոր քարտի համար, новая карта"),
    *(replace(column, required=False) for column in ACCOUNT_COLUMNS if column.name in _OF_THE_NEWCOMER),
)
_COLUMN_OF = {"on": "date", "taken_on": "date"} | {column.name: column.name for column in _COLUMNS}


@dataclass(frozen=True, slots=True)
class _Entry:
    day: date
    values: Registers
    newcomer: Newcomer | None

    @property
    def key(self) -> str:
        """Returns what the row is known by when it comes again."""
        shown = [to_wh(self.values.get(name, 0)) for name in REGISTERS]
        return f"{self.day} {shown} {self.newcomer.card if self.newcomer else ''}"


async def _load(load: Load) -> None:
    tx, report = load.tx, load.report
    finder = CardFinder(load, select(accounts.c.card, accounts.c.id))
    rows = [row async for batch in load.batches() for row in batch]
    firsts: dict[tuple[int, int], Row] = {}
    # Oldest first, so that a row can close the card that an earlier one opened.
    for row in sorted(rows, key=lambda each: (each[2], each[0])):
        if not (found := (await finder.find([(row[0], row[1])])).get(row[1])):
            continue
        first = firsts.setdefault((found[0].id, row[2]), row)
        if first[2:] != row[2:]:
            report.refuse(row[0], "card", Text("imports.row.contradicts", row=first[0]))
            continue
        try:
            async with tx.connection.begin_nested():
                account = await account_by_id(tx, found[0].id)
                await _store(load, account, await _entry(tx, account, row))
        except Refusal as refusal:
            report.refuse(row[0], _COLUMN_OF.get(refusal.field or "", "card"), refusal.text)
    await finder.refuse_lookalikes(card_at=1)


async def _entry(tx: Transaction, account: Account, row: Row) -> _Entry:
    day, (new_card, name, phone, language) = date.fromordinal(row[2]), row[7:11]
    if (name or phone) and not new_card:
        raise Refusal(Text("move.file.new_card_needed"), field="new_card")
    if new_card and not name:
        raise Refusal(Text("contact.name_needed"), field="name")
    allowed = (await handover_state(tx, account=account, on=day)).allowed
    # A file may write 0 for a register that the meter lacks.
    values = {
        register: from_wh(wh)
        for register, wh in zip(REGISTERS, row[3:7], strict=True)
        if wh is not None and (wh or register in allowed)
    }
    newcomer = (
        Newcomer(card=new_card, name=name, phone=phone, language=language or "hy") if new_card else None
    )
    return _Entry(day, values, newcomer)


async def _store(load: Load, account: Account, entry: _Entry) -> None:
    """Does what the row adds to the card's move. A repeated one does nothing, even if staff undid it."""
    tx, report = load.tx, load.report
    known = (await tx.execute(select(moves).where(moves.c.account_id == account.id))).all()
    for each in known:
        if entry.key in (each.file_row or "").splitlines():
            if each.undone_at:
                report.remarks.append(Text("move.file.stays_undone", card=account.card))
            return
    before = await move_out_of(tx, account_id=account.id)
    if before is None:
        await close_card(tx, account=account, on=entry.day, values=entry.values, insist=True)
    else:
        await _amend(tx, before, entry)
    if entry.newcomer and not (before and before.newcomer):
        await open_card(
            tx, after=account, newcomer=entry.newcomer, on=entry.day, values=entry.values, insist=True
        )
    after = await standing_move(tx, account)
    if before and _state(before) == _state(after):
        return
    keys = next((each.file_row for each in known if each.id == after.id), None)
    await _set_keys(tx, after.id, "\n".join(filter(None, [keys, entry.key])))
    await load.journal.note("move", [after.id, keys, before and _state(before), _state(after), account.card])
    report.updated += before is not None
    report.added += before is None
    for standing in await standings(tx, account):
        if standing.held:
            report.remarks.append(Text("move.file.held", card=account.card, cause=standing.held))


async def _amend(tx: Transaction, move: Move, entry: _Entry) -> None:
    """Takes another reading of the same day as a correction. A later day can only open a vacant meter."""
    if entry.newcomer and move.newcomer and entry.newcomer.card != move.newcomer.card:
        raise Conflict(Text("move.not_vacant", card=move.newcomer.card), field="new_card")
    reason = Text("move.file.corrected").render(move.leaver.language)
    if entry.day == move.closed_on:
        await correct_handover(tx, account=move.leaver, values=entry.values, reason=reason, insist=True)
    elif entry.newcomer and move.newcomer and entry.day == move.opened_on:
        await correct_handover(
            tx, account=move.newcomer, values=entry.values, reason=reason, opening=True, insist=True
        )
    elif move.newcomer or not entry.newcomer or entry.day < move.closed_on:
        raise Conflict(Text("move.file.other_day", card=move.leaver.card, day=move.closed_on), field="on")


def _state(move: Move) -> dict[str, object]:
    """Returns what a file can change of a move, as the journal keeps it."""
    closing, opening = (
        {name: to_wh(v) for name, v in (each or {}).items()} for each in (move.closing, move.opening)
    )
    return {"closing": closing, "opening": opening, "newcomer": move.newcomer.id if move.newcomer else None}


async def _set_keys(tx: Transaction, move_id: int, keys: str | None) -> None:
    await tx.execute(update(moves).where(moves.c.id == move_id).values(file_row=keys))


async def _undo(undo: Undo) -> None:
    tx = undo.tx
    async for move_id, keys, before, after, card in undo.notes("move"):
        await _set_keys(tx, move_id, keys)
        try:
            for move in await select_moves(tx, moves.c.id == move_id):  # Staff may have undone it already.
                if _state(move) != after:
                    raise Conflict(Text("move.file.changed_since"))
                async with tx.connection.begin_nested():
                    await _put_back(undo, move, before)
        except Refusal as refusal:
            undo.refuse(Text("move.file.about", card=card, cause=refusal.text))


async def _put_back(undo: Undo, move: Move, before: dict[str, Any] | None) -> None:
    tx, reason, newcomer = undo.tx, undo.reason, move.newcomer
    if before is None:
        await undo_move(tx, account=move.leaver, reason=reason)
    elif newcomer and not before["newcomer"]:
        await undo_opening(tx, account=newcomer, reason=reason)
    if newcomer and not move.adopted and not (before and before["newcomer"]):
        await retire_if_unused(tx, newcomer.id)
    for side, card in (("closing", move.leaver), ("opening", newcomer)):
        if before and card and before[side]:
            values = {name: from_wh(wh) for name, wh in before[side].items()}
            await correct_handover(
                tx, account=card, values=values, reason=reason, opening=side == "opening", insist=True
            )


KIND = Kind("supervisor", _COLUMNS, _load, _undo)
