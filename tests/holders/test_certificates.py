"""A certificate says what is owed, no less, and anyone with its code can check it."""

import re

import pytest
from aiohttp import web
from aiohttp.test_utils import TestClient, TestServer

from api.certificate_page import add_certificate_page
from core.documents.render import render_attachment
from tests.holders.notices import notices_to
from tests.moves.flats import Flats
from tests.support.transcript import telegram

HERE = "/accounts/1000001/certificates"


@pytest.fixture
async def verify(runtime):
    app = web.Application()
    add_certificate_page(app, runtime)
    async with TestClient(TestServer(app)) as client:

        async def verify(code):
            response = await client.get("/verify", params={"code": code})
            return response.status, (await response.text()).replace("\xa0", " ")

        yield verify


def code_in(text):
    return re.search(r"(\w{4}-){3}\w{4}", text)[0]


async def test_a_seller_pays_and_a_notary_verifies_each_paper_as_it_was(street, runtime, aram, verify):
    chat = await telegram(runtime, holding=aram)
    owing = await chat.send("CERTIFICATE")
    assert "has 16,468.00 AMD to pay" in owing
    assert code_in(await chat.send("ՏԵՂԵԿԱՆՔ")) == code_in(owing)
    await street.pay(aram, "2026-05-05", "16468")
    paid = await chat.send("CERTIFICATE")
    assert "has no debt" in paid
    assert "from the start of May 2026 has not been billed" in paid
    for language in ("hy", "en"):
        document = await render_attachment(runtime, chat.replies[-1].attachment, language)
        assert document.content.startswith(b"%PDF")

    status, page = await verify(code_in(paid).lower().replace("-", " "))
    assert (status, "Certificate of no debt" in page, "Aram" in page, aram.phone in page) == (
        200,
        True,
        True,
        False,
    )
    assert "16,468.00 AMD to pay" in (await verify(code_in(owing)))[1]
    for guess in ("1000001", code_in(paid)[:-1], "<script>\x00"):
        status, page = await verify(guess)
        assert (status, "Aram" in page, "<script>" in page) == (404, False, False)


async def test_a_sentence_issues_nothing_until_it_is_confirmed(street, aram, api):
    chat = street.phone(aram)
    assert "Shall I issue" in await chat.send("I need a certificate that I have no debt for the notary")
    assert await api.items(HERE) == []
    code = code_in(await chat.press("Yes"))
    assert [each["code"] for each in await api.items(HERE)] == [code]


async def test_a_penalty_that_is_not_billed_yet_prevents_a_certificate_of_no_debt(street, api):
    shop = await street.house(1, ("2026-04-01", 0, 0), ("2026-05-01", 1000, 0), tariff_group="lv", name="<b>")
    await street.run("2026-04")
    street.on("2026-05-30")
    await street.pay(shop, "2026-05-30", "53480")
    issued = await api.post(HERE)
    assert (issued["no_debt"], issued["to_pay"], issued["waiting_charge"]) == (False, "0.00", "534.80")
    street.on("2026-05-31")
    await street.pay(shop, "2026-05-31", "600")
    assert (await api.post(HERE))["no_debt"]


async def test_a_revoked_certificate_shows_nothing_more(street, runtime, aram, api, desk, verify):
    await desk.open("/cards/1000001/certificates")
    code = code_in((await desk.send("/cards/1000001/certificates/issue")).text)
    assert (await api.get(f"{HERE}/{code}/document")).startswith(b"%PDF")
    await street.house(2)
    assert (await api.refused("GET", f"/accounts/1000002/certificates/{code}/document"))[0] == 404
    await desk.send("/cards/1000001/certificates/revoke", code=code, reason="Wrong address")
    status, page = await verify(code)
    assert (status, "was revoked" in page, "Aram" in page, "Wrong address" in page) == (
        410,
        True,
        False,
        False,
    )
    assert "revoked: Wrong address" in (await notices_to(runtime, aram.phone))[-1]
    assert (await api.refused("GET", f"{HERE}/{code}/document"))[1] == "certificate.revoked"
    assert (await api.refused("POST", f"/certificates/{code}/revoke", {"reason": "x"}))[0] == 409
    assert (await api.post(HERE))["code"] != code


async def test_a_leaver_who_has_paid_the_final_bill_is_told_of_no_unbilled_use(runtime):
    flats = Flats(runtime)
    leaver = await flats.flat(language="en")
    await flats.close(leaver, "2026-09-15", 1080)
    await flats.pay(leaver, "2026-09-15", "3718.40")
    said = await (await telegram(runtime, holding=leaver)).send("CERTIFICATE")
    assert "has no debt" in said
    assert "ended on 15 September 2026, and its final bill is included" in said
