"""Accounts: new cards, changed ones, and APP memberships."""

from decimal import Decimal

from sqlalchemy import insert, select

from core.rules.months import Month
from core.services.accounts.search import search_accounts
from core.services.billing.changes.memberships import list_memberships
from core.storage.audit import audit_trail
from core.storage.tables.accounts import accounts, meters
from core.storage.tables.people import links, people
from tests.imports.office import said

FULL = """
card,name,address,phone,language,group,zones,meter,digits,decimals,ratio,max_kw,reversible,losses_kwh,opening_balance,bill_from
01,Արամ,Երևան,091 00-00-01,en,lv,1,A,5,1,20,7.5,yes,-3,-1500.50,2026-04
02,Անի,,,,,,,,,,,,,,
"""


def details(account, *names):
    return [getattr(account, name) for name in names]


async def test_every_column_is_kept_and_the_rest_have_defaults(office):
    assert (await office.load("accounts", FULL)).added == 2
    names = "phone", "language", "tariff_group", "zones", "ratio", "max_kw", "reversible", "losses_kwh"
    full, bare = await office.account("01"), await office.account("02")
    assert details(full, *names) == ["+37491000001", "en", "lv", 1, 20, Decimal("7.5"), True, -3]
    assert details(full, "opening_balance", "bill_from") == [Decimal("-1500.50"), Month(2026, 4)]
    assert details(bare, *names) == [None, "hy", "residential", 2, 1, None, False, 0]
    described = select(meters.c.serial, meters.c.digits, meters.c.decimals).order_by(meters.c.id)
    assert await office.rows(described) == [("A", 5, 1), ("", 6, None)]


async def test_a_later_file_changes_what_it_gives_and_says_so(office, books):
    await office.load("accounts", FULL)
    report = await office.load("accounts", "card,name,group,max_kw,meter\n01,Գոռ,,,B\n02,Անի,,,\n")
    assert (report.added, report.updated, report.unchanged) == (0, 1, 1)
    account = await office.account("01")
    assert details(account, "name", "address", "tariff_group", "ratio", "max_kw") == [
        "Գոռ",
        "Երևան",
        "lv",
        20,
        None,
    ]
    trail = await books.look(audit_trail, account_id=account.id)
    assert {
        (event.details["column"], event.details["before"], event.details["after"]) for event in trail
    } == {
        ("name", "Արամ", "Գոռ"),
        ("max_kw", "7.5", None),
        ("meter", "A", "B"),
    }
    assert [len(await books.look(search_accounts, wanted=name)) for name in ("Գոռ", "Արամ", "Անի")] == [
        1,
        0,
        1,
    ]


async def test_a_changed_phone_ends_the_links_made_through_the_old_one(office, runtime):
    await office.load("accounts", FULL)
    account = await office.account("01")
    async with runtime.write() as tx:
        for address, through in (("1", account.phone), ("2", None)):
            person = insert(people).values(channel="telegram", address=address).returning(people.c.id)
            link = {"person_id": await tx.scalar(person), "account_id": account.id, "linked_at": tx.now}
            await tx.execute(insert(links).values(through_phone=through, **link))
    await office.load("accounts", "card,name,phone\n01,Արամ,+37491000001\n")
    assert len(await office.rows(select(links.c.through_phone))) == 2
    await office.load("accounts", "card,name,phone\n01,Արամ,091000002\n")
    assert await office.rows(select(links.c.through_phone)) == [(None,)]


async def test_what_bills_and_readings_rest_on_cannot_change(office, books):
    await office.load("accounts", FULL)
    await office.load("readings", "card,date,day\n01,2026-04-01,10000\n01,2026-05-01,10010\n")
    await books.run("2026-04")
    await office.load("accounts", FULL)
    changed = (
        "card,name,opening_balance,opening_surplus_day,bill_from\n01,Արամ,0,5,2026-03\n02,Անի,9,5,2026-03\n"
    )
    assert await office.refused("accounts", changed) == [
        (2, column, "billed_already") for column in ("bill_from", "opening_balance", "opening_surplus_day")
    ]
    assert await office.refused("accounts", "card,name,meter\n01,Արամ,B\n") == [
        (2, "meter", "change_by_readings")
    ]
    assert await office.refused("accounts", "card,name,digits\n01,Արամ,4\n") == [
        (2, "digits", "too_few_digits")
    ]
    assert (await office.account("02")).opening_balance == 0


async def test_bad_rows_are_named_and_no_card_is_made(office):
    refused = await office.refused(
        "accounts",
        """
        card,name,phone,zones,app_kw,app_since,app_group
        1,Ա,,,,,
        1,Բ,,,,,
        2,???? ??????,12,3,,,
        3,Գ,,,5,,
        4,Դ,,,,2026-01,
        5,Ե,,,,2026-01,99
        6,Զ,,,,2026-01,1
        """,
    )
    assert refused == [
        (3, "card", "contradicts"),
        (4, "name", "lost_letters"),
        (4, "phone", "not_a_phone"),
        (4, "zones", "out_of_range"),
        (5, "app_since", "month_needed"),
        (6, "app_kw", "plant_or_group_needed"),
        (7, "app_group", "no_such_card"),
        (8, "app_group", "no_founder"),
    ]
    assert await office.rows(select(accounts.c.id)) == []


async def test_a_member_may_stand_before_its_founder_and_a_known_card_may_join(office, books):
    await office.load("accounts", "card,name\n01,Ա\n")
    head = "card,name,app_kw,app_since,app_group\n"
    report = await office.load("accounts", f"{head}01,Ա,,2026-02,2\n02,Բ,4.5,01.01.2026,\n")
    assert (report.added, report.updated) == (1, 1)
    member, founder = await office.account("01"), await office.account("02")
    (joined,) = await books.look(list_memberships, account_id=member.id)
    assert details(joined, "founder_id", "plant_kw", "since") == [founder.id, None, Month(2026, 2)]
    assert await office.refused("accounts", f"{head}02,Բ,6,2026-01,\n") == [(2, "app_since", "other_terms")]


async def test_a_blank_first_netted_month_is_taken_from_what_is_known(office, books):
    head = "card,name,app_kw,app_group,bill_from\n"
    file = f"{head}01,Ա,,02,\n02,Բ,5,02,2026-03\n"
    assert (await office.load("accounts", file)).added == 2
    assert (await office.load("accounts", file)).unchanged == 2
    async with books.runtime.read() as tx:
        for account_id in (await tx.execute(select(accounts.c.id))).scalars().all():
            assert [each.since for each in await list_memberships(tx, account_id=account_id)] == [
                Month(2026, 3)
            ]

    await books.card("03", ("2026-04-01", 0, 0), ("2026-05-01", 100, 0))
    await books.run("2026-04")
    assert await office.refused("accounts", f"{head}03,Գ,,02,\n") == [(2, "app_since", "month_needed")]


async def test_a_card_without_its_zeros_is_neither_doubled_nor_mistaken_for_another(office):
    await office.load("accounts", FULL)
    assert (await office.load("accounts", "card,name,address\n1,ԱՐԱՄ,Գյումրի\n")).updated == 1
    assert await office.refused("accounts", "card,name\n1,Գոռ\n") == [(2, "card", "several")]
    assert (await office.load("accounts", "card,name\n1,Գոռ\n02,Անի\n")).added == 1
    assert "leading zeros" in said(await office.load("accounts", "card,name\n7,Ա\n1234567,Բ\n"))
