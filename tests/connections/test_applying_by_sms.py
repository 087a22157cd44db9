"""A number with no card applies by SMS, within what strangers may cost."""

from bot.applicants_by_sms import TO_AN_APPLICANT
from core.services.policies.values import set_policy
from tests.connections.steps import HERE, NUMBER, PHONE, TERMS, with_code
from tests.support.topics import write_about
from tests.support.transcript import sms

WISH = "I am building a house and need electricity connected"


async def test_a_stranger_applies_and_signs_by_sms_though_their_three_replies_are_spent(runtime, api):
    chat = sms(runtime, PHONE)
    for _ in range(2):
        await chat.send("BILL")
    assert "apply now" in await write_about(chat, "new_connection", WISH)
    for answer in ("yes", "9", "1", "5 Example Street, 10 kW", "?", "Anna Petrosyan", "yes", "000"):
        await chat.send(answer)
        assert [reply.counted_apart for reply in chat.replies] == [True], answer
    await api.refused("GET", HERE)  # The sender's number may be forged until the code comes back.
    assert NUMBER in await with_code(chat)
    assert "no offer to sign" in await chat.send("SIGN")
    assert NUMBER in await chat.send("where is my connection")
    await api.post(f"{HERE}/offer", TERMS | {"purpose": "new"})
    await chat.send("SIGN")
    await chat.press("Sign the contract")
    assert "The contract is signed" in await with_code(chat)
    assert (await api.get(f"{HERE}/document")).startswith(b"%PDF")


async def test_the_replies_end_for_one_number_and_for_all(runtime, books):
    await books.do(set_policy, name="contracts.applicant_sms_a_day", value=str(TO_AN_APPLICANT.times + 1))
    first, second, third = (sms(runtime, f"+3749155500{n}") for n in (1, 2, 3))
    await write_about(first, "new_connection", WISH)
    for answer in ("yes", "1"):
        await first.send(answer)
    answered = [bool(await first.send(str(n))) for n in range(10, 30)]
    assert sum(answered) == TO_AN_APPLICANT.times - 2 + 2  # less the two above, and two ordinary ones
    await write_about(second, "new_connection", WISH)
    assert "What do you need" in await second.send("yes")
    assert "Apply in Telegram" in await write_about(third, "new_connection", WISH)
