"""Following `next` gives each item once, in order."""

from api.rest.app import all_operations
from tests.rest import sample


async def walk(api, path, **query):
    found, page = [], await api.get(path, limit=1, **query)
    while True:
        assert len(page["items"]) == 1
        found += page["items"]
        if page["next"] is None:
            return found
        page = await api.get(path, limit=1, cursor=page["next"], **query)


async def test_every_long_list_is_the_same_by_single_items(api, books):
    await sample.fill(books, api)
    await books.card("5678901", ("2026-04-01", 0, 0))
    await sample.add_the_rarer_records(api, books)
    await books.run("2026-04", on="2026-05-13")
    paged = [each for each in all_operations() if "cursor" in each.arguments and each.scope != "supplier"]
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
