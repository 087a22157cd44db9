"""The SMPP example in a real Kannel, with an operator whose link is down and then comes back."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

from api.doctor import records
from core.storage.outbox import Lane, Outgoing, enqueue
from core.storage.tables.cases import staff_alerts
from core.storage.tables.messages import outbox
from tests.channels.test_monitoring import metrics
from tests.support.customers import PHONE, household, recorded
from tests.support.kannel import running_boxes
from tests.support.smpp import SmppServer
from tests.support.waiting import until

REPLY = Outgoing(channel="sms", address=PHONE, language="en", text="reply")


async def test_with_the_link_down_staff_hear_of_it_and_reminders_wait_until_it_is_back(
    serve, proxy, tmp_path, clock, monkeypatch
):
    monkeypatch.setattr("core.services.messaging.network_faults.PROBE_SECONDS", 600)
    async with (
        SmppServer() as operator,
        running_boxes(tmp_path, luys_at=proxy.url, smsc=operator.smsc_group()) as settings,
    ):
        service = await serve(**settings)
        await household(service.runtime, language="hy")
        before = await metrics(service)

        async def queued(*messages):
            """Returns once Kannel has the last of them."""
            async with service.runtime.write() as tx:
                await enqueue(tx, messages)
            await until(lambda: service.rows(outbox, "id", text=messages[-1].text, reason="queued"))

        await queued(replace(REPLY, text="code", expires_at=clock.now() + timedelta(minutes=10)))
        expected_expiry = datetime.now(UTC) + timedelta(minutes=10)
        reminders = [replace(REPLY, text="pay", lane=Lane.BULK, address=f"+3749100010{n}") for n in range(5)]
        await queued(*reminders, REPLY)

        assert await service.rows(outbox, "state", text="pay") == ["waiting"] * 5
        figures = await metrics(service)
        assert figures["luys_sms_link_down_seconds"] > 0
        counters = ("luys_sends_queued_total sms", "luys_sends_total sms")
        assert [figures.get(name, 0) - before.get(name, 0) for name in counters] == [2, 0]
        [alert] = await service.rows(staff_alerts, "wording", dismissed_at=None)
        assert "no link to the mobile operator" in alert["en"]
        async with service.runtime.read() as tx:
            assert [each.text.key async for each in records.queues(tx)] == ["doctor.queues.sms_link"]

        operator.is_up = True

        async def all_delivered():
            return set(await service.rows(outbox, "state")) == {"delivered"}

        await until(all_delivered)
        assert sorted(part.text for part in operator.parts) == ["code", *["pay"] * 5, "reply"]
        valid_until = {part.text: part.valid_until for part in operator.parts}
        assert abs(valid_until["code"] - expected_expiry) < timedelta(minutes=1)
        assert valid_until["reply"] is None
        assert await service.rows(staff_alerts, "id", dismissed_at=None) == []
        assert (await metrics(service))["luys_sms_link_down_seconds"] == 0

        operator.texts(PHONE, "Ցուցմունք՝ ցերեկ 12270, գիշեր 4510")
        await until(lambda: len(operator.parts) == 9)
        assert "ցերեկ 12270" in "".join(part.text for part in operator.parts[7:])
        assert await recorded(service.runtime) == ["12270 4510"]
        await until(all_delivered)
