"""A job that meets a bad row."""

import pytest

from core.jobs.one_by_one import attend_to_each
from core.jobs.passes import position_of, save_position


async def test_a_failure_is_undone_and_reported_and_stops_no_other(runtime, caplog):
    async def attend(tx, name):
        await save_position(tx, name, 7)
        if name == "second":
            raise ValueError(name)
        return 1

    names = ["first", "second", "third"]
    with pytest.raises(ValueError, match="second"):
        await attend_to_each(runtime, names, attend, what="row")
    async with runtime.read() as tx:
        assert [await position_of(tx, name) for name in names] == [7, 0, 7]
    assert "row second could not be attended to" in caplog.text
