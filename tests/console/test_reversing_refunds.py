"""Taking back a refund that was entered by mistake."""

from decimal import Decimal

import pytest

from core.refusals import Conflict, NotFound
from core.services.billing.payments.refunds import refund_deposit, reverse_refund
from tests.support.cases import queued
from tests.support.rest import serving_api

CARD = "/cards/1234567"


@pytest.fixture
async def refund(books, household):
    await books.pay(household, "2026-05-05", "20000")
    return await books.do(refund_deposit, account=household, reference="OUT-1")


async def test_a_supervisor_reverses_a_refund_and_enters_the_right_one(books, household, refund, new_desk):
    desk = await new_desk("Davit", "supervisor")
    assert "Reverse the refund of 3,532.00 AMD" in (await desk.open(f"{CARD}/debt")).text
    page = await desk.send(f"{CARD}/refunds/{refund.id}/reverse", reason="The wrong sum")
    assert "Refund reversed" in page.text
    assert "Reverse the refund of" not in page.text
    debt = await books.debt(household)
    assert (debt.balance, debt.deposit, debt.overdue) == (-3532, 3532, 0)
    assert len(await queued(books.runtime, "payment-change:")) == 1
    with pytest.raises(Conflict):
        await books.do(reverse_refund, account=household, entry_id=refund.id, reason="Again")

    for _ in range(2):
        await books.do(refund_deposit, account=household, reference="OUT-1", amount=Decimal(532))
    await books.read(household, "2026-06-01", 1300, 450)
    await books.run("2026-05", on="2026-06-05")
    assert (await books.bills(household))[-1].closing_debt == (await books.debt(household)).balance == -3000
    assert await books.faults() == set()


async def test_the_api_reverses_only_that_cards_own_refund(runtime, books, household, refund):
    other = await books.card("7654321")
    for account, entry_id in ((other, refund.id), (household, refund.id - 1)):
        with pytest.raises(NotFound):
            await books.do(reverse_refund, account=account, entry_id=entry_id, reason="A mistake")
    path, why = f"/accounts/1234567/refunds/{refund.id}/reverse", {"reason": "A mistake"}
    async with serving_api(runtime) as api:
        assert (await (await api.with_key("payments:write")).refused("POST", path, why))[0] == 403
        assert (await api.post(path, why, dry_run="true"))["amount"] == "-3532.00"
        assert (await books.debt(household)).deposit == 0
        assert (await api.post(path, why))["reverses_id"] == refund.id
    assert (await books.debt(household)).deposit == 3532
