"""Asking for bills by e-mail or post without the command words, and mending a mistyped address."""

import pytest

from bot.parsing.bill_delivery import delivery_asked
from core.services.bill_delivery.by_email import bill_email, record_email
from core.services.policies.values import set_policy
from tests.support.customers import codes_sent
from tests.support.transcript import sms


async def test_sentences_reach_the_dialogs_and_change_nothing(runtime, street, aram, mail):
    await street.do(set_policy, name="post.postage", value="350")
    chat = sms(runtime, aram.phone)
    for said, answer in {
        "can you send my bills to my email?": "which e-mail address",
        "пришлите счет на почту": "which e-mail address",
        "ուզում եմ հաշիվը ստանալ էլ. փոստով": "which e-mail address",
        "hashivy uxarkeq aram@example.com": "code",
        "aram@example.com": "code",
        "I want a paper bill by post": "350.00",
        "stop emailing me": "not sent by e-mail",
        "PAPER STOP": "not sent by post",
    }.items():
        assert answer in await chat.send(said), said
        await chat.send("CANCEL")
    await street.do(record_email, account=aram, address="aram@example.com")
    assert "Stop sending" in await chat.send("stop emailing me")
    assert await street.look(bill_email, account=aram)


@pytest.mark.parametrize("said", ["what is your email?", "my bill is too high", "stop the reminders"])
def test_other_sentences_are_left_alone(said):
    assert delivery_asked(said) is None


async def test_a_mistyped_address_is_replaced_while_its_code_is_awaited(runtime, aram, mail):
    chat = sms(runtime, aram.phone)
    await chat.send("EMAIL aram@example.con")
    assert "send the address again" in await chat.send((await codes_sent(runtime, aram.phone))[-1])
    await chat.send("aram@example.com")
    assert "e-mailed to aram@example.com" in await chat.send((await codes_sent(runtime, aram.phone))[-1])
