"""Entering, reversing, moving and matching payments in the console."""

from datetime import date
from decimal import Decimal as D

from core.services.billing.payments.recording import NewPayment, record_payments

CARD = "/cards/1234567"


async def test_an_agent_enters_a_payment_once_and_cannot_change_it(books, household, new_desk):
    desk = await new_desk("Ani")
    for said in ("A payment of 5,000.00 AMD is recorded", "nothing has changed"):
        await desk.open(f"{CARD}/debt")
        page = await desk.send(f"{CARD}/payments", amount="5 000", reference="<b>1", source="Alpha")
        assert said in page.text
    assert "<b>1" in page.text
    assert "Reverse the payment" not in page.text
    assert (await books.debt(household)).balance == 11_468


async def test_a_phone_number_as_an_amount_needs_a_supervisor_s_word_and_is_then_listed(household, new_desk):
    desk = await new_desk("Davit", "supervisor")
    await desk.open(f"{CARD}/debt")
    page = await desk.send(f"{CARD}/payments", amount="91234567", reference="T-1")
    assert (page.invalid, "I have checked" in page.text) == (["amount"], True)
    assert "is recorded" in (await desk.send(f"{CARD}/payments", confirmed="yes")).text
    assert "T-1" in (await desk.open("/doubtful-payments")).text


async def test_a_payment_is_reversed_restored_and_moved_each_after_a_preview(books, household, new_desk):
    other = await books.card("7654321", name="Mariam")
    page = f"{CARD}/payments/{(await books.pay(household, '2026-05-05', 5000)).id}"
    desk = await new_desk("Davit", "supervisor")
    await desk.open(page)
    assert (await desk.send(f"{page}/reverse", reason=" ")).invalid == ["reason"]
    assert "To pay afterwards 16,468.00" in (await desk.send(f"{page}/reverse", reason="Recalled")).text
    assert (await books.debt(household)).balance == 11_468
    assert "does not count" in (await desk.send(f"{page}/reverse")).text
    await desk.send(f"{page}/restore", reason="Not that one")
    assert "is restored" in (await desk.send(f"{page}/restore")).text
    assert (await desk.send(f"{page}/move", to_card="9", reason="Typo")).invalid == ["to_card"]
    assert "7654321 · Mariam" in (await desk.send(f"{page}/move", to_card="7654321")).text
    moved = await desk.send(f"{page}/move")
    assert all(words in moved.text for words in ("moved to card 7654321", "Recalled", "Not that one", "Typo"))
    assert [(await books.debt(each)).balance for each in (household, other)] == [16_468, -5000]


async def test_an_unmatched_payment_is_set_aside_and_later_matched(books, household, new_desk):
    unknown = NewPayment("U-1", None, date(2026, 5, 4), D(468), purpose="For April", card="123456")
    await books.do(record_payments, payments=[unknown])
    desk = await new_desk("Ani")
    assert "For April" in (await desk.open("/unmatched-payments")).text
    assert "U-1" not in (await desk.send("/unmatched-payments/set-aside", reason="Asked the bank")).text
    assert "Asked the bank" in (await desk.open("/unmatched-payments?status=set_aside")).text
    assert (await desk.send("/unmatched-payments/match", card="9")).invalid == ["card"]
    assert (
        "To pay afterwards 16,000.00" in (await desk.send("/unmatched-payments/match", card="1234567")).text
    )
    assert "credited to card 1234567" in (await desk.send("/unmatched-payments/match")).text
    assert "Matched to card 1234567" in (await desk.open("/unmatched-payments?status=matched")).text
    assert (await books.debt(household)).balance == 16_000
