"""A card's plain next reading is stored unjudged, and must fare just as it would if it were judged."""

from itertools import product

from sqlalchemy import select

from core.imports import loading
from core.imports.kinds.readings import next_readings
from core.storage.tables.accounts import accounts
from core.storage.tables.readings import readings

HEAD = "card,date,day,night,source,meter\n"
ON_RECORD = [
    [],
    ["04-01,500,{night},"],
    ["04-01,500,{night},estimate", "02-01,700,{night},"],
    ["04-01,500,{night},", "04-15,550,{night},customer"],
    ["04-15,650,{night},customer", "04-01,500,{night},"],
    ["03-01,700,{night},", "04-01,500,{night},"],
    ["04-01,500,{night},", "05-01,600,{night},"],
    ["04-01,500,{night},", "05-04,610,{night},customer"],
    ["04-01,500,,"],
]
NEXT = ["05-01,600,0,,", "05-01,600,,customer,M{card}", "05-01,500,{night},,", "05-01,499,{night},,"]
NEXT += ["05-01,600,{less},,", "04-02,520,{night},,"]
BAD = ["05-06,600,{night},,", "05-01,100000,{night},,", "05-01,600,50,,", "05-01,600,{night},,X{card}"]


async def outcome(office, first):
    """Gives each case a card, numbered from `first`. Returns the problems, the counts and what is stored."""
    cards, before, files = "card,name,zones,meter,digits\n", HEAD, {True: HEAD, False: HEAD}
    for card, (zones, earlier, row) in enumerate(product((1, 2), ON_RECORD, NEXT + BAD), first):
        cells = {"card": card, "night": 40 * (zones - 1), "less": 39 * (zones - 1)}
        cards += f"{card},Ա,{zones},M{card},5\n"
        before += "".join(f"{card},2026-{each.format(**cells)},\n" for each in earlier)
        files[row in BAD] += f"{card},2026-{row.format(**cells)}\n"
    assert not (await office.send("accounts", cards)).problems
    assert not (await office.send("readings", before)).problems
    problems, report = (
        await office.refused("readings", files[True]),
        await office.send("readings", files[False]),
    )
    row = readings.c
    query = select(accounts.c.card, row.taken_on, row.day, row.night, row.source, row.held_cause)
    found = await office.rows(query.join_from(readings, accounts).order_by(accounts.c.card, row.id))
    stored = [(int(card) - first, *rest) for card, *rest in found if int(card) >= first]
    return problems, (report.problem_count, report.added, report.held, +report.tallies), stored


async def test_next_readings_fare_as_judged_ones_do(office, monkeypatch):
    monkeypatch.setattr(loading, "_BATCH", 5)
    sift, unjudged = next_readings._sift, []

    async def counting(load, batch):
        sifted = await sift(load, batch)
        unjudged.extend(sifted.readings)
        return sifted

    async def passing_all_on(load, batch):
        return next_readings._Sifted([], batch)

    monkeypatch.setattr(next_readings, "_sift", counting)
    sifted = await outcome(office, 1000)
    monkeypatch.setattr(next_readings, "_sift", passing_all_on)
    assert sifted == await outcome(office, 2000)
    problems, (refused, added, held, _), _ = sifted
    assert unjudged and problems and not refused and added > held > 0


async def test_a_card_written_with_and_without_its_zeros_is_judged_as_one(office):
    await office.load("accounts", "card,name,zones\n01,Ա,1\n")
    await office.load("readings", f"{HEAD}01,2026-03-01,100\n")
    report = await office.load("readings", f"{HEAD}01,2026-04-01,200\n1,2026-04-01,200\n")
    assert (report.added, report.unchanged) == (1, 1)
