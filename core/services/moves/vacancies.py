"""What a meter ran between two holders. Staff see it, and it is billed to neither."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from sqlalchemy import or_, select

from core.rules.metering import REGISTERS
from core.rules.units import divide_rounding, from_wh, to_wh
from core.services.billing.calculation.cards import load_readings
from core.services.billing.calculation.terms_history import terms_history
from core.services.moves.records import Move, select_moves
from core.services.readings.meter_state import list_meters
from core.storage.tables.accounts import accounts
from core.storage.tables.moves import moves
from core.storage.tables.readings import readings
from core.storage.transaction import Transaction

_IMPORTS = REGISTERS[:2]


@dataclass(frozen=True, slots=True)
class Vacancy:
    """A time with no holder. `kwh` were drawn up to `read_on`, and `until` is None while it lasts."""

    move: Move
    until: date | None
    read_on: date
    kwh: Decimal


async def vacancy_after(tx: Transaction, move: Move) -> Vacancy | None:
    """Returns the vacancy that followed a move, or None if the next card began where the last one ended."""
    until = move.opened_on
    if (until, move.opening) == (move.closed_on, move.closing):
        return None
    leaver = move.leaver
    shown = [
        (each.taken_on, each.serial, [value or 0 for value in each.values[:2]])
        for each in sorted(await load_readings(tx, leaver.id), key=lambda e: (e.taken_on, e.meter_id, e.id))
        if move.closed_on < each.taken_on <= (until or date.max) and each.source != "estimate"
    ]
    every = await list_meters(tx, account_id=leaver.id)
    in_place = [each.serial for each in every if (each.installed_on or date.min) <= move.closed_on][-1]
    marks = [(move.closed_on, in_place, [to_wh(move.closing.get(name, 0)) for name in _IMPORTS]), *shown]
    if until and move.opening:
        marks.append((until, marks[-1][1], [to_wh(move.opening.get(name, 0)) for name in _IMPORTS]))
    history, wh = await terms_history(tx, leaver), 0
    for meter in every:
        if own := [each for each in marks if each[1] == meter.serial]:
            size = 10 ** (meter.digits + 3)
            advances = [(new - old) % size for old, new in zip(own[0][2], own[-1][2], strict=True)]
            # More than half the register is a reading below the hand-over's, and not a rollover.
            advance = sum(each for each in advances if each < size // 2)
            wh += divide_rounding(advance * history.on(own[0][0]).ratio, to_wh(1))
    return Vacancy(move, until, marks[-1][0], from_wh(wh))


async def list_vacancies(tx: Transaction, *, before_id: int | None = None, limit: int = 50) -> list[Vacancy]:
    """Returns a page of the vacancies, past and present, the newest move first."""
    leaver, newcomer = accounts.alias(), accounts.alias()
    closing, opening = readings.alias(), readings.alias()
    apart = select(newcomer.c.id).where(
        newcomer.c.id == moves.c.successor_id,
        leaver.c.id == moves.c.account_id,
        opening.c.id == newcomer.c.opening_reading_id,
        closing.c.id == leaver.c.closing_reading_id,
        or_(*(opening.c[name] != closing.c[name] for name in ("taken_on", *_IMPORTS))),
    )
    older = () if before_id is None else (moves.c.id < before_id,)
    found = await select_moves(tx, moves.c.successor_id.is_(None) | apart.exists(), *older, limit=limit)
    return [vacancy for move in found if (vacancy := await vacancy_after(tx, move))]
