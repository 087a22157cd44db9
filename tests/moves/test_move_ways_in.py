"""Moves in the console and the API."""

from tests.support.console import Desk, add_member, console_server
from tests.support.rest import serving_api

MOVE = "/cards/100/move"


async def test_staff_preview_enter_correct_and_undo_a_move_in_the_console(runtime, books):
    leaver = await books.flat()
    books.on("2026-09-16")
    await add_member(runtime, "Ani", "supervisor")
    async with console_server(runtime) as server:
        desk = Desk(server)
        async with desk.session:
            await desk.sign_in("Ani")
            await desk.open(MOVE)
            assert (await desk.send(f"{MOVE}/close", on="2026-09-15", day="900")).invalid == ["day"]
            assert (await desk.send(f"{MOVE}/close", day="1070", name="<b>Mane")).invalid == ["new_card"]
            assert "3,253.60" in (await desk.send(f"{MOVE}/close", new_card="200")).text
            assert await books.bills(leaver) == []
            assert "200 <b>Mane" in (await desk.confirm()).text

            await desk.send(f"{MOVE}/correct", day="1080", reason="Misread")
            assert "Supplementary bills" in (await desk.confirm()).text
            assert await books.balance(leaver) == "3718.40"
            assert "<b>Mane" in (await desk.open("/moves")).text

            await desk.open("/cards/200/move")
            await desk.send("/cards/200/move/undo-opening", reason="Never came")
            await desk.confirm()
            await desk.open(MOVE)
            await desk.send(f"{MOVE}/open", day="1085", new_card="300", name="Aram")
            assert (await desk.confirm()).path == "/console/cards/300/move"
            assert "5 kWh" in (await desk.open("/moves")).text

            await desk.open(MOVE)
            await desk.send(f"{MOVE}/undo", reason="The wrong flat")
            await desk.confirm()
            assert ((await books.again(leaver)).closed_on, await books.balance(leaver)) == (None, "0.00")
            assert "There are none" in (await desk.open("/shared-meters")).text


async def test_a_vacant_flats_use_is_shown_to_staff_and_billed_to_neither(runtime, books):
    leaver = await books.flat(ratio=2)
    books.on("2026-10-20")
    closing = {"date": "2026-09-15", "reading": {"day": "1040"}}
    async with serving_api(runtime) as api:
        assert (await api.post("/accounts/100/close", closing, dry_run="true"))["cards"][0][
            "balance"
        ] == "3718.40"
        assert (await api.get("/accounts/100/statement"))["closed_on"] is None
        await api.post("/accounts/100/close", closing)
        assert (await api.refused("POST", "/accounts/100/close", closing))[:2] == (409, "move.card_closed")
        await books.read(leaver, "2026-10-01", 1043)
        assert [(each["until"], each["kwh"]) for each in await api.items("/vacancies")] == [(None, "6")]
        for path in ("readings", "next-reading", "statement", "usage"):
            assert "1043" not in str(await api.get(f"/accounts/100/{path}"))

        opening = {
            "newcomer": {"card": "200", "name": "Mane"},
            "date": "2026-10-10",
            "reading": {"day": "1045"},
        }
        assert (await api.post("/accounts/100/open-next", opening))["move"]["opened_on"] == "2026-10-10"
        assert [(each["until"], each["kwh"]) for each in await api.items("/vacancies")] == [
            ("2026-10-10", "10")
        ]
        await api.post("/accounts/200/readings", {"day": "1080", "date": "2026-10-20"})
        for path in ("readings", "next-reading", "statement", "usage"):
            shown = str(await api.get(f"/accounts/200/{path}"))
            assert not any(each in shown for each in ("1040", "1043"))

        mended = {"reading": {"day": "1050"}, "reason": "Misread", "opening": True}
        await api.post("/accounts/200/correct-handover", mended)
        last = await api.post("/accounts/200/close", {"date": "2026-10-20", "reading": {"day": "1085"}})
        assert last["cards"][0]["balance"] == "3253.60"
        assert (await api.get("/accounts/100/statement"))["balance"] == "3718.40"
        assert (await api.get("/accounts/200/moves"))["moved_in"]["card"] == "100"

        undoing = {"reason": "A mistake"}
        assert (await api.refused("POST", "/accounts/100/undo-move", undoing))[1] == "move.undo_later_first"
        assert (await (await api.with_key()).refused("POST", "/accounts/200/undo-move", undoing))[0] == 403
        await api.post("/accounts/200/undo-move", undoing)
        (extra,) = (await api.get("/accounts/200/statement"))["supplementary_bills"]
        assert (extra["total"], [each["card"] for each in await api.items("/moves")]) == ("-3253.60", ["100"])
