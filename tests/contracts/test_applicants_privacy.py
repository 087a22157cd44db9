"""What is left of an applicant's papers and numbers, and where their code is sent."""

from datetime import timedelta

import pytest

from core.formats.identity_numbers import without_identity_numbers
from core.storage.tables.sentences import sentences
from tests.contracts.applicants import PASSPORT, SOCIAL, filled_in, signed
from tests.support.cases import jobs_at
from tests.support.transcript import telegram


async def files_after(runtime, days):
    await jobs_at(runtime, (runtime.clock.now() + timedelta(days=days)).isoformat())
    return sorted(path.suffix for path in runtime.settings.photo_dir.rglob("*.*"))


async def test_a_drafts_papers_last_as_long_as_the_draft(runtime):
    await filled_in(runtime)
    assert await files_after(runtime, 1.5) == [".jpg", ".pdf"]
    assert await files_after(runtime, 1.5) == []


async def test_a_cancelled_draft_loses_only_the_files_that_no_application_holds(runtime):
    chat = await filled_in(runtime)
    await signed(chat)
    await filled_in(runtime, "Abovyan 14", chat=chat)
    await chat.send(photos=[b"%PDF-1.7 the wrong paper"])
    await chat.send("CANCEL")
    assert await files_after(runtime, 0) == [".jpg", ".pdf", ".pdf"]
    assert await files_after(runtime, 1.5) == [".jpg", ".pdf"]


async def test_a_number_typed_before_applying_is_not_listed_for_staff(runtime):
    chat = await telegram(runtime)
    await chat.send("EN")
    await chat.send(f"here you are {PASSPORT} and also {SOCIAL} thanks")
    async with runtime.read() as tx:
        kept = [row.text for row in await tx.execute(sentences.select())]
    assert kept == ["here you are •••••• and also •••••• thanks"]


@pytest.mark.parametrize(
    "text", ["an7654321", "AN 7654321", "007654321", "անձնագիրս՝ 76 54 321", "мой паспорт an 7654321"]
)
def test_identity_numbers_are_masked(text):
    assert not any(map(str.isdigit, without_identity_numbers(text)))


@pytest.mark.parametrize("text", ["my card is 0100001", "call 091123456 or +37491123456", "12155 5208"])
def test_cards_phones_and_readings_are_not(text):
    assert without_identity_numbers(text) == text


async def test_a_phone_number_one_digit_short_is_asked_for_again(runtime):
    chat = await filled_in(runtime, phone="091 55 50 0")
    assert "9 digits" in chat.said[-1]
