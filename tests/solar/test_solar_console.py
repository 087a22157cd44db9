"""Deciding applications and paying out, in the console."""

import pytest

from locales import LANGUAGES
from tests.solar.street import BANK
from tests.support.browser import chromium, open_page, overflows
from tests.support.console import PASSWORD, Desk, add_member, console_server

HERE = "/applications/100016"


@pytest.fixture
async def desk(runtime):
    await add_member(runtime, "Lilit", "supervisor")
    async with console_server(runtime) as server:
        desk = Desk(server)
        await desk.sign_in("Lilit")
        yield desk
        await desk.session.close()


async def settled(street):
    aram, gohar = await street.group()
    await street.tariff("2026-01-01", "distribution", "10", "10", "residential")
    await street.tariff("2025-05-01", "surplus", "11.50")
    await street.flows(aram, "2026-04", (100, 0, 400, 0))
    await street.flows(gohar, "2026-04", (100, 0))
    await street.run("2026-04")
    return aram, gohar


async def test_a_paper_application_goes_from_the_card_to_its_signature(street, desk):
    aram, gohar = await street.house(1, max_kw=None, name="<b>Aram</b>"), await street.house(2)
    await desk.open("/cards/1000001/solar")
    assert (
        "over the limit of 150 kW" in (await desk.send("/cards/1000001/solar/apply", installed_kw="151")).text
    )
    page = await desk.send("/cards/1000001/solar/apply", installed_kw="5", points="1000002 2,5\r\n7777777")
    assert (page.path, "<b>Aram</b>" in page.text) == (f"/console{HERE}", True)
    assert "card 1000002 has not consented. (§88.4) fails" in page.text
    assert "There is no card" in (await desk.send(f"{HERE}/consent", card="7777777", reference="p")).text

    await desk.open(HERE)
    await desk.send(f"{HERE}/consent", card="1000002", reference="p1")
    assert "cannot be offered while a check fails" in (await desk.send(f"{HERE}/offer")).text
    assert "Confirm that you have checked" in (await desk.send(f"{HERE}/offer", leave_out="7777777")).text
    assert "awaiting signature" in (await desk.send(f"{HERE}/offer", verified="yes")).text
    assert "№ 100016" in (await desk.open("/applications")).text

    await desk.open(HERE)
    assert "It holds from June 2026" in (await desk.send(f"{HERE}/sign", reference="p2")).text
    assert [await street.memberships(each) for each in (aram, gohar)] == [
        [f"1000001 {kw} 2026-06 None"] for kw in (5, 2.5)
    ]
    assert "No applications" in (await desk.open("/applications")).text
    assert "Signed on paper: p2" in (await desk.open("/cases/100016")).text


async def test_a_change_is_refused_with_grounds_and_the_group_is_ended(street, desk):
    _, gohar = await street.group()
    await desk.open("/cards/1000001/solar")
    await desk.send("/cards/1000001/solar/change", remove="1000002")
    assert (await desk.send(f"{HERE}/refuse", grounds=" ")).invalid == ["grounds"]
    assert (
        "Not signed by the holder."
        in (await desk.send(f"{HERE}/refuse", grounds="Not signed by the holder.")).text
    )
    await desk.open("/cards/1000001/solar")
    assert "ends on 12 May 2026" in (await desk.send("/cards/1000001/solar/end", reference="p3")).text
    assert await street.memberships(gohar) == ["1000001 None 2026-04 2026-06"]


async def test_the_list_is_exported_and_marked_as_paid(street, desk):
    await settled(street)
    page = await desk.open("/payouts?chosen=yes")
    assert "1 payout is due by 1 July 2026: 2,300.00 AMD." in page.text
    assert "Choose at least one" in (await desk.send("/payouts/paid", reference="T-1")).text

    await desk.open("/cards/1000001/solar")
    assert (
        "ending in 1234"
        in (await desk.send("/cards/1000001/solar/bank", bank_account=BANK, reference="p")).text
    )
    assert (
        b"1570 0000 0000 1234,2026-05-05,2026-04,0,200,11.50,2300.00"
        in (await desk.download("/payouts/payouts.csv"))[1]
    )
    await desk.open("/payouts?chosen=yes")
    assert "Marked as paid: 1, for 2,300.00 AMD." in (await desk.send("/payouts/paid", reference="T-1")).text
    assert b"2300.00" not in (await desk.download("/payouts/payouts.csv"))[1]
    assert "paid 5 May 2026 T-1" in (await desk.open("/payouts?all=yes")).text


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
async def test_the_filled_pages_fit_a_phone_in_both_languages(street, desk):
    aram, _ = await settled(street)
    await street.change(aram, add=[await street.house(3)])
    async with chromium() as browser, open_page(browser, desk.server.make_url(""), width=360) as page:
        await page.goto("/console/sign-in?lang=en")
        await page.get_by_label("Name").fill("Lilit")
        await page.get_by_label("Password").fill(PASSWORD)
        await page.keyboard.press("Enter")
        await page.wait_for_url("**/cases")
        for language in LANGUAGES:
            for path in (HERE, "/payouts", *(f"/cards/100000{n}/solar" for n in (1, 2, 3))):
                response = await page.goto(f"/console{path}?lang={language}")
                assert (response.status, await overflows(page)) == (200, False), (path, language)
