"""A card cannot pass to someone else by a change of its name and number."""

import pytest

from bot.parsing.disowning import disowns_card
from core.services.messaging.deliveries import still_wanted
from core.services.messaging.notifications import notify
from core.storage.outbox import Lane, due_messages
from locales import Text
from tests.holders.notices import notices_to
from tests.solar.street import BANK
from tests.support.customers import codes_sent
from tests.support.transcript import sms, telegram

CARD, NEW = "/accounts/1000001", "+37499123456"
MOVE = (409, "holder.looks_like_a_move", "same_holder")


async def test_a_new_name_with_a_new_phone_must_be_confirmed_even_in_two_steps(street, aram, api):
    assert await api.refused("PATCH", CARD, {"name": "Mane", "phone": NEW}) == MOVE
    await api.patch(CARD, {"name": "Mane"})
    assert await api.refused("PATCH", CARD, {"phone": NEW}) == MOVE
    assert (await api.patch(CARD, {"phone": NEW, "same_holder": True}))["phone"] == NEW
    street.on("2026-07-01")
    await api.patch(CARD, {"name": "Mane A."})
    await street.house(2)
    await api.patch("/accounts/1000002", {"name": "Never billed", "phone": NEW})


async def test_the_old_number_is_told_and_the_bank_account_waits_except_for_a_supervisor(
    street, runtime, api
):
    aram = await street.netted(await street.house(1))
    linked = await telegram(runtime)
    await linked.share_contact(aram.phone)
    await api.post(f"{CARD}/bank-account/request-code", {"bank_account": BANK})
    await api.patch(CARD, {"phone": NEW})
    [told] = await notices_to(runtime, aram.phone)
    assert ("1000001 has been changed" in told, NEW[4:] in told) == (True, False)
    assert "removed from this chat" in (await notices_to(runtime, linked.sender))[0]

    newcomer = sms(runtime, NEW)
    assert "cannot be set before 12 May" in await newcomer.send(f"PAYOUT {BANK}")
    by_code = {"bank_account": BANK, "code": await street.code(aram)}
    assert (await api.refused("POST", f"{CARD}/bank-account/set", by_code))[1] == "holder.bank_waits"
    await api.post(f"{CARD}/bank-account/set-on-paper", {"bank_account": BANK, "reference": "p1"})
    street.on("2026-05-13")
    await newcomer.send("PAYOUT 1570000000009999")
    assert "9999" in await newcomer.send(*await codes_sent(runtime, NEW))


async def test_a_recycled_number_leaves_the_card_and_staff_can_put_it_back(street, runtime, aram, desk):
    stranger = street.phone(aram)
    async with runtime.write() as tx:
        await notify(tx, account_id=aram.id, key="waiting", text=Text("chat.yes"))
    assert "take your number off card 1000001" in await stranger.send("This is not my card!")
    assert await codes_sent(runtime) == []
    await stranger.press("Yes")
    assert "wrong or has expired" in await stranger.send(f"{(int(await street.code(aram)) + 1) % 10**6:06}")
    assert "messages have stopped" in await stranger.send(await street.code(aram))
    assert "1000001" not in await stranger.send("BILL")
    async with runtime.write() as tx:
        waiting = await due_messages(tx, channel="sms", lanes=(Lane.ANY_HOUR, Lane.BULK), limit=9)
        assert ([each.key for each in waiting], await still_wanted(tx, waiting)) == (["waiting"], [])

    assert "is not theirs" in (await desk.open("/alerts")).text
    await desk.open("/cards/1000001/details")
    await desk.send("/cards/1000001/restore-number")
    assert "is not theirs" not in (await desk.open("/alerts")).text
    assert "16,468.00" in await stranger.send("BILL")


async def test_a_number_on_several_cards_leaves_one_or_all(street, runtime, aram, api):
    for n in (2, 3):
        await street.house(n, phone=aram.phone)
    chat = await telegram(runtime)
    await chat.share_contact(aram.phone)
    await chat.send("ԻՄԸՉԷ")
    await chat.press("Just one")
    await chat.send("1000002")
    await chat.press("Yes")
    assert "off card 1000002" in await chat.send(await street.code(aram))
    await chat.send("notmine")
    await chat.press("All of them")
    assert "off all 2 cards" in await chat.send(await street.code(aram))
    assert "1000001" not in await chat.send("BILL")
    assert [each["phone"] for each in await api.items(f"{CARD}/disowned-numbers")] == [aram.phone]
    await api.patch(CARD, {"phone": NEW})
    assert (await api.refused("POST", f"{CARD}/disowned-numbers/restore"))[1] == "holder.has_new_number"


DISOWNING = """\
this is not my card; Not mine; it isn't my account, stop texting me; you have the wrong number
wrong number; I think you have the wrong person; card 1000001 does not belong to me
I am not your customer; this is someone else's card; սա իմ քարտը չէ; էս քարտը իմը չի; Սխալ համար է
ես ձեր բաժանորդը չեմ; ուրիշի քարտ է; իմը չէ; քարտն ինձ չի պատկանում; sa im qarty che; es im qart@ chi
sxal hamar; это не моя карта; вы ошиблись номером; я не ваш клиент; eto ne moya karta
I am not Rita, I just bought this number; Ես Ռիտան չեմ, այս համարը նոր եմ գնել; я не Рита, купил этот номер
приходят чужие счета; I get texts for the previous owner of this number"""
OTHERS = """\
my card is not working; I sent the wrong number; my bill is not right; this debt is not mine
սխալ համար եմ գրել; I paid but not with my card; իմ հաշիվը սխալ է; քարտը չի բացվում; это не мой долг
I bought a new number; նոր համար եմ գնել; the previous owner left a bill; իմ քարտը չի բացվում"""


@pytest.mark.parametrize(("sentences", "disowns"), [(DISOWNING, True), (OTHERS, False)], ids=["yes", "no"])
def test_plain_sentences_that_disown_a_card(sentences, disowns):
    assert [each for each in sentences.replace("\n", "; ").split("; ") if disowns_card(each) != disowns] == []


async def test_each_disowning_sentence_reaches_the_question(street, runtime, aram):
    chat = await telegram(runtime, holding=aram)
    missed = []
    for sentence in DISOWNING.replace("\n", "; ").split("; "):
        missed += [] if "off card 1000001" in await chat.send(sentence) else [sentence]
        await chat.send("CANCEL")
    assert missed == []
