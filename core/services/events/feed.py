"""Reading the events in an order that never changes.

Ids are given out before a commit, so a cursor over them would pass a transaction that commits late. Positions
are instead given after the commit, by one numberer at a time, each above all that were given before.
"""

import hashlib
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import bindparam, func, select, update

from core.formats.json_values import plain
from core.refusals import Conflict, Refusal
from core.runtime import Runtime
from core.services.events.sources import SOURCES, SUBJECTS, Source
from core.storage.queues import lock_while_alive
from core.storage.stored import among
from core.storage.tables.events import event_runs
from core.storage.transaction import Transaction
from locales import Text

_RUNS_AT_ONCE = 2000
_STRETCH = 1000  # positions that are read at once
_MOST_STRETCHES = 20  # A page ends there, though a narrow choice of types has not filled it.

_RUN = event_runs.c
_UNNUMBERED = select(event_runs).where(_RUN.last_position.is_(None)).order_by(_RUN.id)
_NUMBER = update(event_runs).where(_RUN.id == bindparam("run")).values(last_position=bindparam("position"))


@dataclass(frozen=True, slots=True)
class Event:
    """`by` is the kind of actor. The `id` stays unique even where a restored backup repeats positions."""

    id: str
    position: int
    type: str
    timestamp: datetime
    card: str | None
    by: str | None
    data: dict[str, Any]


@dataclass(frozen=True, slots=True)
class EventPage:
    """Every chosen event up to the position `reached`. `more` says that others may be waiting after it."""

    events: list[Event]
    reached: int
    more: bool
    latest: int


def checked_types(types: Collection[str]) -> frozenset[str]:
    """Checks a choice of events, each a type such as `bill.issued` or a subject such as `bill`."""
    for each in types:
        if each.partition(".")[0] not in SUBJECTS:
            raise Refusal(Text("events.no_such_type", type=each[:60], subjects=SUBJECTS), field="types")
    return frozenset(types)


async def latest_position(tx: Transaction) -> int:
    return int(await tx.scalar(select(func.max(_RUN.last_position))) or 0)


async def number_events(runtime: Runtime) -> None:
    """Gives positions to all the events that have been committed."""
    async with runtime.read() as tx:
        more = (await tx.execute(_UNNUMBERED.limit(1))).first() is not None
    while more:
        async with runtime.write() as tx:
            await lock_while_alive(tx, "event positions")
            position, numbered = await latest_position(tx), []
            for run in await tx.execute(_UNNUMBERED.limit(_RUNS_AT_ONCE)):
                position += run.last_key - run.first_key + 1
                numbered.append({"run": run.id, "position": position})
            if numbered:
                await tx.execute(_NUMBER, numbered)
        more = len(numbered) == _RUNS_AT_ONCE


async def read_events(runtime: Runtime, *, after: int, limit: int, types: Collection[str] = ()) -> EventPage:
    """Returns the events that follow a position, oldest first: of the given types, or all."""
    chosen = checked_types(types)
    await number_events(runtime)
    async with runtime.read() as tx:
        if after > (latest := await latest_position(tx)):
            raise Conflict(Text("events.cursor_ahead", latest=str(latest)), field="cursor")
        events, reached = list[Event](), after
        for turn in range(_MOST_STRETCHES):
            if reached == latest or len(events) > limit:
                break
            end = min(reached + (_STRETCH if turn else limit + 1), latest)
            events += await _between(tx, reached, end, chosen)
            reached = end
    if len(events) > limit:
        return EventPage(events[:limit], events[limit].position - 1, True, latest)
    return EventPage(events, reached, reached < latest, latest)


async def _between(tx: Transaction, after: int, through: int, types: frozenset[str]) -> list[Event]:
    last = select(func.min(_RUN.last_position)).where(_RUN.last_position >= through).scalar_subquery()
    runs = select(event_runs).where(_RUN.last_position > after, _RUN.last_position <= last)
    positions: dict[str, dict[int, int]] = defaultdict(dict)
    for run in await tx.execute(runs):
        shift = run.last_position - run.last_key
        for key in range(max(run.first_key, after + 1 - shift), min(run.last_key, through - shift) + 1):
            positions[run.source][key] = key + shift
    subjects = {each.partition(".")[0] for each in types}
    events: list[Event] = []
    for table, by_key in positions.items():
        if not types or subjects.intersection(SOURCES[table].subjects):
            events += await _described(tx, SOURCES[table], by_key)
    events.sort(key=lambda event: event.position)
    return [each for each in events if not types or types & {each.type, each.type.partition(".")[0]}]


async def _described(tx: Transaction, source: Source, positions: dict[int, int]) -> Sequence[Event]:
    query = source.query.add_columns(source.key.label("row_key")).where(among(tx, source.key, positions))
    events = []
    for row in (await tx.execute(query)).mappings():
        if described := source.describe(row):
            identity = f"{source.key.table.name} {row['row_key']} {row['at'].isoformat()}"
            # A removed card is kept under a marked number, which the other system has never seen.
            card = row["card"].rpartition("~")[0] if row["card_withdrawn"] else row["card"]
            events.append(
                Event(
                    id=f"evt_{hashlib.sha256(identity.encode()).hexdigest()[:32]}",
                    position=positions[row["row_key"]],
                    type=described[0],
                    timestamp=row["at"],
                    card=card,
                    by=row["by"].partition(":")[0] or None,
                    data=plain(described[1]),
                )
            )
    return events
