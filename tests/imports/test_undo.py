"""Undoing an import of each kind, and putting one wrong reading right."""

from datetime import date
from decimal import Decimal

import pytest
from sqlalchemy import select

from core.actors import OPERATOR, Actor
from core.imports.records import list_imports
from core.imports.undoing import undo_import
from core.refusals import Conflict, Forbidden, NotFound
from core.services.billing.ledger.payments import select_entries
from core.services.billing.payments.recording import match_payment
from core.services.billing.payments.reversals import move_payment
from core.services.billing.payments.unmatched import list_unmatched
from core.services.billing.run.verification import check_books
from core.services.calendar import list_overrides
from core.services.moves.closing import close_card
from core.services.outages.records import find_outage
from core.services.policies.subjects.payments import KEEP_UNMATCHED
from core.services.policies.values import set_policy
from core.services.readings.listing import list_readings
from core.services.readings.meter_state import list_meters
from core.services.readings.withdrawing import withdraw_reading
from core.storage.tables.accounts import accounts
from core.storage.tables.memberships import memberships
from tests.imports.office import faults, said

READINGS = "card,date,day,meter,ratio\n"
PAYMENTS = "reference,card,date,amount,reverses\n"
TARIFFS = "from,kind,group,day,night\n"
CARDS = select(accounts).where(accounts.c.withdrawn_at.is_(None)).order_by(accounts.c.id)
# 335 kWh at 48.48, and 935 at 53.48.
RIGHT, WRONG = Decimal("16240.80"), Decimal("50003.80")


class Clerk:
    def __init__(self, office, books):
        self.office, self.books = office, books

    async def send(self, kind, content, **options):
        report = await self.office.send(kind, content, **options)
        assert faults(report) == []
        return report

    async def read(self, *rows, **options):
        """Each row is `date,day[,meter[,ratio]]`, of card 1."""
        lines = [f"1,{row}{',' * (3 - row.count(','))}" for row in rows]
        return await self.send("readings", READINGS + "\n".join(lines) + "\n", **options)

    async def undo(self, which="last", actor=OPERATOR, **options):
        report = await undo_import(self.office.runtime, which=which, actor=actor, **options)
        for text in (
            report.outcome,
            *report.notes,
            *report.obstacles,
            *(report.effect.lines if report.effect else ()),
        ):
            assert text.render("hy")
        return report

    async def obstacles(self, which):
        return [each.render("en") for each in (await self.undo(which)).obstacles]

    async def owed(self, card="1"):
        """The balance with all that waits for the next bill. The books must add up."""
        assert await self.books.faults() == set()
        debt = await self.books.debt(await self.office.account(card))
        return debt.balance + debt.pending

    async def statuses(self):
        found = await self.books.look(list_readings, account_id=(await self.office.account("1")).id)
        return [(int(each.values["day"]), each.status) for each in reversed(found)]


@pytest.fixture
async def clerk(office, books):
    books.on("2026-11-05")
    clerk = Clerk(office, books)
    await clerk.send("accounts", "card,name,zones,meter\n1,Aram,1,M1\n2,Ani,1,M2\n", name="cards.csv")
    await clerk.read("2026-09-01,10000")
    return clerk


async def test_an_undone_reading_is_gone_and_the_same_file_imports_again(clerk, books):
    preview = await clerk.read("2026-10-01,10935", dry_run=True)
    assert (preview.import_id, preview.effect.total.next_bills) == (None, WRONG)
    assert (await clerk.read("2026-10-01,10935")).import_id == 3
    assert (await clerk.undo(dry_run=True)).effect.total.next_bills == -WRONG
    assert await clerk.statuses() == [(10000, "accepted"), (10935, "accepted")]
    assert (await clerk.undo(reason="A typo")).record.id == 3
    assert (await books.run("2026-09")).issued == 0
    assert "already undone" in (await clerk.undo(3)).outcome.render("en")
    assert (await clerk.undo(dry_run=True)).record.id == 2
    assert (await clerk.read("2026-10-01,10935")).added == 1
    assert (await books.run("2026-09")).total == WRONG
    past = await books.look(list_imports)
    assert [(each.id, each.reason) for each in past] == [(4, None), (3, "A typo"), (2, None), (1, None)]
    assert (past[-1].name, past[-1].imported_by) == ("cards.csv", "operator:command-line")
    for unknown in ("9", "x", "9" * 30):
        with pytest.raises(NotFound):
            await clerk.undo(unknown)


@pytest.mark.parametrize("wrong", [10935, 10135])
async def test_undoing_a_file_that_corrected_a_bill_leaves_the_money_as_it_was(clerk, books, wrong):
    await clerk.read("2026-10-01,10335")
    await books.run("2026-09")
    preview = await clerk.read(f"2026-10-01,{wrong}", dry_run=True)
    number = (await clerk.read(f"2026-10-01,{wrong}")).import_id
    assert await clerk.owed() == RIGHT + preview.effect.total.corrections != RIGHT
    assert "entered later counts in its place" in said(await clerk.read("2026-10-01,10335"))
    assert (
        await clerk.undo(number, dry_run=True)
    ).effect.total.corrections == -preview.effect.total.corrections
    assert (await clerk.undo(number)).corrected == 1
    assert await clerk.owed() == RIGHT


async def test_a_billed_month_left_with_no_reading_waits_for_the_right_file(clerk, books):
    await clerk.read("2026-10-01,10935")
    await books.run("2026-09")
    assert (await clerk.undo(dry_run=True)).effect.waiting.count == 1
    assert "wait for the right file" in said(await clerk.undo())
    assert await clerk.owed() == WRONG
    await clerk.read("2026-10-01,10335")
    assert await clerk.owed() == RIGHT - 2500  # §103(1): the wrong bill was issued.
    assert await books.held() == {}


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        (["2026-10-01,10935"], ["2026-10-01,10335"]),
        (["2026-09-30,10935"], ["2026-10-01,10335"]),
        (["2026-09-15,10935", "2026-10-01,10335"], ["2026-09-15,10135", "2026-10-01,10335"]),
        (["2026-09-15,10935", "2026-10-01,10335"], ["2026-09-15,10135"]),
        (["2026-09-15,10935", "2026-09-15,0,N", "2026-10-01,0"], ["2026-09-15,10335", "2026-09-15,0,N"]),
        (["2026-09-15,10300", "2026-09-15,90,N", "2026-10-01,65"], ["2026-09-15,30,N"]),
    ],
)
async def test_the_right_file_after_the_wrong_one_ends_right(clerk, books, wrong, right):
    await clerk.read(*wrong)
    await clerk.read(*right)
    assert (await books.run("2026-09")).total == RIGHT
    assert "held" not in dict(await clerk.statuses()).values()


@pytest.mark.parametrize("way", ["file", "undo", "withdrawal"])
async def test_a_reading_held_because_of_the_wrong_one_is_freed(clerk, books, office, way):
    if way != "file":
        await clerk.read("2026-10-01,10335")
    number = (await clerk.read("2026-10-01,10935")).import_id
    assert (await clerk.read("2026-11-01,10670")).held == 1
    if way == "file":
        await clerk.read("2026-10-01,10335")
    elif way == "undo":
        await clerk.undo(number)
    else:
        wrong = (await books.look(list_readings, account_id=(await office.account("1")).id))[1]
        for _ in range(2):
            await books.do(withdraw_reading, reading_id=wrong.id, reason="A typo")
    assert (await books.run("2026-10")).total == 2 * RIGHT


async def test_rows_that_a_later_file_has_too_stay_until_that_is_undone(clerk):
    wrong = (await clerk.read("2026-10-01,10335", "2026-11-01,10935")).import_id
    await clerk.read("2026-10-01,10335", "2026-11-01,10670")
    assert "1 row stays, because import 4" in said(await clerk.undo(wrong))
    assert [value for value, status in await clerk.statuses() if status == "accepted"] == [
        10000,
        10335,
        10670,
    ]
    await clerk.undo()
    assert [value for value, status in await clerk.statuses() if status == "accepted"] == [10000]


async def test_a_swap_of_meters_is_undone_with_its_ratio(clerk, books, office):
    swap = "2026-09-15,10300", "2026-09-15,0,N,20"
    number = (await clerk.read(*swap)).import_id
    await clerk.read("2026-10-01,35")
    assert "meter N came with this import, and has another reading" in (await clerk.obstacles(number))[0]
    assert "withdrawn" not in dict(await clerk.statuses()).values()
    await clerk.undo()
    await clerk.undo()
    account = await office.account("1")
    assert (
        [each.serial for each in await books.look(list_meters, account_id=account.id)],
        account.ratio,
    ) == (["M1"], 1)
    await clerk.read("2026-09-15,10300", "2026-09-15,0,N", "2026-10-01,35")
    assert (await books.run("2026-09")).total == RIGHT


async def test_a_later_move_keeps_its_hand_over_reading(clerk, books, office):
    await clerk.read("2026-10-01,10335", "2026-11-01,10670")
    account = await office.account("1")
    await books.do(close_card, account=account, on=date(2026, 10, 15), values={"day": Decimal(10500)})
    assert await clerk.obstacles("last") == []
    assert [value for value, status in await clerk.statuses() if status == "accepted"] == [10000, 10500]
    handover = max(each.id for each in await books.look(list_readings, account_id=account.id))
    with pytest.raises(Conflict, match="hand-over reading"):
        await books.do(withdraw_reading, reading_id=handover, reason="A typo")


async def test_a_reported_quantity_is_undone(clerk, books):
    await clerk.read("2026-10-01,10335")
    await books.run("2026-09")
    for _ in range(2):
        await clerk.send("readings", "card,date,day,quantity_for\n1,2026-10-01,935,2026-09\n")
        assert await clerk.owed() == WRONG
        await clerk.undo()
        assert await clerk.owed() == RIGHT


async def test_payments_go_with_their_reversals_and_unmatched_rows(clerk, books):
    await books.do(set_policy, name=KEEP_UNMATCHED.name, value="on")
    await clerk.send(
        "payments", f"{PAYMENTS}A,1,2026-10-06,5000,\nU,77,2026-10-06,300,\nV,78,2026-10-06,40,\n"
    )
    rows = "B,1,2026-10-07,700,\nR,1,2026-10-08,5000,A\n"
    rows += "U,2,2026-10-06,300,\nS,78,2026-10-08,40,V\nW,79,2026-10-08,9,\n"

    async def state():
        return (
            await clerk.owed(),
            await clerk.owed("2"),
            [each.reference for each in await books.look(list_unmatched)],
        )

    for _ in range(2):
        effect = (await clerk.send("payments", PAYMENTS + rows, dry_run=True)).effect
        assert [(each.card, each.amounts.balance) for each in effect.largest] == [("1", 4300), ("2", -300)]
        await clerk.send("payments", PAYMENTS + rows)
        assert await state() == (-700, -300, ["W"])
        assert (await clerk.undo(dry_run=True)).effect.total.balance == -4000
        await clerk.undo()
        assert await state() == (-5000, 0, ["U", "V"])


async def test_a_payment_that_overlapping_files_have_outlives_the_first(clerk):
    first = await clerk.send("payments", f"{PAYMENTS}A,1,2026-10-06,5000,\nB,1,2026-10-07,700,\n")
    await clerk.send("payments", f"{PAYMENTS}B,1,2026-10-07,700,\nC,1,2026-10-08,30,\n")
    await clerk.undo(first.import_id)
    assert await clerk.owed() == -730
    await clerk.undo()
    assert await clerk.owed() == 0


async def test_a_payment_since_moved_or_matched_is_in_the_way(clerk, books, office):
    await books.do(set_policy, name=KEEP_UNMATCHED.name, value="on")
    await clerk.send(
        "payments", f"{PAYMENTS}A,1,2026-10-06,5000,\nB,1,2026-10-06,20,\nU,77,2026-10-06,300,\n"
    )
    one, two = await office.account("1"), await office.account("2")
    entry = next(each for each in await books.look(select_entries) if each.reference == "A")
    await books.do(move_payment, account=one, entry_id=entry.id, to=two, reason="Wrong card")
    await books.do(match_payment, unmatched_id=(await books.look(list_unmatched))[0].id, account=two)
    moved, matched = await clerk.obstacles("last")
    assert "card 2" in moved
    assert "Payment U has since been matched to card 2" in matched
    assert (await clerk.owed(), await clerk.owed("2")) == (-20, -5300)


async def test_a_tariff_of_4648_is_shown_for_what_it_does_and_can_be_undone(clerk, books, office):
    await clerk.read("2026-10-01,10150", "2026-11-01,10250")
    await books.run("2026-09")
    file = f"{TARIFFS}2026-09-01,energy,residential,4648,36.48\n"
    with pytest.raises(Conflict, match=r"(?s)Warning: 4,648.00.*Card 1: .*\+690,228.00.*--confirm"):
        await office.send("tariffs", file)
    total = (await clerk.send("tariffs", file, dry_run=True)).effect.total
    assert (total.corrections, total.next_bills, total.monthly) == (690228, 460152, 460152)
    assert await clerk.owed() == 6972
    await clerk.send("tariffs", file, confirmed=True)
    assert await clerk.owed() == 6972 + 690228
    with pytest.raises(Forbidden):
        await clerk.undo(actor=Actor("staff", "Ani", "supervisor"))
    await clerk.undo()
    assert await clerk.owed() == 6972
    run = await books.run("2026-10", dry_run=True)
    assert [(each.card, each.total, each.before) for each in run.largest] == [("1", 464800, 697200)]
    later = await clerk.send("tariffs", f"{TARIFFS}2027-02-01,energy,residential,47.48,36.48\n", dry_run=True)
    assert (later.warnings, later.effect.total.next_bills, later.effect.total.monthly) == ([], 0, 100)


async def test_a_payout_loses_the_price_that_is_undone(clerk, books):
    producer = await books.producer("3", "2026-04", ("2026-04-01", 0, 0, 0, 0), ("2026-05-01", 0, 0, 300, 0))
    await books.run("2026-04")
    file = f"{TARIFFS}2025-05-01,surplus,,20,\n"
    assert (await clerk.send("tariffs", file, dry_run=True)).effect.total.payouts == 6000
    await clerk.send("tariffs", file)
    assert await books.payouts(producer) == [("2026-04", 300, "6000.00")]
    await clerk.undo()
    assert await books.payouts(producer) == [("2026-04", 300, None)]


async def test_changed_details_terms_and_memberships_are_put_back(clerk, books, office):
    await clerk.read("2026-10-01,10335")
    await books.run("2026-09")
    before = await office.rows(CARDS)
    file = """
        card,name,phone,group,from,digits,app_kw,app_since,opening_balance
        1,Armen,091123456,lv,2026-09-01,7,,,
        2,Ani,,,,,5,2026-11,900
        3,New,,,,,5,2026-11,100
    """.rstrip(" ")
    for _ in range(2):
        total = (await clerk.send("accounts", file, dry_run=True)).effect.total
        assert (total.balance, total.corrections, total.monthly) == (1000, 1675, 1675)
        await clerk.send("accounts", file)
        assert (await clerk.undo(dry_run=True)).effect.total.balance == -1000
        assert await clerk.obstacles("last") == []
        assert await office.rows(CARDS) == before
        assert (await clerk.owed(), await office.rows(select(memberships))) == (RIGHT, [])


async def test_cards_in_use_are_in_the_way_until_that_is_undone_too(clerk, books, office):
    await clerk.send("payments", f"{PAYMENTS}A,1,2026-10-06,5000,\n")
    first = await clerk.send("accounts", "card,name\n2,Anna\n")
    await clerk.send("accounts", "card,name\n2,Anush\n")
    assert await clerk.obstacles(first.import_id) == [
        "Card 2: name has since been changed to Anush. Undo that change first."
    ]
    one, two = await clerk.obstacles(1)
    assert all(word in one for word in ("Card 1", "readings", "payments"))
    assert "a row in import" in two
    for _ in range(5):
        assert await clerk.obstacles("last") == []
    with pytest.raises(NotFound):
        await office.account("1")
    with pytest.raises(NotFound):
        await clerk.undo()
    assert (await clerk.send("accounts", "card,name,zones\n1,Aram,1\n")).added == 1
    await clerk.read("2026-09-01,10000", "2026-10-01,10335")
    await clerk.send("payments", f"{PAYMENTS}A,1,2026-10-06,5000,\n")
    run = await books.run("2026-09")
    assert (run.issued, run.held, await clerk.owed()) == (1, 0, RIGHT - 5000)


async def test_the_calendar_is_put_back(clerk, books):
    first = await clerk.send("calendar", "date,working,note\n2026-12-05,yes,Moved\n")
    before = await books.look(list_overrides)
    await clerk.send("calendar", "date,working\n2026-12-05,no\n2026-12-07,no\n")
    assert "5 December 2026 has been changed since" in (await clerk.obstacles(first.import_id))[0]
    await clerk.undo()
    assert await books.look(list_overrides) == before
    await clerk.undo()
    assert await books.look(list_overrides) == []


async def test_outages_are_put_back_with_their_credits(clerk, books):
    await clerk.send("accounts", "card,name,settlement\n1,Aram,town\n")
    file = "reference,card,start,end\nX,1,2026-11-01 08:00,2026-11-0{}\n"
    first = await clerk.send("outages", file.format("1 08:30"))
    await clerk.send("outages", file.format("4 08:00"))
    assert await clerk.owed() < 0
    assert "Outage X has been changed since" in (await clerk.obstacles(first.import_id))[0]
    await clerk.undo()
    assert await clerk.owed() == 0
    await clerk.undo()
    assert await books.look(find_outage, reference="X") is None
    assert (await clerk.send("outages", file.format("1 08:30"))).added == 1


async def test_the_check_does_not_count_the_cards_of_an_undone_import(clerk, office):
    await clerk.send("accounts", "card,name\n7,Gor\n8,Lilit\n")
    await clerk.undo()
    assert sum([each.cards async for each in check_books(office.runtime)]) == 2


@pytest.mark.parametrize(
    ("header", "right", "wrong"),
    [
        ("card,date,day", "1,2026-10-01,10335", "1,2026-10-01,10935"),
        ("card,date,day", "1,2026-10-01,10335", "1,2026-09-30,10135"),
        ("card,date,day,quantity_for", "1,2026-10-01,335,2026-09", "1,2026-10-01,935,2026-09"),
    ],
)
async def test_the_right_file_is_reinstated_after_a_wrong_one(clerk, books, header, right, wrong):
    right, wrong = f"{header}\n{right}\n", f"{header}\n{wrong}\n"
    await clerk.send("readings", right)
    await books.run("2026-09")
    await clerk.send("readings", wrong)
    mistaken = await clerk.owed()
    assert "--reinstate" in said(await clerk.send("readings", right))
    assert await clerk.owed() == mistaken != RIGHT
    number = (await clerk.send("readings", right, reinstate=True)).import_id
    assert await clerk.owed() == RIGHT
    for reinstate in (False, True):
        again = await clerk.send("readings", right, reinstate=reinstate)
        assert (again.added, said(again)) == (0, "")
    await clerk.undo(number)
    assert await clerk.owed() == mistaken


async def test_a_reinstated_file_does_not_overrule_staff(clerk, books):
    await clerk.read("2026-10-01,10935")
    await clerk.send("readings", "card,date,day,source\n1,2026-10-01,10335,staff\n")
    assert "counts in its place" in said(await clerk.read("2026-10-01,10935", reinstate=True))
    assert (await books.run("2026-09")).total == RIGHT
