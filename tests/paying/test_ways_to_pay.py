"""The sum, the date and the ways to pay, wherever money is asked for; and finding a payment made."""

from datetime import date
from decimal import Decimal
from io import BytesIO
from shutil import which
from subprocess import run

import cv2
import numpy
import pytest
from pypdf import PdfReader
from sqlalchemy import select

from bot.parsing.cues import payment_topic
from bot.parsing.sums import sums_in
from core.documents.render import render_attachment
from core.formats.payment_links import filled
from core.jobs.tasks.bill_messages import announce_bills, remind_of_bills
from core.jobs.tasks.debt import remind_of_instalments
from core.refusals import Refusal
from core.rules.allocation import Payment
from core.services.billing.ledger.arrangements import agree_schedule
from core.services.policies.values import set_policy
from core.storage.attachments import Attachment
from core.storage.tables.cases import cases
from core.storage.tables.messages import outbox
from core.storage.tables.photos import photos
from tests.photos.meters import wall_photo
from tests.support.customers import PHONE, household
from tests.support.records import add_reading
from tests.support.rest import serving_api
from tests.support.transcript import sms, telegram

LINKS = "Sample Pay https://pay.example.com/?card={card}&sum={amount}\nhttps://example.org/{card}/{drams}"
FIRST = "https://pay.example.com/?card=1000001&sum=5999.50"


@pytest.fixture
async def account(runtime, books):
    """Has 5,999.50 to pay by 12 May."""
    account = await household(runtime, bill_from=None)
    await add_reading(runtime, account, "2026-05-01", 12100, 4450)
    await books.run("2026-04")
    await books.pay(account, "2026-04-20", (await books.debt(account)).to_pay - Decimal("5999.50"))
    await books.do(set_policy, name="paying.links", value=LINKS)
    await books.do(set_policy, name="information.ways_to_pay.en", value="at any bank or post office")
    await books.do(set_policy, name="paying.ways_by_sms.en", value="bank, post")
    return account


def scanned(png):
    return cv2.QRCodeDetector().detectAndDecode(cv2.imdecode(numpy.frombuffer(png, numpy.uint8), 1))[0]


def top_right_corner(pdf, folder):
    (folder / "bill.pdf").write_bytes(pdf)
    crop = ["-r", "200", "-x", "1100", "-y", "300", "-W", "550", "-H", "550"]
    return run(["pdftoppm", "-png", *crop, folder / "bill.pdf"], capture_output=True, check=True).stdout


async def test_pay_and_the_bill_give_links_and_a_code_for_the_sum(runtime, books, account):
    chat = await telegram(runtime, holding=account)
    await chat.follows(f"""
        > BILL
        < …Ways to pay: at any bank or post office
          Pay with Sample Pay: {FIRST}…
        > [Pay]
        < Card 1000001. You owe 5,999.50 AMD…Please pay by 12 May 2026.
          Pay with Sample Pay: {FIRST}
          Pay online: https://example.org/1000001/6000…Ways to pay: at any bank or post office
          [QR code]
        > [QR code]
        < Scan the QR code to pay.
    """)
    assert scanned((await render_attachment(runtime, chat.replies[0].attachment, "hy")).content) == FIRST
    assert "cannot take a payment here" in await chat.send("checkout")
    assert (await sms(runtime, PHONE).send("PAY")).endswith(f"{FIRST}\nWays to pay: bank, post")
    async with serving_api(runtime) as api:
        ways = await api.get("/accounts/1000001/ways-to-pay")
    assert (ways["to_pay"], ways["due"], ways["qr_content"]) == ("5999.50", "2026-05-12", FIRST)

    await books.pay(account, "2026-05-05", "5999.50")
    assert "https" not in await chat.send("PAY") + await chat.send("BILL")


async def test_the_announcement_and_each_reminder_give_the_sum_of_their_day(runtime, books, account):
    await announce_bills.work(runtime)
    await books.pay(account, "2026-05-05", 1000)
    for day in ("2026-05-11", "2026-05-15"):
        books.on(day)
        await remind_of_bills.work(runtime)
    async with runtime.read() as tx:
        texts = (await tx.execute(select(outbox.c.text).order_by(outbox.c.id))).scalars().all()
    assert [text.rpartition("sum=")[2] for text in texts] == ["5999.50", "4999.50", "4999.50"]
    assert all("12 May" in text and "\nWays to pay: bank, post\n" in text for text in texts)


async def test_an_instalments_reminder_links_to_that_instalment(runtime, books, account):
    instalments = [Payment(date(2026, 6, 2), Decimal(2000)), Payment(date(2026, 7, 2), Decimal("3999.50"))]
    await books.do(agree_schedule, account=account, instalments=instalments)
    books.on("2026-06-01")
    await remind_of_instalments.work(runtime)
    async with runtime.read() as tx:
        assert (await tx.scalar(select(outbox.c.text).filter_by(kind="reminder"))).endswith("sum=2000.00")


@pytest.mark.skipif(not which("pdftoppm"), reason="pdftoppm is not installed")
@pytest.mark.parametrize("language", ["hy", "en"])
async def test_the_code_on_the_bill_scans(runtime, books, account, language, tmp_path):
    await books.do(set_policy, name="paying.qr_code", value="SAMPLE|{card}|{luma}")
    bill = await render_attachment(runtime, Attachment("bill", account.id, "2026-04"), language)
    (page,) = PdfReader(BytesIO(bill.content)).pages
    assert FIRST in [each["/A"]["/URI"] for each in page.annotations]
    assert scanned(top_right_corner(bill.content, tmp_path)) == "SAMPLE|1000001|599950"


async def test_a_template_that_would_mislead_is_refused(books):
    for wrong in ("http://a.example/{card}", "https://a.example/{sum}", "https://{card}.example", "Pay here"):
        with pytest.raises(Refusal):
            await books.do(set_policy, name="paying.links", value=wrong)
    assert filled("https://a.example/?c={card}", card="7&x={luma}", amount=Decimal(1)).endswith(
        "7%26x%3D%7Bluma%7D"
    )


def test_sums_are_read_as_people_write_them():
    for written in (
        "5,300",
        "5 300 դրամ",
        "5.300",
        "5300֏ 03.05.2026 14:30",
        "5300, receipt №771",
        "5,3 тыс",
    ):
        assert sums_in(written) == [5300], written
    assert sums_in("1,094.40 or 1 094,4") == [Decimal("1094.4")] * 2


def test_the_tense_tells_a_payment_made_from_one_to_make():
    for text in ("paid 5300 yesterday by Idram", "5300 em vcharel postum", "оплатил 15000 на почте"):
        assert payment_topic(text) == "payment_missing", text
    for text in ("pay 3000", "ուզում եմ վճարել 3000"):
        assert payment_topic(text) == "pay", text
    for text in ("I haven't paid 5300", "I paid on 3 May", "I paid, my reading is 12400"):
        assert payment_topic(text) is None, text


async def test_a_payment_is_found_by_its_sum_or_its_receipt_goes_to_staff(runtime, books):
    account, other = await household(runtime), await household(runtime, "1000002", phone="+37491000002")
    await books.pay(other, "2026-05-04", 5300)
    await books.pay(account, "2026-05-02", 7100)
    chat, said = await telegram(runtime, holding=account), "I paid 5,300 at the post office"
    assert "I cannot find that payment of 5,300.00 AMD." in await chat.send(said)
    assert "a photo of the receipt" in await chat.press("Yes")
    await chat.send(photos=[wall_photo()])
    await chat.press("Yes")
    async with runtime.read() as tx:
        assert (await tx.execute(select(cases.c.kind))).all() == [("payment_missing",)]
        assert (await tx.execute(select(photos.c.account_id))).all() == [(account.id,)]

    await books.pay(account, "2026-05-03", "5300.40")
    assert "I found a payment of 5,300.40 AMD made on 3 May 2026." in await chat.send(said)
    assert "already counted" in await chat.press("Yes")
    texter = sms(runtime, other.phone)
    assert "made on 4 May 2026" in await texter.send("փոստում վճարել եմ 5300")
    assert "receipt's number" in await texter.press("No")
