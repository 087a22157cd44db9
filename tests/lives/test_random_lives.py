"""Random lives of a few cards, in which the product must agree with a plain model to the luma.

The lives are the same on every run. `LUYS_TEST_LIVES=500` lives through that many new ones instead.
"""

import asyncio
import os
import sqlite3
from contextlib import AsyncExitStack, closing, contextmanager
from datetime import date

from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.internal.conjecture import providers
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test

from core.clock import Clock
from core.runtime import open_runtime
from core.settings import Settings
from tests.lives.model import DAY, PRICES, after
from tests.lives.town import FLATS, Town

LIVES, STEPS = 8, 18

flats, groups, by_file = st.sampled_from(list(FLATS)), st.sampled_from(list(PRICES)), st.booleans()
shares = st.sampled_from([50, 0, 13, 29, 41, 67, 83, 100])
rounds = st.tuples(*[st.sampled_from([50, 23, 61, 77, 94, None])] * len(FLATS))
places = st.integers(0, 11)
# Some days ago, or some days from the 1st of this month or an earlier one: mostly in a reading window.
days = st.tuples(st.none(), st.integers(0, 70)) | st.tuples(st.integers(0, 3), st.integers(-2, 3))
readings = st.tuples(st.just("read"), flats, days, shares, st.sampled_from(["file", "staff", "customer"]))
payments = st.tuples(st.just("pay"), places, days, st.sampled_from([100, 30, 77, 160]), by_file)
regroupings = st.tuples(st.just("change_group"), flats, days | st.none(), groups, by_file)
swaps = st.tuples(st.just("swap_meter"), flats, days, shares, st.integers(1, 3), st.integers(1, 2), by_file)
money_changes = st.one_of(
    st.tuples(st.just("reverse"), places, by_file),
    st.tuples(st.just("move_payment"), places, places),
    st.tuples(st.just("refund"), places),
)
EVENTS = {"read", "pay", "change_group", "swap_meter", "reverse", "move_payment", "refund", "hand_over"}


class Lives(RuleBasedStateMachine):
    def __init__(self, loop, town, happened):
        super().__init__()
        self.loop, self.town, self.happened, self.undoable = loop, town, happened, []

    # Hypothesis switches some rules off in each life, so the beginning has a little of everything.
    @initialize(
        shares=rounds, first=st.tuples(regroupings, swaps, payments), overpaid=places, then=money_changes
    )
    def begin(self, shares, first, overpaid, then):
        self.loop.run(self.town.found())
        self.town.wait(27)
        for event in first:
            self._keep(self._happen(*event))
        self.a_month_ends(shares, read_on=0, billed_on=4)
        self.someone_pays(("pay", overpaid, (None, 0), 160, False))
        self.money_is_taken_back_or_moved(then)

    @rule(shares=rounds, read_on=st.integers(-1, 2), billed_on=st.integers(2, 16))
    def a_month_ends(self, shares, read_on, billed_on):
        town = self.town
        first = after(town.today.replace(day=1))
        town.wait((first - town.today).days + billed_on)
        self._keep(self.loop.run(town.read_all(first + read_on * DAY, shares)))
        self.bills_are_run()

    @rule()
    def bills_are_run(self):
        self.loop.run(self.town.run_bills())
        assert self.loop.run(self.town.books.faults()) == set()

    @rule(count=st.integers(1, 20))
    def days_pass(self, count):
        self.town.wait(count)

    @rule(event=readings)
    def a_meter_is_read(self, event):
        self._keep(self._happen(*event))

    @rule(event=payments)
    def someone_pays(self, event):
        self._keep(self._happen(*event))

    @rule(event=regroupings | swaps)
    def terms_change(self, event):
        self._keep(self._happen(*event))

    @rule(event=money_changes)
    def money_is_taken_back_or_moved(self, event):
        self._keep(self._happen(*event))

    @rule(day=days, share=shares)
    def the_home_changes_hands(self, day, share):
        self._keep(self._happen("hand_over", self._day(day), share))

    @rule(place=places)
    def something_earlier_is_undone(self, place):
        if self.undoable:
            self.loop.run(self.undoable.pop(-1 - place % len(self.undoable))())

    @rule(event=st.one_of(readings, payments, regroupings, swaps, money_changes))
    def a_mistake_is_undone_at_once(self, event):
        before = self.loop.run(self.town.money())
        # A card that a move has cut is billed at once, and undoing cannot call back a bill.
        cut = [card.number for card in self.town.cards if any(use.cut for use in card.use.values())]
        stuck = [card.number for card in self.town.cards if None in card.measure_billed().values()]
        if undo := self._happen(*event):
            self.agrees_with_the_model()
            self.loop.run(undo())
            now = self.loop.run(self.town.money())
            for number in sorted(before.keys() - {*cut, *stuck}):
                assert now[number] == before[number], f"card {number}: {before[number]} became {now[number]}"

    @invariant()
    def agrees_with_the_model(self):
        self.loop.run(self.town.check_against_model())

    def _happen(self, name, which, *details):
        town = self.town
        details = [self._day(each) if isinstance(each, tuple) else each for each in details]
        if name in ("pay", "refund", "reverse", "move_payment"):
            among = {
                "pay": town.cards,
                "refund": [card for card in town.cards if card.after_credits() < 0],
            }.get(name, [payment for payment in town.payments if payment.stands])
            if not among:
                return None
            which = among[-1 - which % len(among)]
        if name == "move_payment":
            details = [town.cards[details[0] % len(town.cards)]]
        if name == "pay":
            details[0] = min(details[0], town.today)
        if undo := self.loop.run(getattr(town, name)(which, *details)):
            self.happened.add(name)
        return undo

    def _day(self, drawn) -> date:
        months, count = drawn
        today = self.town.today
        return today - count * DAY if months is None else after(today.replace(day=1), -months) + count * DAY

    def _keep(self, undo):
        if undo:
            self.undoable.append(undo)


@contextmanager
def new_lives(template, folder, happened):
    """Gives a function that begins a life. All share one emptied file, so that queries are compiled once."""
    url = template.copy_to(folder)
    with asyncio.Runner() as loop, closing(sqlite3.connect(":memory:")) as empty:
        stack, file = AsyncExitStack(), sqlite3.connect(url.removeprefix("sqlite:///"))
        stack.callback(file.close)
        file.backup(empty)
        runtime = loop.run(stack.enter_async_context(open_runtime(Settings(database_url=url), Clock())))

        def begin():
            empty.backup(file)
            return Lives(loop, Town(runtime, folder), happened)

        try:
            yield begin
        finally:
            loop.run(stack.aclose())


def test_the_books_agree_with_the_model_through_random_lives(_sqlite_template, tmp_path, monkeypatch):
    # Hypothesis draws on the constants in whatever source is loaded, so any edit would change the lives.
    monkeypatch.setattr(providers, "_get_local_constants", providers.Constants)
    longer, happened = os.environ.get("LUYS_TEST_LIVES"), set()
    chosen = settings(
        max_examples=int(longer or LIVES),
        stateful_step_count=STEPS,
        derandomize=not longer,
        database=None,
        deadline=None,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        phases=[Phase.generate, *([Phase.shrink] if os.environ.get("LUYS_TEST_SHRINK") else [])],
    )
    with new_lives(_sqlite_template, tmp_path, happened) as begin:
        run_state_machine_as_test(begin, settings=chosen)
    assert longer or happened == EVENTS, "the seeded lives must have every kind of event"
