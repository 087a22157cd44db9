"""An applicant's PDF and numbers, through Telegram and the workers."""

import pytest

from core.services.messaging.messages import list_messages
from tests.channels.marks import on_sqlite

pytestmark = pytest.mark.usefixtures("no_chat_pace")


@on_sqlite
async def test_a_pdf_is_taken_and_the_message_log_shows_no_number(serve):
    service = await serve()
    user = await service.customer()

    async def answer():
        await service.settled()
        return user.heard[-1].text

    for text in ("MOVEIN", "Abovyan 12", "1", "Anna Petrosyan"):
        user.says(text)
    passport = user.says("AN7654321")
    for text in ("5501234987", "Skip", "1"):
        user.says(text)
    await answer()
    user.sends_file(b"%PDF-1.7 a sample deed", "deed.pdf", "application/pdf")
    assert "I have 1 file" in await answer()
    user.says("CANCEL")
    user.says("HELP")
    await answer()

    async with service.runtime.read() as tx:
        log = "\n".join(each.text for each in await list_messages(tx, account_id=user.account.id, limit=200))
    assert "HELP" in log
    assert passport["message"]["text"] not in log
    assert "5501234987" not in log
