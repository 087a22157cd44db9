"""SMS both ways through a real Kannel."""

from dataclasses import replace
from urllib.parse import quote_from_bytes

import pytest
from aiohttp import ClientSession
from yarl import URL

from bot.sms.kannel import KannelSender, report_signature
from bot.workers.sender import NotSent
from core.storage.outbox import Outgoing, enqueue
from core.storage.tables.cases import cases
from core.storage.tables.messages import inbox, outbox
from tests.channels.marks import on_postgres, on_sqlite
from tests.support.customers import PHONE, household, recorded
from tests.support.kannel import INBOUND_KEY
from tests.support.waiting import until

MESSAGE = Outgoing(channel="sms", address=PHONE, language="hy", text="Բարև")


async def test_an_armenian_reading_comes_in_and_its_reply_leaves_in_parts_and_is_reported(serve):
    service = await serve(sms=True)
    await household(service.runtime, language="hy")
    service.operator.texts("37491000001", "Ցուցմունք՝ ցերեկ 12270, գիշեր 4510")
    reply = await service.operator.delivers(PHONE)
    assert await recorded(service.runtime) == ["12270 4510"]
    assert ("ցերեկ 12270" in reply, service.operator.parts) == (True, 2)
    assert await until(lambda: service.rows(outbox, "text", state="delivered")) == [reply]


@on_sqlite
async def test_a_long_armenian_claim_comes_in_whole_and_every_sign_is_kept(serve):
    service = await serve(sms=True)
    await household(service.runtime, language="hy")
    words = "Ապրիլի հաշիվը 12 400 ֏ է, թեև ամբողջ ամիս տանը մարդ չի եղել 😞 " * 9 + "100% & 1+1=2։"
    for text in (f"ԲՈՂՈՔ {words}", 'ASK is 100% & 1+1=2 a "sum"? #5 %41', "ՀԱՐՑ ինչո՞ւ 😞 ֏"):
        service.operator.texts("091000001", text)
        await service.operator.delivers(PHONE)
        assert (await service.rows(inbox, "text"))[-1] == text
    assert (await service.rows(cases, "text"))[0] == words


@on_sqlite
async def test_what_is_too_long_for_one_sms_leaves_whole_in_either_alphabet(serve):
    service = await serve(sms=True, sms_per_second=1000)
    armenian = "ա" * 66 + "😀" + "Հաշիվը" * 120
    english = "Bill_for_[May]:@€5" * 100
    async with service.runtime.write() as tx:
        await enqueue(tx, [replace(MESSAGE, text=text) for text in (armenian, english)])
    pieces = [await service.operator.delivers(PHONE) for _ in range(4)]
    assert "".join(pieces) == armenian.replace("😀", " 😀") + english


@on_postgres
async def test_messages_sent_in_the_same_instant_keep_their_order_across_two_replicas(serve):
    service = await serve(sms=True)
    await serve(**service.operator.settings)
    texts = [str(number) for number in range(30)]
    for text in texts:
        service.operator.texts("1234", text)

    async def all_in():
        return len(await service.rows(inbox, "id")) == len(texts)

    await until(all_in)
    assert await service.rows(inbox, "text") == texts


@on_sqlite
async def test_kannel_keeps_an_sms_while_luys_is_away(serve):
    service = await serve(sms=True)
    await household(service.runtime)
    service.proxy.cut()
    service.operator.texts(PHONE, "READ 12270 4510")
    await until(lambda: service.proxy.turned_away)
    service.proxy.mend()
    assert "recorded day 12270" in await service.operator.delivers(PHONE)
    [(arrived_at, sent_at)] = await service.rows(inbox, "at", "sent_at")
    assert sent_at < arrived_at


@on_sqlite
async def test_a_wrong_password_is_waited_out_and_no_route_only_for_a_while(serve):
    service = await serve(sms=True, kannel_password="wrong")
    settings = service.runtime.settings
    right = replace(service.runtime, settings=type(settings)(**service.operator.settings))

    async def failure(runtime, failures):
        with pytest.raises(NotSent) as refused:
            await KannelSender(runtime, session).send(
                replace(MESSAGE, address="+37410000000", failures=failures)
            )
        return refused.value.why

    async with ClientSession() as session:
        assert await failure(service.runtime, 100) == "unreachable"
        assert [await failure(right, 0), await failure(right, 100)] == ["unreachable", "rejected"]


async def test_the_callbacks_need_their_key_count_a_retry_once_and_never_undo_a_delivery(serve):
    service = await serve(sms=True)

    async def get(path):
        async with service.http.get(URL(f"/sms/kannel/{path}", encoded=True)) as response:
            return response.status

    unrecoded = quote_from_bytes("ՀԱՇԻՎ\t1".encode("utf-16-be"))
    sms = f"id=1&from=%2B37491000001&text={unrecoded}"
    assert [await get(f"inbound?{query}") for query in (sms, f"key=wrong&{sms}")] == [403, 403]
    assert await get(f"inbound?key={INBOUND_KEY}&text=BILL") == 400
    assert [await get(f"inbound?key={INBOUND_KEY}&{sms}") for _ in range(2)] == [200, 200]
    assert await service.rows(inbox, "address", "text") == [(PHONE, "ՀԱՇԻՎ\t1")]
    await until(lambda: service.rows(outbox, "id", state="delivered"))

    async with service.runtime.write() as tx:
        await enqueue(tx, [replace(MESSAGE, withheld="no_number")])
    first, second = (report_signature(service.runtime.settings, number) for number in "12")
    assert await get(f"report?id=2&status=1&signature={first}") == 403
    assert await get(f"report?id=2&status=%25d&signature={second}") == 400
    for status, state in ((8, "dropped"), (16, "failed"), (1, "delivered"), (2, "delivered")):
        assert await get(f"report?id=2&status={status}&signature={second}") == 200
        assert await service.rows(outbox, "state", id=2) == [state]
