"""What people write when they know no command."""

import pytest

from tests.support.customers import PHONE, household
from tests.support.transcript import telegram

pytestmark = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


async def test_a_stranger_who_types_a_reading_or_a_phone_number_is_shown_how_to_link(runtime):
    await household(runtime)
    chat = await telegram(runtime)
    await chat.send("EN")
    assert "let us link your registration card" in await chat.send("12270 4510")
    for phone in ("+374 91 000001", "091000001"):
        assert "cannot link a card by a typed phone number" in await chat.send(phone)
        assert any(reply.ask_contact for reply in chat.replies)
    assert "1000001" in await chat.share_contact(PHONE)
