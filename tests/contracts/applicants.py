"""Someone who applies to move in."""

from sqlalchemy import select

from core.formats.case_numbers import case_number
from core.services.contracts.applications import move_in_by_number
from core.storage.tables.cases import cases
from tests.photos.meters import wall_photo
from tests.support.customers import codes_sent
from tests.support.transcript import telegram

PHONE, PASSPORT, SOCIAL = "+37491555001", "AN7654321", "5501234987"
DEED = b"%PDF-1.7 a sample deed"
TITLE, OCCUPANCY = "Ownership, lease or other title", "Only a certificate of occupancy"


async def filled_in(runtime, premises="Abovyan 12, flat 3", *, right=TITLE, chat=None, phone=PHONE):
    """A household's chat, at the review. `said` has all that Luys has answered."""
    chat = chat or await telegram(runtime)
    await chat.send("EN")
    chat.said = [await chat.send("MOVEIN"), await chat.send(premises), await chat.press("A home")]
    chat.said += [await chat.send(answer) for answer in ("Anna Petrosyan", PASSPORT, SOCIAL)]
    chat.said += [await chat.press("Skip"), await chat.press(right)]
    for file in (DEED, wall_photo()):
        chat.said += [await chat.send(photos=[file]), await chat.press("Done")]
    chat.said.append(await chat.send(phone))
    return chat


async def signed(chat, button="Send it"):
    """Sends the application, and returns it."""
    await chat.press(button)
    chat.receipt = await chat.send((await codes_sent(chat.runtime, PHONE))[-1])
    assert "is registered" in chat.receipt or "Գրանցվեց" in chat.receipt
    async with chat.runtime.read() as tx:
        newest = await tx.scalar(select(cases.c.id).order_by(cases.c.id.desc()).limit(1))
        return await move_in_by_number(tx, case_number(newest))
