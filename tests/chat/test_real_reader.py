"""From a drawn meter to a recorded reading, through the reader that is shipped."""

import pytest

from tests.photos.meters import meter_photo, wall_photo
from tests.support.customers import household, recorded
from tests.support.transcript import telegram

pytestmark = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


async def test_an_album_of_two_displays_one_of_them_a_sideways_file(runtime):
    """The two registers stand so close that only T1 and T2 can tell them apart."""
    chat = await telegram(runtime, holding=await household(runtime, last=(12100, 12100)))
    album = meter_photo(12185, zone="night"), meter_photo(12270, zone="day", turned=90, image_format="PNG")
    assert await chat.send(photos=album) == "I read 12,270 for day and 12,185 for night. Right?"
    assert await recorded(runtime) == []
    await chat.press("Yes")
    assert await recorded(runtime) == ["12270 12185"]


async def test_a_wall_gets_advice_and_a_drum_is_read_without_its_red_wheel(runtime):
    chat = await telegram(runtime, holding=await household(runtime, last=(12000,), zones=1, decimals=1))
    assert "I have kept the photo." in await chat.send(photos=[wall_photo()])
    assert await chat.send(photos=[meter_photo(12270, decimals=1, display="drum")]) == "I read 12,270. Right?"
    await chat.press("Yes")
    assert await recorded(runtime) == ["12270"]
