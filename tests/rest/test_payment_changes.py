"""A payment's life through the API, and as its customer sees it."""

from tests.support.cases import PHONE, jobs_at, queued
from tests.support.transcript import sms

ONE, TWO = "/accounts/1000001", "/accounts/1000002"
PAYMENT = {"reference": "B1", "date": "2026-05-05", "amount": "4648", "source": "Alpha", "purpose": "April"}
WHY = {"reason": "The bank's letter"}


async def test_a_payment_is_reversed_restored_and_moved(api, books):
    await books.card("1000001"), await books.card("1000002")
    paid = await api.post(f"{ONE}/payments", PAYMENT)
    path = f"{ONE}/payments/{paid['id']}"
    assert (await (await api.with_key("payments:write")).refused("POST", f"{path}/reverse", WHY))[0] == 403
    await api.post(f"{path}/reverse", WHY, dry_run="true")
    reversal = await api.post(f"{path}/reverse", WHY)
    assert (reversal["kind"], reversal["amount"], reversal["reverses_id"]) == (
        "reversal",
        "4648.00",
        paid["id"],
    )
    assert (await api.post(f"{ONE}/payments", PAYMENT))["reversed"] is True
    assert (await api.refused("POST", f"{path}/reverse", WHY))[:2] == (409, "payments.already_reversed")
    await api.post(f"{path}/restore", WHY)
    assert (await api.refused("POST", f"{path}/move", WHY | {"to_card": "9"}))[::2] == (404, "to_card")
    assert (await api.post(f"{path}/move", WHY | {"to_card": "1000002"}))["date"] == "2026-05-05"
    one, two = await api.get(f"{ONE}/statement"), await api.get(f"{TWO}/statement")
    assert (one["balance"], two["balance"]) == ("0.00", "-4648.00")
    assert [each["kind"] for each in one["payments"]] == ["payment", "reversal"] * 2


async def test_unmatched_payments_are_listed_matched_and_set_aside(api, books, runtime):
    await books.card("1000001")
    await api.post("/policies", {"name": "payments.keep_unmatched", "value": "on"})
    await api.post("/imports/payments", b"reference,card,date,amount\nA,7,2026-05-04,10\nB,8,2026-05-04,20\n")
    first, second = await api.items("/unmatched-payments")
    assert (await api.post(f"/unmatched-payments/{first['id']}/match", {"card": "1000001"}))[
        "amount"
    ] == "-10.00"
    assert (await api.post(f"/unmatched-payments/{second['id']}/set-aside", WHY))["status"] == "set_aside"
    assert await api.items("/unmatched-payments") == []
    assert (await api.items("/unmatched-payments", status="matched"))[0]["matched_card"] == "1000001"


async def test_a_customer_whose_payment_is_reversed_is_reminded_and_sees_it_in_the_history(
    api, books, runtime
):
    await books.card("1000001", ("2026-04-01", 0, 0), ("2026-05-01", 100, 0), phone=PHONE, language="en")
    await jobs_at(runtime, "2026-05-05T12:00")
    paid = await api.post(f"{ONE}/payments", PAYMENT)
    await jobs_at(runtime, "2026-05-10T10:00")
    assert await queued(runtime, "bill-due") == []
    await api.post(f"{ONE}/payments/{paid['id']}/reverse", WHY)
    await jobs_at(runtime, "2026-05-14T10:00")
    (reminder,) = await queued(runtime, "bill-overdue")
    assert "4,648.00 AMD" in reminder
    assert "4,648.00 AMD, reversed" in str(await sms(runtime, PHONE).send("HISTORY"))
