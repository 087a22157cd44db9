"""An accounts file that would hand a card over, or bring back a stranger's number."""

from tests.holders.notices import notices_to


async def imported(api, rows, **query):
    report = await api.post("/imports/accounts", f"card,name,phone\n{rows}".encode(), **query)
    return " ".join(report["notes"])


async def test_a_file_that_looks_like_a_move_imports_with_a_warning(street, runtime, aram, api):
    gohar = await street.house(2)
    rows = "1000001,Mane,099123456\n1000002,Never billed,099123457"
    assert "looks like a move: card 1000001 has" in await imported(api, rows, dry_run="true")
    assert await notices_to(runtime, aram.phone) == []
    assert "looks like a move: card 1000001 has" in await imported(api, rows)
    assert (await api.get("/accounts/1000001"))["name"] == "Mane"
    assert "move" not in await imported(api, rows)
    assert [len(await notices_to(runtime, each.phone)) for each in (aram, gohar)] == [1, 1]
    asked = await api.refused(
        "POST", "/accounts/1000001/bank-account/request-code", {"bank_account": "1" * 16}
    )
    assert asked[1] == "holder.bank_waits"


async def test_no_file_brings_back_a_disowned_number(aram, api):
    await api.post("/accounts/1000001/disowned-numbers")
    assert "card 1000001 is left out" in await imported(api, f"1000001,Aram,{aram.phone}")
    assert (await api.get("/accounts/1000001"))["phone"] is None
    await imported(api, "1000001,Aram,099123456")
    assert (await api.get("/accounts/1000001"))["phone"] == "+37499123456"
