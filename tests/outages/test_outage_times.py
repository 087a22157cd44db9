"""How an outage's times are read and given back."""

from datetime import timedelta

import pytest

from core.imports.cells.dates import read_moment
from core.refusals import Refusal


def test_a_time_with_no_date_is_told_that_it_needs_both():
    with pytest.raises(Refusal) as refused:
        read_moment("14:00", order=lambda: None, first_serial_day=0)
    assert "needs both a date and a time" in refused.value.text.render("en")


async def test_changed_times_come_back_in_utc_like_the_rest(dispatch):
    await dispatch.home(1)
    outage = await dispatch.enter("08:00")
    outage = await dispatch.change(outage, start="07:00", expected_end="09:30", end="09:00")
    times = outage.starts_at, outage.expected_end_at, outage.ended_at
    assert {each.utcoffset() for each in times} == {timedelta(0)}
