"""Heavy work in a child process: the scheduler's jobs, and the batches of `luys bill`."""

import asyncio
import json
import logging
import os
import sys
from dataclasses import replace
from decimal import Decimal

import pytest

from api.logs import JsonLines
from core.jobs import scheduler
from core.jobs.registry import all_jobs
from core.rules.months import Month
from core.runtime import open_runtime
from core.services.batches import child_process
from core.services.batches.child_process import ChildFailed, ChildProcess
from core.services.batches.taking_turns import RuntimeInTurns
from core.services.billing.run import bill_run
from core.settings import Settings
from tests.support.books import Books
from tests.support.cases import move_to
from tests.support.waiting import until


async def _about(runtime):
    return os.getpid(), os.nice(0), runtime.clock.today(), runtime.settings.utility_name


async def _write_for_ever(runtime, flag):
    async with runtime.write():
        flag.touch()
        await asyncio.Event().wait()


async def test_the_scheduler_bills_in_a_child_by_its_own_clock_and_log(runtime, monkeypatch, capfd, caplog):
    books = Books(runtime)
    card = await books.card("1", ("2026-04-01", 0, 0), ("2026-05-01", 100, 0))
    (job,) = (replace(each, work=None) for each in all_jobs() if each.name == "issue_bills")
    monkeypatch.setattr(scheduler, "all_jobs", lambda: [job])  # This process could not do the work.
    monkeypatch.setattr(child_process, "_CARDS_FOR_A_CHILD", 1)
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(JsonLines())
    monkeypatch.setattr(logging.root, "handlers", [handler])
    caplog.set_level("INFO", "core")
    move_to(runtime, "2026-05-04T10:00")
    async with scheduler.running_scheduler(runtime):
        said = await until(lambda: capfd.readouterr().err)
    assert json.loads(said)["event"] == "job issue_bills did 1"
    assert [(str(each.issued), each.total) for each in await books.bills(card)] == [("2026-05-04", 4648)]


async def test_a_child_is_replaced_if_killed_and_ends_with_its_input(sqlite_url, clock, tmp_path):
    async with open_runtime(Settings(database_url=sqlite_url, utility_name="Grid"), clock) as runtime:
        child = ChildProcess(runtime, in_background=True)
        try:
            first, *facts = await child.call(_about)
            assert facts == [min(os.nice(0) + 10, 19), clock.today(), "Grid"]
            os.kill(first, 9)
            with pytest.raises(ChildFailed, match="status -9"):
                await child.call(_about)
            assert (await child.call(_about))[0] != first
            writing = asyncio.create_task(child.call(_write_for_ever, tmp_path / "locked"))
            await until((tmp_path / "locked").exists)
        finally:
            await child.close()  # It only closes the pipe, as the parent's death would.
        with pytest.raises(ChildFailed, match="status 0"):
            await writing


async def test_tasks_in_the_background_take_turns_at_the_database(runtime):
    in_turns, events = RuntimeInTurns(runtime.settings, runtime.clock, runtime.database), []

    async def task(name, opening):
        for _ in range(2):
            async with opening(), in_turns.read():
                events.append(name)
                await asyncio.sleep(0)
                events.append(name)

    await asyncio.gather(task("w", in_turns.write), task("r", in_turns.read))
    assert "".join(events) == "wwrrwwrr"


async def test_a_run_counts_what_its_child_bills_and_goes_on_when_that_dies(postgres_url, clock, monkeypatch):
    died, handed = asyncio.Event(), []
    call, lane = ChildProcess.call, bill_run._Run._lane

    async def behind_the_child(run, child=None):
        await (lane(run, child) if child else died.wait())

    async def dying_after_three_batches(child, work, *arguments):
        handed.append(work)
        if handed.count(bill_run._bill) > 3:
            died.set()
            raise ChildFailed("ended with status -9")
        return await call(child, work, *arguments)

    async def one_child(_runtime):
        return 1

    async with open_runtime(Settings(database_url=postgres_url), clock) as runtime:
        books, held = Books(runtime), []
        for number in range(7):
            closing = [] if number == 2 else [("2026-05-01", 100, 0)]
            await books.card(str(number), ("2026-04-01", 0, 0), *closing)
        monkeypatch.setattr(bill_run, "BILLS_A_BATCH", 1)
        monkeypatch.setattr(bill_run, "_children_worth_starting", one_child)
        monkeypatch.setattr(bill_run._Run, "_lane", behind_the_child)
        monkeypatch.setattr(ChildProcess, "call", dying_after_three_batches)
        move_to(runtime, "2026-05-04T10:00")
        run = await bill_run.issue_bills(runtime, through=Month(2026, 4), overlap=True, on_held=held.append)
        assert run == bill_run.BillRun(6, 6 * Decimal(4648), 1)
        assert [(each.card, each.cause) for each in held] == [("2", "no_closing")]
        assert await books.faults() == set()
