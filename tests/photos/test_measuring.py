"""A utility measures the reader on its own customers' photos."""

import csv
import json

from typer.testing import CliRunner

from api.cli import app
from tests.photos.meters import meter_photo, wall_photo
from tests.support.console import Desk, add_member, console_server
from tests.support.customers import household
from tests.support.rest import serving_api
from tests.support.transcript import telegram


async def test_the_overview_counts_confirmations_and_the_export_can_be_measured(runtime):
    two_zones = await telegram(runtime, holding=await household(runtime, decimals=0))
    await two_zones.send(photos=[meter_photo(12270), meter_photo(16780), wall_photo()])
    await two_zones.press("Yes")
    await two_zones.send("4510")
    one_zone = await household(runtime, "1000002", last=(900,), zones=1, decimals=0)
    chat = await telegram(runtime, holding=one_zone)
    await chat.send(photos=[meter_photo(1108)])
    await chat.send("1103")

    async with serving_api(runtime) as api:
        figures = (await api.get("/overview"))["photos"]
        assert figures == {"read": 2, "confirmed": 1, "corrected": 1, "percent": 50}
        exported = await api.get("/exports/photos", month="2026-05")
    rows = csv.DictReader(exported.decode("utf-8-sig").splitlines())
    assert [(row["previous"], row["reading"], row["seen"]) for row in rows] == [
        ("12000", "12270", "12270"),
        ("", "", ""),
        ("900", "1103", "1108"),
    ]
    done = CliRunner().invoke(app, ["read-meter", "-"], input=exported)
    assert [json.loads(line)["right"] for line in done.stdout.splitlines()] == [True, False, False]
    assert done.stderr == "Photos: 3. Right: 1. Confident: 2. Wrong among those: 1.\n"

    await add_member(runtime, "Sona", "supervisor")
    async with console_server(runtime) as server:
        desk = Desk(server)
        async with desk.session:
            await desk.sign_in("Sona")
            assert "Photo readings confirmed: 50%" in (await desk.open("/overview")).text
            page = (await desk.open("/cards/1000001/readings")).text
            assert ("the photo shows their total" in page, "differs" in page) == (True, False)
