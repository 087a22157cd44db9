"""The option, the list of differences and the amounts owed back, by API, console and command line."""

import json
from datetime import datetime

import pytest

from core.services.billing.penalties.distributor_penalties import record_breach
from tests.support.command import luys
from tests.support.console import Desk, add_member, console_server
from tests.support.rest import serving_api


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
async def test_staff_and_the_other_system_work_through_the_lists(books, database_url):
    home = await books.card("1", ("2026-04-01", 0, 0), ("2026-05-01", 100, 0))
    penalty = await books.do(record_breach, account=home, key="a", note="Late")
    await add_member(books.runtime, "Ani", "admin")
    async with serving_api(books.runtime) as api, console_server(books.runtime) as server:
        await api.post("/options", {"name": "billing", "value": "external", "from": "2026-04"})
        await api.post("/imports/bills", b"card,month,total\n1,2026-04,3000\n")
        (listed,) = await api.items("/bill-differences", cause="unexplained")
        assert (listed["expected"], listed["difference"]) == ("4648.00", "-1648.00")
        bill = await api.get("/accounts/1/bills/2026-04")
        assert (bill["imported"], bill["explained"], bill["vat"], bill["registers"]) == (
            True,
            False,
            None,
            [],
        )
        printed = luys("--now", "2026-05-05", "differences", "--json", database_url=database_url)
        assert json.loads(printed.stdout)["difference"] == "-1648.00"

        assert [each["adjustment"]["id"] for each in await api.items("/owed-back")] == [penalty.id]
        for kind, row in {
            "owed": f"{penalty.id},1,distributor_penalty,{penalty.amount}",
            "differences": "1,2026-04,unexplained,3000.00,4648.00,-1648.00",
            "debts": "2026-04,,,,,,,3000.00",
            "bills": "1,2026-04,3000.00,,,2026-05-05",
        }.items():
            assert row in (await api.get(f"/exports/{kind}")).decode()
        events = {each["type"] for each in await api.items("/events")}
        assert {"reading.recorded", "penalty.posted", "ledger.imported_bill"} <= events
        await api.put(f"/accounts/1/adjustments/{penalty.id}/taken", {"taken": True})
        stated = await api.put("/accounts/1/balance", {"date": "2026-05-05", "balance": "3100"})
        assert stated == {"moved": "100.00", "balance": "3100.00", "to_pay": "3100.00"}
        assert (await api.get("/accounts/1/statement"))["payments"][0]["kind"] == "stated_balance"
        books.runtime.clock.move_to(datetime.fromisoformat("2026-05-05T15:00"))
        await books.pay(home, "2026-05-05", "600")
        assert (await books.debt(home)).to_pay == 2500

        desk = Desk(server)
        async with desk.session:
            await desk.sign_in("Ani")
            for path in ("/options", "/cards/1", "/cards/1/debt", "/cards/1/bills"):
                assert (await desk.open(path)).status == 200
            assert "cannot show" in desk.page.text
            assert "4,648.00" in (await desk.open("/bill-differences")).text
            assert "No such bills" in (await desk.send("/bill-differences/review", note="Asked them")).text
            assert (await api.items("/bill-differences", reviewed="true"))[0]["review_note"] == "Asked them"
            await books.read(home, "2026-05-01", 110, 0, source="staff")
            assert len(await api.items("/bill-differences")) == 1
            await desk.open("/bill-differences/owed-back?marked=yes")
            await desk.send("/bill-differences/owed-back/mark")
            assert len(await api.items("/owed-back")) == 1
