"""The offer, the payout document and the chart, as they are drawn."""

import pytest

from core.documents.kinds import surplus_chart
from core.refusals import NotFound
from tests.support.explained import drawn, pages
from tests.support.rest import serving_api

pytestmark = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


async def test_the_offer_is_a_one_page_summary_of_terms_for_its_own_card_only(street, runtime):
    aram, gohar = await street.house(1), await street.house(2, name="#Gohar *[x]*")
    await street.apply(aram, 5, gohar)
    with pytest.raises(NotFound, match="No contract has been offered"):
        await drawn(runtime, "offer", aram, "100016")
    await street.consent(gohar)
    await street.offer()
    (english,), (armenian,) = [
        pages((await drawn(runtime, "offer", aram, "100016", language)).content) for language in ("en", "hy")
    ]
    for words in (
        "summary of terms",
        "not the text of the contract",
        "#Gohar *[x]*",
        "by 1 July",
        "15 May 2026",
    ):
        assert words in english
    assert "model" not in english
    assert "ամփոփագիր" in armenian
    with pytest.raises(NotFound, match="no application"):
        await drawn(runtime, "offer", gohar, "100016")


async def test_the_offer_says_when_settlement_is_monthly(street, runtime):
    await street.option("settlement", "monthly", "2026-05")
    await street.apply(await street.house(1))
    await street.offer()
    async with serving_api(runtime) as api:
        (text,) = pages(await api.get("/applications/100016/document", headers={"Accept-Language": "en"}))
    assert ("settled every month" in text, "by 1 July" in text) == (True, False)


async def test_the_payout_document_adds_up_its_corrections_and_the_chart_keeps_to_the_card(street, runtime):
    aram, gohar = await street.group()
    await street.tariff("2026-01-01", "distribution", "10", "10", "residential")
    await street.flows(aram, "2026-04", (100, 0, 400, 0))
    await street.flows(gohar, "2026-04", (60, 40))
    await street.run("2026-04")
    assert "waits for the period’s price" in pages((await drawn(runtime, "payout", aram)).content)[0]

    await street.tariff("2025-05-01", "surplus", "11.50")
    await street.read(aram, "2026-05-01", 100, 0, 420, 0, source="staff")
    async with serving_api(runtime) as api:
        english = {"Accept-Language": "en"}
        (text,) = pages(await api.get("/accounts/1000001/payouts/2026-04/document", headers=english))
        assert (await api.get("/accounts/1000002/surplus/chart")).startswith(b"\x89PNG")
        assert (await api.refused("GET", "/accounts/1000002/payouts/2026-04/document"))[0] == 404
    for words in ("Amount 2,530.00 AMD", "Settlement 200 11.50 2,300.00", "Correction 20 11.50 230.00"):
        assert words in text

    charts = [
        (await street.look(surplus_chart.draft, account=each, subject="")).data["chart"]
        for each in (aram, gohar)
    ]
    assert [chart.bars[-1].total.render("en") for chart in charts] == ["220", "100"]
