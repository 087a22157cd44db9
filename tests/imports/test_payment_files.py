"""Payments as banks send them: repeated, cancelled, reversed, totalled, absurd and for unknown cards."""

from datetime import date
from decimal import Decimal as D
from itertools import permutations

import pytest

from core.imports.cells.payment_words import read_status
from core.refusals import Conflict, Refusal
from core.services.billing.ledger.payments import list_entries
from core.services.billing.payments.plausibility import list_doubtful_payments
from core.services.billing.payments.recording import match_payment, record_payment
from core.services.billing.payments.reversals import (
    move_payment,
    restore_payment,
    reverse_payment,
    undo_entries,
)
from core.services.billing.payments.unmatched import list_unmatched, set_aside_unmatched
from core.services.policies.values import set_policy
from tests.imports.office import said

PLAIN = "reference,card,date,amount\n"
FULL = "reference,card,date,amount,source,reverses,status,currency,purpose\n"


class Bank:
    """Sends rows to cards 1 and 2, on 10 November."""

    def __init__(self, office, books, cards):
        self.office, self.books, self.cards = office, books, cards

    async def load(self, *rows):
        return await self.office.load("payments", self._file(rows))

    async def refused(self, *rows):
        return await self.office.refused("payments", self._file(rows))

    async def paid(self):
        return [-(await self.books.debt(card)).balance for card in self.cards]

    async def entries(self):
        found = [await self.books.look(list_entries, account_id=card.id) for card in self.cards]
        return sorted((entry for own in found for entry in own), key=lambda entry: entry.id)

    async def choose(self, name, value):
        await self.books.do(set_policy, name=f"payments.{name}", value=value)

    def _file(self, rows):
        return FULL + "".join(row + "," * (8 - row.count(",")) + "\n" for row in rows)


@pytest.fixture
async def bank(office, books):
    books.on("2026-11-10")
    return Bank(office, books, [await books.card("1"), await books.card("2")])


async def test_a_reference_is_the_same_payment_for_three_days_and_is_then_refused_or_counted(bank):
    await bank.load("000123,1,2026-10-06,5000,Alpha")
    assert (await bank.load("000123,1,2026-10-09,5000,ALPHA", "000123,1,2026-10-03,5000")).unchanged == 2
    for day in ("2026-10-10", "2026-11-06"):
        assert await bank.refused(f"000123,1,{day},5000,Alpha") == [(2, "reference", "reference_repeated")]
    await bank.choose("sources_that_repeat_references", "Beta, alpha")
    await bank.load("000123,1,2026-11-06,5000,Alpha", "000123,2,2026-11-07,70,Alpha")
    assert await bank.refused("000123,1,2026-11-07,500,Alpha") == [(2, "reference", "reference_reused")]
    await bank.load("R,1,2026-11-08,5000,Alpha,000123")
    assert await bank.paid() == [5000, 70]
    assert [entry.day.month for entry in await bank.entries() if entry.reversed] == [11]


async def test_a_file_with_no_source_can_be_said_to_repeat_references(bank, office):
    twice = f"{PLAIN}000123,1,2026-10-06,5000\n000123,1,2026-11-06,5000\n"
    assert await office.refused("payments", twice) == [(3, "reference", "reference_repeated")]
    await bank.choose("sources_that_repeat_references", "*")
    assert (await office.load("payments", twice)).added == 2


async def test_two_banks_share_a_reference_and_a_payment_with_no_source_matches_either(bank):
    await bank.load("7,1,2026-10-06,100,Alpha", "7,1,2026-10-06,100,Beta", "8,2,2026-10-06,5")
    await bank.load("8,2,2026-10-07,5,Alpha", "8,1,2026-10-07,1,Beta")
    assert await bank.paid() == [201, 5]
    assert await bank.refused("8,2,2026-11-07,5,Alpha", "R,1,2026-10-07,100,,7") == [
        (2, "reference", "reference_repeated"),
        (3, "source", "which_source"),
    ]
    await bank.load("R,1,2026-10-07,100,Beta,7", "S,2,2026-10-07,5,Alpha,8")
    assert await bank.paid() == [101, 0]


MOVE = ("P,2,2026-10-06,5000", "R,2,2026-10-07,-5000,,P,,,Wrong card", "P,1,2026-10-06,5000")


@pytest.mark.parametrize("rows", list(permutations(MOVE)))
async def test_a_payment_its_reversal_and_its_replacement_stand_in_any_order(bank, rows):
    assert (await bank.load(*rows)).added == 3
    assert await bank.paid() == [5000, 0]
    assert [entry.note for entry in await bank.entries() if entry.kind == "reversal"] == ["Wrong card"]
    assert await bank.books.faults() == set()


async def test_old_files_change_nothing_after_staff_have_moved_reversed_and_restored(bank, books):
    one, two = bank.cards
    payment, reversal = "P,1,2026-10-06,5000", "P,1,2026-10-08,5000,,P"
    await bank.load(payment)
    (entry,) = await bank.entries()
    moved = await books.do(move_payment, account=one, entry_id=entry.id, to=two, reason="x")
    await bank.load(payment, "P,2,2026-10-06,5000")
    assert await bank.paid() == [0, 5000]
    await bank.load(reversal)
    assert "stays reversed" in said(await bank.load(payment))
    assert await bank.paid() == [0, 0]
    await books.do(restore_payment, account=two, entry_id=moved.id, reason="x")
    await bank.load(reversal, payment)
    assert await bank.paid() == [0, 5000]
    await books.do(reverse_payment, account=two, entry_id=moved.id, reason="x")
    assert (await bank.load("Q,1,2026-11-09,5000,,P")).unchanged == 1


async def test_a_file_takes_back_a_reversal_by_naming_it(bank):
    await bank.load("U,1,2026-10-08,5000,,R", "R,1,2026-10-08,-5000,,P", "P,1,2026-10-06,5000")
    assert [entry.cause for entry in await bank.entries()] == [None, "reversed", "restored"]


@pytest.mark.parametrize("amount", ["5000", "-5000", "(5 000.00)", "5000-"])
async def test_a_reversal_s_amount_has_either_sign(bank, amount):
    await bank.load("P,1,2026-10-06,5000", f"R,1,2026-10-08,{amount},,P")
    assert await bank.paid() == [0, 0]


async def test_a_reversal_must_fit_its_payment(bank):
    await bank.load("P,1,2026-10-06,5000", "Q,1,2026-10-06,1", "R,1,2026-10-06,1,,Q")
    assert await bank.refused(
        "A,1,2026-10-07,5000,,nothing",
        "B,2,2026-10-07,5000,,P",
        "C,1,2026-10-07,4000,,P",
        "D,1,2026-10-05,5000,,P",
        "E,1,2026-10-07,1,,Q",
        "F,1,2026-10-07,-5000",
        "G,1,2026-10-07,5000,,P,cancelled",
    ) == [
        (2, "reverses", "unknown"),
        (3, "card", "other_card"),
        (4, "amount", "other_amount"),
        (5, "date", "too_early"),
        (6, "reverses", "already_reversed"),
        (7, "amount", "negative"),
        (8, "status", "cancelled_reversal"),
    ]


async def test_undone_entries_free_their_references_and_later_work_is_in_the_way(bank, books):
    one, two = bank.cards
    await bank.load("OLD,1,2026-10-01,7")
    rows = ("0042,1,2026-10-06,10935", "R,1,2026-10-07,7,,OLD", *MOVE)
    await bank.load(*rows)
    ids = [entry.id for entry in await bank.entries()][1:]
    for _ in range(2):
        assert await books.do(undo_entries, entry_ids=ids, reason="Wrong file") == {}
        assert await bank.paid() == [7, 0]
    assert (await bank.load("0042,1,2026-10-06,10335", *rows[1:])).added == 5
    assert await bank.paid() == [15_335, 0]
    last = (await bank.entries())[-1]
    await books.do(move_payment, account=one, entry_id=last.id, to=two, reason="x")
    obstacles = await books.do(undo_entries, entry_ids=[last.id], reason="x")
    assert "moved to card 2" in obstacles[last.id].render("en")
    assert await books.faults() == set()


@pytest.mark.parametrize(
    ("status", "words"),
    [
        (
            "paid",
            "OK|Completed|Payment successful|Կատարված է|ՎՃԱՐՎԱԾ|Проведён|Успешно|Операция выполнена успешно",
        ),
        ("cancelled", "CANCELED|Cancelled by the payer|Չեղարկված|Չեղյալ|Отменён|Платеж отменен|аннулирована"),
        ("pending", "Pending|IN_PROGRESS|Ընթացքի մեջ|Սպասող|В обработке|Ожидает"),
        ("failed", "Declined|Not paid|Մերժված|Չկատարված|Ошибка|Не проведен|Не успешно|Отклонено"),
    ],
)
def test_a_status_is_read_in_three_languages(status, words):
    assert {read_status(word) for word in words.split("|")} == {status}


@pytest.mark.parametrize("word", ["Partly paid", "0", "Payment", "не отменен"])
def test_an_unknown_status_is_not_guessed(word):
    with pytest.raises(Refusal):
        read_status(word)


async def test_only_the_rows_that_moved_money_count(bank):
    report = await bank.load(
        "A,1,2026-10-06,100,,,paid",
        "B,1,2026-10-06,30,,,Չեղարկված,USD",
        "C,1,2026-10-06,5,,,в обработке",
        "A,1,2026-10-06,100,,,failed",
        "D,999,2026-10-06,0,,,failed",
        "E,2,2026-10-06,9,,,reversed",
        "F,2,2026-10-07,-9,,E,reversed",
    )
    assert (report.added, report.unchanged) == (1, 0)
    assert "1 row marked as cancelled was left out" in said(report)
    await bank.load("C,1,2026-10-07,5,,,проведен")
    assert await bank.paid() == [105, 0]
    cancelled = "A,1,2026-10-06,100,,,cancelled"
    assert await bank.refused(cancelled) == [(2, "status", "cancelled_but_credited")]
    await bank.load(cancelled, "R,1,2026-10-08,100,,A")
    assert await bank.paid() == [5, 0]


async def test_only_drams_are_taken(bank, office):
    rows = ("A,1,2026-10-06,30,,,,USD", "B,1,2026-10-06,30 EUR", "C,1,2026-10-06,$30,,,,AMD")
    assert await bank.refused(*rows) == [
        (2, "currency", "foreign_currency"),
        (3, "amount", "foreign_currency"),
        (4, "amount", "foreign_currency"),
    ]
    russian = "квитанция;карта;дата;сумма;Валюта\nA;1;06.10.2026;30;руб.\n"
    assert await office.refused("payments", russian) == [(2, "currency", "foreign_currency")]
    assert await office.refused("payments", f"{PLAIN}A,1,2026-10-06,30,USD\n") == [(2, None, "too_wide")]
    await bank.load(
        *(f"{n},1,2026-10-06,1,,,,{dram}" for n, dram in enumerate(("amd", "051", "֏", "ՀՀ դրամ")))
    )


async def test_a_total_must_be_that_of_its_rows(bank):
    rows = ("A,1,2026-10-06,100", "B,2,2026-10-06,20", "Subtotal,,,120", "C,1,2026-10-07,3,,,cancelled")
    rows += ("R,2,2026-10-07,20,,B", "D,1,2026-10-07,50", "Subtotal,,,30")
    assert await bank.refused(*rows, "Ընդամենը,,,1150") == [(9, "amount", "wrong_total")]
    assert await bank.refused(*rows[1:3]) == [(3, "amount", "wrong_total")]
    for total in (150, 153):
        await bank.load(*rows, f"Итого,,,{total}")
    await bank.load("Total,,,120", *rows[:2])


async def test_absurd_amounts_and_dates_are_refused_until_a_supervisor_confirms_them(bank, books):
    await books.card("1234567")
    assert await bank.refused(
        "A,1,2026-10-06,091234567",
        "B,1,2026-10-06,+37491234567",
        "C,1,2026-10-06,50000000",
        "D,1234567,2026-10-06,1234567",
        "E,1,2006-10-06,5000",
    ) == [
        (2, "amount", "phone"),
        (3, "amount", "phone"),
        (4, "amount", "large"),
        (5, "amount", "card_number"),
        (6, "date", "old"),
    ]
    old = {"account": bank.cards[0], "reference": "E", "day": date(2006, 10, 6), "amount": D(5000)}
    with pytest.raises(Refusal, match="long ago"):
        await books.do(record_payment, **old)
    await books.do(record_payment, **old, confirmed=True)
    assert (await bank.load("E,1,2006-10-06,5000")).unchanged == 1
    assert [
        (card, entry.reference) for card, entry, _ in await books.look(list_doubtful_payments, limit=9)
    ] == [("1", "E")]


async def test_a_plant_s_large_payments_and_a_card_s_long_history_go_in(bank, books):
    await books.card("3", ("2026-09-01", 0, 0), ("2026-10-01", 900_000, 0), tariff_group="hv110")
    await books.card("4", ("2021-03-01", 0, 0))
    await bank.load("A,3,2026-10-06,37782000", "B,4,2021-04-06,5000")
    await books.run("2026-09")
    await bank.load("C,3,2026-10-06,91234567")


async def test_headings_that_describe_a_payment_never_refuse_a_file(bank, office):
    heading = "reference,card,date,amount,bank,source,note,description,source_id\n"
    await office.load("payments", f"{heading}A,1,2026-10-06,5,Payer's,Alpha,{'x' * 2000},#N/A,4\n")
    assert [(entry.source, len(entry.note)) for entry in await bank.entries()] == [("Alpha", 1000)]


async def test_unknown_cards_wait_for_staff_at_the_operator_s_choice(bank, books):
    one, two = bank.cards
    rows = (
        "A,1,2026-10-06,100",
        "B,077,2026-10-06,20",
        "C,88,2026-10-06,3",
        "D,99,2026-10-06,4",
        "E,66,2026-10-06,5",
    )
    assert [row for row, *_ in await bank.refused(*rows)] == [3, 4, 5, 6]
    await bank.choose("keep_unmatched", "on")
    assert "4 new payments have unknown cards" in said(await bank.load(*rows))
    waiting = {each.reference: each.id for each in await books.look(list_unmatched)}
    matched = await books.do(match_payment, unmatched_id=waiting["B"], account=two)
    assert matched.day == date(2026, 10, 6)
    with pytest.raises(Conflict):
        await books.do(match_payment, unmatched_id=waiting["B"], account=one)
    await books.do(set_aside_unmatched, unmatched_id=waiting["C"], reason="For gas")
    await bank.load("R,99,2026-10-07,4,,D", "E,1,2026-10-06,5")
    assert await books.look(list_unmatched) == []

    await bank.choose("keep_unmatched", "off")
    await books.card("88")
    assert (await bank.load(*rows)).unchanged == 5
    assert await bank.paid() == [105, 20]
    await bank.load("S,077,2026-10-09,20,,B")
    await books.do(match_payment, unmatched_id=waiting["C"], account=two)
    assert await bank.paid() == [105, 3]


async def test_a_payment_with_no_card_is_listed_for_staff_like_one_with_an_unknown_card(bank, books):
    rows = "A,,2026-11-06,700,Alpha", "B,1,2026-11-06,10,Alpha", "C,-,2026-11-06,5,Alpha"
    assert await bank.refused(*rows) == [(2, "card", "empty"), (4, "card", "empty")]
    await bank.choose("keep_unmatched", "on")
    assert await bank.refused(*rows, "Total,,2026-11-06,716") == [(5, "amount", "wrong_total")]
    await bank.load(*rows, "Total,,2026-11-06,715")
    assert [each.amount for each in await books.look(list_unmatched)] == [700, 5]
    await bank.load("A,2,2026-11-06,700,Alpha")
    assert await bank.paid() == [10, 700]


async def test_a_payment_whose_note_says_cancelled_is_questioned(bank):
    for note in ("Cancelled", "չեղարկված է", "Платёж отменён"):
        assert await bank.refused(f"A,1,2026-11-06,30,,,,,{note}") == [(2, "purpose", "noted_as_cancelled")]
    await bank.load("A,1,2026-11-06,30,,,paid,,Cancelled", "B,1,2026-11-06,5,,,,,For the cancelled cheque")
    assert await bank.paid() == [35, 0]


async def test_a_row_that_stands_twice_counts_once_and_is_named(bank):
    report = await bank.load("A,1,2026-11-06,30", "B,2,2026-11-06,5", "A,1,2026-11-06,30", "Total,,,65")
    assert "Row 4 repeats another row" in said(report)
    assert await bank.paid() == [30, 5]
