"""A payment terminal's key."""

import re
from decimal import Decimal

from api.rest.app import all_operations
from tests.support.customers import household


async def test_a_terminal_sees_a_sum_and_initials_and_posts_a_payment_once(api):
    await household(api.runtime, name="Արամ Օրինակյան", opening_balance=Decimal("5300.50"))
    terminal, card = await api.with_key("terminal"), "/terminal/cards/1000001"
    assert await terminal.get(card) == {"card": "1000001", "name": "Ա*** Օ***", "to_pay": "5300.50"}
    assert await terminal.refused("GET", "/terminal/cards/7") == (404, "common.no_such_card", "card")

    payment = {"reference": "T-1", "amount": "5000", "source": "Sample Terminals"}
    receipt = {"card": "1000001", "reference": "T-1", "date": "2026-05-05", "amount": "5000.00"}
    for _ in range(2):
        assert await terminal.post(f"{card}/payments", payment) == receipt | {"to_pay": "300.50"}
    absurd = {"reference": "T-2", "amount": "91000001"}
    assert (await terminal.refused("POST", f"{card}/payments", absurd))[2] == "amount"
    assert (await terminal.refused("POST", f"{card}/payments", absurd | {"confirmed": True}))[
        2
    ] == "confirmed"
    assert len(await api.items("/accounts/1000001/ledger")) == 1


async def test_a_terminal_can_call_no_other_route_whatever_its_role(api):
    terminal, reached = await api.with_key("terminal", role="admin"), []
    for operation in all_operations():
        if (await terminal.send(operation.method, re.sub(r"\{\w+\}", "1", operation.path))).status != 403:
            reached.append(f"{operation.method} {operation.path}")
    assert sorted(reached) == ["GET /terminal/cards/{card}", "POST /terminal/cards/{card}/payments"]
