"""Opening a document from an SMS, over HTTP."""

import re
from datetime import timedelta

import pytest
from aiohttp import web
from aiohttp.test_utils import TestClient, TestServer
from sqlalchemy import select

from api.document_links import add_document_links
from core.services.messaging.document_links import document_link
from core.settings import Settings
from core.storage.attachments import Attachment
from core.storage.tables.document_links import document_links
from tests.support.explained import PHONE, YEAR, household, pages
from tests.support.transcript import sms, telegram

PUBLIC_URL = "https://luys.example"


@pytest.fixture
def settings(database_url):
    return Settings(database_url=database_url, public_url=f"{PUBLIC_URL}/", utility_name="Light & <Co>")


@pytest.fixture
async def client(runtime):
    app = web.Application()
    add_document_links(app, runtime)
    async with TestClient(TestServer(app)) as client:
        yield client


def path_in(text):
    return re.search(rf"{PUBLIC_URL}(/d/[A-Za-z0-9]{{22}})$", text)[1]


async def stored(runtime):
    async with runtime.read() as tx:
        return (await tx.execute(select(document_links))).all()


async def test_an_sms_customer_opens_their_bill_by_a_link_that_nobody_keeps(books, client):
    await household(books, YEAR[-2:])
    chat = sms(books.runtime, PHONE)
    answer = await chat.send("PDF 2026-03")
    assert answer.startswith("Bill for March 2026.\nLink, good for 24 h: ")
    assert chat.replies[0].attachment is None
    response = await client.get(path_in(answer))
    assert (response.content_type, response.headers["Cache-Control"]) == ("application/pdf", "no-store")
    assert "Settlement month: March 2026" in pages(await response.read())[0]
    assert path_in(answer).removeprefix("/d/") not in str(await stored(books.runtime))
    assert (await client.get(path_in(answer) + ".")).status == 200


@pytest.mark.parametrize(("word", "media_type"), [("ԳՐԱՖԻԿ", "image/png"), ("CARD", "application/pdf")])
async def test_the_chart_and_the_card_come_by_link_too(books, client, word, media_type):
    await household(books, YEAR[-2:])
    response = await client.get(path_in(await sms(books.runtime, PHONE).send(word)))
    assert (response.status, response.content_type) == (200, media_type)


async def test_an_expired_link_and_a_mistyped_one_get_the_same_page_in_both_languages(books, client, clock):
    await household(books, YEAR[-2:])
    chat = sms(books.runtime, PHONE)
    path = path_in(await chat.send("PDF"))
    clock.advance(timedelta(hours=23, minutes=59))
    assert (await client.get(path)).status == 200
    clock.advance(timedelta(minutes=1))
    expired, mistyped = await client.get(path), await client.get("/d/հղում")
    page = await expired.text()
    assert (expired.status, expired.headers["Cache-Control"]) == (404, "no-store")
    assert (mistyped.status, await mistyped.text()) == (404, page)
    for words in ("This link no longer works", "Այս հղումն այլևս չի գործում", "Light &amp; &lt;Co&gt;"):
        assert words in page
    assert path_in(await chat.send("PDF")) != path
    assert len(await stored(books.runtime)) == 1


async def test_a_link_to_something_that_is_not_there_says_so(books, client):
    account = await books.card("1000001")
    async with books.runtime.write() as tx:
        url = await document_link(tx, Attachment("bill", account.id), "hy")
    response = await client.get(path_in(url))
    assert response.status == 404
    assert "Card 1000001 has no bill yet." in await response.text()


async def test_with_no_public_url_an_sms_says_how_else_to_get_the_file(books):
    books.runtime.settings.public_url = None
    await household(books, YEAR[-2:])
    assert "Ask for it in our Telegram bot" in await sms(books.runtime, PHONE).send("PDF")
    assert await stored(books.runtime) == []


async def test_telegram_gets_the_file_itself(books):
    account = await household(books, YEAR[-2:])
    chat = await telegram(books.runtime, holding=account)
    for word, kind, subject in (
        ("pdf march", "bill", "2026-03"),
        ("CHART", "usage_chart", "2026-04"),
        ("ՔԱՐՏ", "card", ""),
    ):
        await chat.send(word)
        assert [reply.attachment for reply in chat.replies] == [Attachment(kind, account.id, subject)]
    assert await stored(books.runtime) == []
