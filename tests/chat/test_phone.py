"""Changing the card's number."""

import pytest

from core.storage.accounts import account_by_card
from tests.support.customers import PHONE, codes_sent, household
from tests.support.transcript import sms, telegram

NEW = "+37499123456"


async def phone_on_card(runtime):
    async with runtime.read() as tx:
        return (await account_by_card(tx, "1000001")).phone


async def test_it_takes_a_code_from_each_number_and_ends_the_links_through_the_old(runtime):
    await household(runtime)
    chat, relative = await telegram(runtime), await telegram(runtime)
    for each in (chat, relative):
        await each.share_contact(PHONE)
    assert "send the new one" in await chat.send("I want to change my phone number")
    assert "ends in 01" in await chat.send("099 12-34-56")
    assert await codes_sent(runtime, NEW) == []
    [first] = await codes_sent(runtime)
    assert f"texted a code to {NEW}" in await chat.send(first)
    assert "wrong or has expired" in await chat.send(first)
    assert await phone_on_card(runtime) == PHONE
    [second] = await codes_sent(runtime, NEW)
    assert f"is now {NEW}" in await chat.send(second)
    assert await phone_on_card(runtime) == NEW
    assert ["1000001" in await each.send("BILL") for each in (chat, relative)] == [True, False]


async def test_by_sms_the_card_moves_to_the_new_number(runtime):
    await household(runtime)
    chat = sms(runtime, PHONE)
    await chat.send("ՀԵՌԱԽՈՍ +374 99 123456")
    await chat.send(*await codes_sent(runtime))
    assert "write from that number" in await chat.send(*await codes_sent(runtime, NEW))
    assert "1000001" in await sms(runtime, NEW).send("BILL")
    assert "1000001" not in await chat.send("BILL")


async def test_a_forged_sender_who_cannot_read_the_code_changes_nothing(runtime):
    await household(runtime)
    chat = sms(runtime, PHONE)
    await chat.send("PHONE 099123456")
    [code] = await codes_sent(runtime)
    for guess in range(1, 6):
        assert "wrong" in await chat.send(f"{(int(code) + guess) % 10**6:06}")
    assert "Too many wrong codes" in await chat.send(code)
    assert (await phone_on_card(runtime), await codes_sent(runtime, NEW)) == (PHONE, [])


async def test_a_card_without_a_number_needs_only_the_new_numbers_code(runtime):
    chat = await telegram(runtime, holding=await household(runtime, phone=None))
    await chat.send("PHONE 0037499123456")
    await chat.send(*await codes_sent(runtime, NEW))
    assert await phone_on_card(runtime) == NEW


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
async def test_a_number_that_will_not_do_is_refused_with_its_cause(runtime):
    await household(runtime)
    chat = sms(runtime, PHONE)
    for written, cause in (
        ("12345", "just the new number"),
        ("from 091000001 to 099123456", "just the new number"),
        ("+44 20 7946 0018", "only an Armenian number"),
        ("091 000001", "that number already"),
    ):
        assert cause in await chat.send(f"PHONE {written}")
    assert await codes_sent(runtime) == []
