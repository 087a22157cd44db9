"""Steps that the journeys share."""

import csv
import io

from core.services.billing.ledger.adjustments import list_adjustments
from core.storage.accounts import find_account
from tests.support.customers import codes_sent
from tests.support.topics import write_about

PHONE, NUMBER = "+37491555001", "100016"
HERE = f"/connections/{NUMBER}"
TERMS = {"address": "5 Example Street", "kw": "10", "standard": "250000", "additional": "50000", "days": 30}
CARD = {"card": "900", "meter": "M-900", "day": "0", "night": "0"}


async def with_code(chat):
    return await chat.send((await codes_sent(chat.runtime, PHONE))[-1])


async def applied(chat):
    await chat.send("EN")
    await write_about(chat, "new_connection", "I need a new connection for my garage")
    await chat.press("Yes")
    await chat.press("A new supply")
    for answer in ("5 Example Street, 10 kW", "Anna Petrosyan", PHONE):
        await chat.send(answer)
    await chat.press("Yes")
    assert NUMBER in await with_code(chat)
    return chat


async def paid(api, purpose="new", amount="150000"):
    """The advance is paid on 2 March, so the deadline is 1 April."""
    await api.post(f"{HERE}/offer", TERMS | {"purpose": purpose})
    await api.post(f"{HERE}/record-signing", {"date": "2026-03-02"})
    return await api.post(
        f"{HERE}/record-payment", {"date": "2026-03-02", "amount": amount, "reference": "A"}
    )


async def at_the_office(api):
    await api.post("/connections", {"name": "Anna Petrosyan", "phone": PHONE, "text": "A garage"})


async def posted(books, account):
    return [
        (each.kind, str(each.amount)) for each in await books.look(list_adjustments, account_id=account.id)
    ]


async def card(books, number="900"):
    return await books.look(find_account, card=number)


async def exported(api, kind, month):
    response = await api.send("GET", f"/exports/{kind}", month=month)
    return list(csv.DictReader(io.StringIO((await response.read()).decode("utf-8-sig"))))


async def approved(api, waiting):
    other = await api.with_key("approvals:write", role="supervisor")
    approval = waiting["approval"]
    await other.post(f"/approvals/{approval['id']}/approve", {"version": approval["version"]})
