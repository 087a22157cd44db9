"""Moving the demo's clock a day at a time, so that every reminder goes out on its own day."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime, timedelta

from api.demo.history import MORNING
from api.demo.town import READING_DAY, live_through_day
from core.jobs.due import run_due_jobs
from core.rules.months import Month
from core.runtime import Runtime
from core.storage import outbox

# Whether a move that began on the first day stops on the second.
MOVES: dict[str, Callable[[date, date], bool]] = {
    "day": lambda _start, _day: True,
    "week": lambda start, day: (day - start).days == 7,
    "readings": lambda _start, day: day == Month.of(day).last_day,
    "bills": lambda _start, day: day.day == READING_DAY + 1,
}
_SENDING_SECONDS = 10


async def move_clock(runtime: Runtime, move: str) -> None:
    start = runtime.clock.today()
    while True:
        day = runtime.clock.today() + timedelta(days=1)
        runtime.clock.move_to(datetime.combine(day, MORNING))
        await live_through_day(runtime)
        await run_due_jobs(runtime)
        await _let_messages_out(runtime)
        if MOVES[move](start, day):
            return


async def _let_messages_out(runtime: Runtime) -> None:
    with suppress(TimeoutError):
        async with asyncio.timeout(_SENDING_SECONDS):
            while True:
                async with runtime.read() as tx:
                    if not await outbox.backlog(tx):
                        return
                await asyncio.sleep(0.05)
