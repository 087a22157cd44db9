"""Following `next` gives each item once, in order."""

from api.rest.app import all_operations
from tests.rest import sample
from tests.support.transcript import sms


async def walk(api, path, **query):
    found, page = [], await api.get(path, limit=1, **query)
    while True:
        assert len(page["items"]) == 1
        found += page["items"]
        if page["next"] is None:
            return found
        page = await api.get(path, limit=1, cursor=page["next"], **query)


async def add_the_rarer_records(api, books):
    """Two each of imports, moves, outages, warnings and the like."""
    for name in ("debt.warning_business_days", "debt.reconnection_hours"):
        await api.post("/policies", {"name": name, "value": "5"})
    await api.post("/policies", {"name": "payments.keep_unmatched", "value": "on"})
    for n in "1234":
        readings = ("2026-03-01", 0, 0), ("2026-04-01", 100, 0)
        await books.card(f"700000{n}", *readings, phone=f"+3749100070{n}")
    await books.run("2026-03", on="2026-04-04")
    books.on("2026-05-13")
    for n in "12":
        files = {
            "accounts": f"card,name,meter\n600000{n},Leaver,L{n}",
            "readings": f"card,date,day,night\n600000{n},2026-05-01,0,0",
            "moves": f"card,date,day,night\n600000{n},2026-05-10,10,5",
            "payments": f"reference,card,date,amount\nU{n},999999{n},2026-05-12,100",
            "tariffs": f"from,kind,day\n203{n}-01-01,surplus,20",
            "calendar": f"date,working\n2027-03-0{n},no",
            "outages": f"reference,card,start,end\nO{n},{sample.HOME},2026-05-0{n} 10:00,2026-05-0{n} 11:00",
        }
        for kind, content in files.items():
            await api.post(f"/imports/{kind}", content.encode())
        await api.post(f"/accounts/700000{n}/disconnection/warn", {})
        await api.post("/outage-reports", {"card": f"700000{n}"})
        await sms(books.runtime, f"+3749100070{n}").send("qwerty zxcv asdf")


async def test_every_long_list_is_the_same_by_single_items(api, books):
    await sample.fill(books, api)
    await books.card("5678901", ("2026-04-01", 0, 0))
    await add_the_rarer_records(api, books)
    await books.run("2026-04", on="2026-05-13")
    paged = [each for each in all_operations() if "cursor" in each.arguments]
    assert len(paged) >= 12
    for path, query in [
        *((each.path.format(card=sample.HOME), {}) for each in paged),
        ("/cases", {"status": "any"}),
    ]:
        if path == "/sentences":
            query = {"show": "all"}
        whole = await api.get(path, limit=200, **query)
        assert len(whole["items"]) > 1, path
        assert whole["next"] is None
        assert await walk(api, path, **query) == whole["items"], path


async def test_what_is_added_meanwhile_shifts_no_page(api, books):
    account = await books.card("1000001")
    for reference in "ABC":
        await books.pay(account, "2026-05-01", "100", reference)
    first = await api.get("/accounts/1000001/ledger", limit=2)
    await books.pay(account, "2026-05-01", "100", "D")
    rest = await api.get("/accounts/1000001/ledger", limit=2, cursor=first["next"])
    assert [entry["reference"] for entry in first["items"] + rest["items"]] == ["C", "B", "A"]
