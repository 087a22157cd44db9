"""`luys doctor`."""

from api.doctor.examination import examine
from core.jobs.due import run_due_jobs
from core.settings import Settings
from tests.support.bot_api import BotApi
from tests.support.kannel import running_kannel
from tests.support.mail_server import mail_server
from tests.support.relay import Relay


async def faults(settings, clock):
    found = [(name, each) async for name, each in examine(settings, clock)]
    assert all(each.text.render("hy") for _, each in found)
    return {name: each.text.render("en") for name, each in found if each.level == "fault"}


async def test_it_finds_what_is_wrong_before_and_after_going_live(runtime, settings, clock, books):
    await books.card("1", ("2026-04-01", 0, 0), ("2026-05-01", 100, 50), phone="+37491000001")
    assert await faults(settings, clock) == {}
    await books.producer("2", "2025-05", ("2025-05-01", 0, 0, 0, 0))
    assert (await faults(settings, clock)).keys() == {"backlog", "tariffs"}
    await run_due_jobs(runtime)
    books.on("2026-05-08")
    assert (await faults(settings, clock)).keys() == {"backlog", "tariffs", "scheduler", "queues"}
    books.on("2026-05-04")
    assert "clock" in await faults(settings, clock)


async def test_it_makes_no_database_and_asks_telegram(tmp_path, clock):
    async with BotApi() as telegram:
        assert (await faults(Settings(**telegram.settings()), clock)).keys() == {"database"}
        assert set(telegram.calls) == {"getMe", "getWebhookInfo"}
        assert list(tmp_path.iterdir()) == []
        (tmp_path / "data").write_text("")
        found = await faults(
            Settings(**telegram.settings() | {"telegram_token": "1:x"}, sms_sender="Luys"), clock
        )
    assert found.keys() == {"database", "folder", "channels", "telegram"}
    assert "Unauthorized" in found["telegram"]


async def test_it_tries_the_passwords_of_kannel_and_the_mail_server_and_sends_nothing(tmp_path, clock):
    async with Relay() as luys, running_kannel(tmp_path, luys_at=luys.url) as operator, mail_server() as mail:
        right = operator.settings | {"smtp_url": mail.url, "mail_from": "bills@luys.example"}
        assert (await faults(Settings(**right), clock)).keys() == {"database"}
        mail.password = b"another"
        found = await faults(Settings(**right | {"kannel_password": "wrong"}), clock)
        assert ("LUYS_KANNEL_PASSWORD" in found["sms"], "the password" in found["mail"]) == (True, True)
        elsewhere = right | {"kannel_url": right["kannel_url"].removesuffix("sms")}
        assert "answers 404" in (await faults(Settings(**elsewhere), clock))["sms"]
        assert (operator.parts, mail.letters) == (0, [])
    found = await faults(Settings(**right), clock)
    assert all("does not answer" in found[name] for name in ("sms", "mail"))
