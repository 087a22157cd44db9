"""What people write when they know no command."""

import pytest

from core.rules.months import Month
from core.services.billing.run.bill_run import issue_bills
from core.services.cases.records import list_cases
from tests.support.customers import PHONE, household, recorded
from tests.support.transcript import sms, telegram

pytestmark = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


async def cases_of(runtime, account):
    async with runtime.read() as tx:
        return [(case.kind, case.text) for case in await list_cases(tx, account_ids=[account.id])]


async def test_common_concerns_get_their_answer_and_file_nothing(runtime):
    account = await household(runtime)
    await issue_bills(runtime, through=Month(2026, 3))
    chat = sms(runtime, PHONE)
    for answer, texts in {
        "emergency service": ["լույս չկա", "luys chka", "I have no power", "нет света", "վթար է"],
        "You owe 27,088.00 AMD.\nI cannot take payments": ["how do I pay?", "վճարել եմ 5000", "как оплатить"],
        "March 2026: 300 kWh": ["how much", "ինչքա՞ն է", "сколько"],
        "What would you like to ask?": ["can I talk to a person", "օպերատոր"],
        "Which bill is wrong?": ["my bill is wrong", "հաշիվը սխալ է", "ошибка в счёте"],
        "READ day night": ["?"],
        "did not understand": ["հաշվիչ", "qwe"],
    }.items():
        for text in texts:
            assert answer in await chat.send(text), text
            await chat.send("CANCEL")
    assert [await chat.send(text) for text in ("ok", "👍", "thank you very much")] == ["", "", ""]
    assert (await cases_of(runtime, account), await recorded(runtime)) == ([], [])


async def test_a_sentence_goes_to_staff_only_with_consent_and_blocks_nothing(runtime):
    account = await household(runtime)
    chat = await telegram(runtime, holding=account)
    await chat.follows("""
        > the seal looks broken
        < Sorry, I did not understand that. Shall I pass it to our staff…
        > 12270 4510
        < ✅ Recorded…
        > we are moving house soon
        < … Shall I pass it…
        > we are moving house in June
        < … Shall I pass it…
    """)
    assert await cases_of(runtime, account) == []
    await chat.press("Yes")
    assert await cases_of(runtime, account) == [("inquiry", "we are moving house in June")]


async def test_a_stranger_who_types_a_reading_or_a_phone_number_is_shown_how_to_link(runtime):
    await household(runtime)
    chat = await telegram(runtime)
    await chat.send("EN")
    assert "let us link your registration card" in await chat.send("12270 4510")
    for phone in ("+374 91 000001", "091000001"):
        assert "cannot link a card by a typed phone number" in await chat.send(phone)
        assert any(reply.ask_contact for reply in chat.replies)
    assert "1000001" in await chat.share_contact(PHONE)
