"""Bills by e-mail, from the request to a real SMTP server."""

import asyncio
import re
from datetime import datetime
from io import BytesIO

import pytest
from pypdf import PdfReader
from sqlalchemy import select

from api.channels import check_channel_settings
from core.formats.emails import normalise_email
from core.jobs.tasks.bill_emails import email_bills
from core.jobs.tasks.imported_bill_messages import tell_of_imported_bills
from core.refusals import Refusal
from core.services.bill_delivery.by_email import bill_email, record_email, stop_email
from core.services.staff.alerts import list_alerts
from core.settings import Settings
from core.storage.tables.accounts import accounts
from core.storage.tables.messages import outbox
from tests.support.command import luys
from tests.support.customers import codes_sent
from tests.support.transcript import sms, telegram
from tests.support.waiting import until

ADDRESS = "aram@example.com"


async def letter(mail, subject):
    found = await until(lambda: [each for each in mail.letters if subject in each["Subject"]])
    mail.letters.remove(found[0])
    return found[0]


def text_of(letter):
    return letter.get_body().get_content().replace("\xa0", " ")


async def mailed_code(mail):
    return re.search(r"\d{6}", text_of(await letter(mail, "code")))[0]


async def texted_code(runtime, account):
    return (await codes_sent(runtime, account.phone))[-1]


async def bill_mail(runtime):
    """The address, state and reason of each bill's e-mail."""
    columns = select(outbox.c.address, outbox.c.state, outbox.c.reason).order_by(outbox.c.id)
    async with runtime.read() as tx:
        return [tuple(row) for row in await tx.execute(columns.where(outbox.c.key.like("bill-email:%")))]


async def until_bill_mail_is(runtime, *expected):
    async def reached():
        return await bill_mail(runtime) == list(expected)

    await until(reached)


async def bill_may(street, account):
    await street.do(record_email, account=account, address=ADDRESS)
    await street.run("2026-05", on="2026-06-05")


@pytest.mark.parametrize("channel", ["sms", "telegram"])
async def test_two_codes_bring_the_next_months_bill_once_with_every_figure(
    runtime, street, aram, mail, channel
):
    chat = sms(runtime, aram.phone) if channel == "sms" else await telegram(runtime, holding=aram)
    assert "which e-mail address" in await chat.send("e-mail")
    assert "not an e-mail address" in await chat.send("aram@example")
    await chat.send("Claim.Stop@Example.com")
    first = await texted_code(runtime, aram)
    assert "e-mailed to claim.stop@example.com" in await chat.send(first)
    second = await mailed_code(mail)
    await chat.send(first)
    assert await street.look(bill_email, account=aram) is None
    assert "from the bill for May 2026, which is sent in June 2026" in await chat.send(second)

    await street.run("2026-04")
    assert await email_bills.work(runtime) == 0
    await street.run("2026-05", on="2026-06-05")
    assert [await email_bills.work(runtime) for _ in range(2)] == [1, 0]
    bill = await letter(mail, "Electricity bill for May 2026, card 1000001")
    assert bill.recipients == ["claim.stop@example.com"]
    for figure in (
        "1 Abovyan",
        "1300",
        "1400",
        "46.48 AMD/kWh",
        "36.48",
        "6,472.00",
        "16,468.00",
        "22,940.00",
        "VAT",
    ):
        assert figure in text_of(bill)
    (pdf,) = bill.iter_attachments()
    assert "6,472.00" in PdfReader(BytesIO(pdf.get_content())).pages[0].extract_text()
    await until_bill_mail_is(runtime, ("claim.stop@example.com", "sent", None))


async def test_a_change_keeps_the_first_month_and_a_stop_ends_it(runtime, street, aram, mail):
    await street.do(record_email, account=aram, address=ADDRESS)
    street.on("2026-06-02")
    chat = sms(runtime, aram.phone)
    assert ADDRESS in await chat.send("Էլ. փոստ")
    await chat.send("EMAIL new@example.com")
    await chat.send(await texted_code(runtime, aram))
    assert "go to new@example.com" in await chat.send(await mailed_code(mail))
    assert (await letter(mail, "no longer")).recipients == [ADDRESS]
    assert str((await street.look(bill_email, account=aram)).from_month) == "2026-05"
    assert "no longer be e-mailed" in await chat.send("ԷԼՓՈՍՏ ՍՏՈՊ")
    await street.run("2026-05", on="2026-06-05")
    assert await email_bills.work(runtime) == 0


@pytest.mark.parametrize("stops", [False, True])
async def test_a_queued_bill_never_goes_to_an_address_since_given_up(runtime, street, aram, mail, stops):
    await bill_may(street, aram)
    runtime.clock.move_to(runtime.clock.now().replace(hour=22))
    await email_bills.work(runtime)
    if stops:
        await street.do(stop_email, account=aram)
    else:
        await street.do(record_email, account=aram, address="new@example.com")
    street.on("2026-06-06")
    rerouted = [] if stops else [("new@example.com", "sent", None)]
    await until_bill_mail_is(runtime, (ADDRESS, "dropped", "address_changed"), *rerouted)
    assert await street.look(list_alerts) == []


async def test_passing_refusals_and_a_wrong_password_lose_nothing(runtime, street, aram, mail):
    await bill_may(street, aram)
    right, mail.password = mail.password, b"changed"
    mail.refusals.update(RCPT=["450 greylisted", "530 sign in first"], DATA=["452 no room"])
    await email_bills.work(runtime)
    await until(lambda: mail.sign_ins)
    mail.password = right
    await until_bill_mail_is(runtime, (ADDRESS, "sent", None))
    assert (len(mail.letters), await street.look(list_alerts)) == (1, [])


@pytest.mark.parametrize("command", ["RCPT", "DATA"])
async def test_a_final_refusal_alerts_staff_and_tells_the_holder(runtime, street, aram, mail, command):
    await bill_may(street, aram)
    mail.refusals[command] = ["550 no such mailbox"]
    await email_bills.work(runtime)
    await until_bill_mail_is(runtime, (ADDRESS, "failed", "rejected"))
    (alert,) = await street.look(list_alerts)
    assert (alert.card, ADDRESS in alert.text.render("hy"), mail.letters) == (aram.card, True, [])
    async with runtime.read() as tx:
        told = await tx.scalar(select(outbox.c.text).where(outbox.c.key.like("undelivered:%")))
    assert "could not be delivered" in told


async def test_a_bill_put_off_for_ten_days_alerts_staff(runtime, street, aram, mail):
    await bill_may(street, aram)
    mail.refusals["RCPT"] = ["451 later"] * 100
    await email_bills.work(runtime)
    await until_bill_mail_is(runtime, (ADDRESS, "waiting", "deferred"))
    street.on("2026-06-16")
    await until_bill_mail_is(runtime, (ADDRESS, "dropped", "expired"))
    assert len(await street.look(list_alerts)) == 1


async def test_many_cards_cannot_flood_one_inbox(runtime, house, mail):
    for n, spelling in enumerate(["ani", "a.ni", "ani+1", "ANI", "an.i+2", "ani+3"], 1):
        account = await house(n)
        chat = sms(runtime, account.phone)
        answer = await chat.send(f"EMAIL {spelling}@example.com")
        if n <= 5:
            await chat.send(await texted_code(runtime, account))
    assert "Too many codes" in answer
    await until(lambda: len(mail.letters) == 5)


async def test_without_a_server_the_chat_says_so_and_nothing_is_queued(runtime, street, aram):
    for text in ("EMAIL", f"EMAIL {ADDRESS}"):
        assert "not available" in await sms(runtime, aram.phone).send(text)
    await bill_may(street, aram)
    assert await email_bills.work(runtime) == 0


async def test_names_and_card_numbers_stay_out_of_the_headers(runtime, street, house, mail):
    runtime.settings.utility_name = 'Լույս, "ՓԲԸ" <x@example.com>'
    account = await house(1, name="Aram\r\nBcc: x@example.com", language="hy")
    async with runtime.write() as tx:
        await tx.execute(accounts.update().values(card="=?utf-8?q?1=0D=0ABcc:_x?=\n2"))
    await bill_may(street, account)
    await email_bills.work(runtime)
    bill = await letter(mail, "Էլեկտրաէներգիայի հաշիվ")
    assert (bill["Bcc"], bill.recipients, bill.defects) == (None, [ADDRESS], [])
    assert [each.addr_spec for each in bill["From"].addresses] == ["bills@example.com"]


@pytest.mark.parametrize(
    "written",
    [
        "a@b.am\r\nBcc: c@d.am",
        "a@b.am, c@d.am",
        "A <a@b.am>",
        "=?utf-8?q?a?=@b.am",
        "a..b@c.am",
        "ա@b.am",
        "a@",
        "a@1.2.3.4",
    ],
)
def test_only_one_plain_address_is_taken(written):
    assert normalise_email(written) is None


@pytest.mark.parametrize(
    ("url", "sender", "named"),
    [
        ("smtp://127.0.0.1", None, "LUYS_MAIL_FROM"),
        ("http://127.0.0.1", "a@example.com", "LUYS_SMTP_URL"),
        ("smtp://u:se/cret@127.0.0.1", "a@example.com", "LUYS_SMTP_URL"),
        ("smtp://127.0.0.1", "Luys <a@example.com>", "bare address"),
    ],
)
def test_a_wrong_setting_is_named(url, sender, named):
    with pytest.raises(Refusal, match=named):
        check_channel_settings(Settings(smtp_url=url, mail_from=sender))


async def test_a_files_address_gets_the_latest_bill_until_the_customer_stops_it(
    runtime, street, aram, mail, database_url, tmp_path
):
    async def load(address):
        (tmp_path / "cards.csv").write_text(f"card,name,email\n1000001,Aram,{address}\n")
        return await asyncio.to_thread(
            luys, "import", "accounts", tmp_path / "cards.csv", database_url=database_url
        )

    assert (await load("Aram@Example.com")).returncode == 0
    await street.run("2026-05", on="2026-06-05")
    assert await email_bills.work(runtime) == 1
    assert (await letter(mail, "May 2026")).recipients == [ADDRESS]
    await sms(runtime, aram.phone).send("EMAIL STOP")
    assert (await load("other@example.com")).returncode == 0
    assert await street.look(bill_email, account=aram) is None


async def test_staff_and_the_api_confirm_an_address_by_its_code(aram, mail, api, desk):
    here = "/accounts/1000001/bill-delivery"
    await api.call("POST", f"{here}/email/code", {"address": ADDRESS})
    code = await mailed_code(mail)
    assert (await api.refused("PUT", f"{here}/email", {"address": "b@example.com", "code": code}))[
        2
    ] == "code"
    confirmed = await api.call("PUT", f"{here}/email", {"address": ADDRESS, "code": code})
    assert confirmed == {"email": ADDRESS, "email_from": "2026-05", "paper_from": None}

    tab = "/cards/1000001/delivery"
    assert ADDRESS in (await desk.open(tab)).text
    await desk.send(f"{tab}/email", address="new@example.com")
    await desk.send(f"{tab}/email/confirm", code="1")
    await desk.send(f"{tab}/email/confirm", code=await mailed_code(mail))
    assert (await api.get(here))["email"] == "new@example.com"
    await desk.send(f"{tab}/email/stop")
    assert (await api.get(here))["email"] is None


@pytest.mark.parametrize("channel", ["sms", "telegram"])
async def test_a_refused_code_is_told_in_the_chat_that_waits_for_it(runtime, aram, mail, channel):
    chat = sms(runtime, aram.phone) if channel == "sms" else await telegram(runtime, holding=aram)
    mail.refusals["RCPT"] = ["550 no such mailbox"]
    await chat.send(f"EMAIL {ADDRESS}")
    await chat.send(await texted_code(runtime, aram))

    async def told():
        async with runtime.read() as tx:
            return (await tx.execute(select(outbox).where(outbox.c.key.like("undelivered:%")))).all()

    (notice,) = await until(told)
    assert (notice.channel, f"code could not be delivered to {ADDRESS}" in notice.text) == (channel, True)
    await chat.send("EMAIL aram2@example.com")
    assert "e-mailed to aram2@example.com" in await chat.send(await texted_code(runtime, aram))


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
async def test_an_imported_bill_is_mailed_once_with_no_working_unless_it_adds_up(
    runtime, street, house, mail, api
):
    await api.post("/options", {"name": "billing", "value": "external", "from": "2026-04"})
    for n in (1, 2):
        await street.do(record_email, account=await house(n), address=f"{n}{ADDRESS}")
    street.runtime.clock.move_to(datetime.fromisoformat("2026-06-05T10:00"))
    await api.post("/imports/bills", b"card,month,total\n1000001,2026-05,6472\n1000002,2026-05,7000\n")
    for _ in range(2):
        await tell_of_imported_bills.work(runtime)
    right, wrong = [text_of(await letter(mail, f"May 2026, card 100000{n}")) for n in (1, 2)]
    assert "6,472.00" in right and "46.48" in right
    assert "7,000.00" in wrong and "cannot show" in wrong and "46.48" not in wrong
    assert len(await bill_mail(runtime)) == 2
