"""Files as banks, 1C and offices lay them out: read right, or refused with the way to settle them."""

from datetime import date

import pytest
from sqlalchemy import select

from core.refusals import Refusal
from core.storage.tables.accounts import accounts
from tests.imports import formats
from tests.imports.office import faults, said, understood, workbook

PAID = [["A71", "0000001", "2026-11-02", "5000"], ["A72", "0000002", "2026-11-03", "120.5"]]
ONE, TWO = "A71;0000001;02.11.2026;5 000,00\n", "A72;0000002;03.11.2026;120,50\n"
HEAD = "Номер документа;Лицевой счет;Дата платежа;Сумма платежа\n"
READ = [["0000001", "2026-11-01", "1200", "400"], ["0000002", "2026-11-01", "90", "30"]]
READINGS = "0000001;01.11.2026;1200;400\n0000002;01.11.2026;90;30\n"


def cells(text):
    return [line.split(";") for line in text.splitlines()]


def named(*names):
    return lambda book: [setattr(sheet, "title", name) for sheet, name in zip(book, names, strict=True)]


def refusal_of(folder, kind, content, **stated):
    with pytest.raises(Refusal) as raised:
        understood(folder, kind, content, **stated)
    assert raised.value.text.render("hy")
    return str(raised.value)


PAYMENTS = {
    "russian": HEAD + ONE + TWO,
    "armenian": "Փաստաթղթի №;Բաժանորդային համար;Վճարման ամսաթիվ;Վճարված գումար (ՀՀ դրամ)\n" + ONE + TWO,
    "abbreviated": "№ док.;Л/с;Дата оплаты;Сумма, драм\n" + ONE + TWO,
    "database fields": "N_DOC;LS;DATA;SUMMA\n" + ONE + TWO,
    "rivals": "№;Номер карты;Дата;Комиссия;Сумма к перечислению;ID транзакции;"
    "№ лицевого счёта;Дата платежа;Сумма платежа\n"
    f"1;4083****1;05.11.2026;50;4950;{ONE}2;4083****2;05.11.2026;1;119;{TWO}",
    "two rows": f"Реестр платежей\nДокумент;Плательщик;Платеж;\nномер;лицевой счет;дата;сумма\n{ONE}{TWO}",
    "titles with figures": f"Дата:;05.11.2026;Сумма:;5120,50\nСчет;1570012345678900\n\n{HEAD}{ONE}{TWO}",
    "column numbers on each page": f"Реестр;ноябрь\n{HEAD}1;2;3;4\n{ONE}Страница 1 из 2\n"
    f"Реестр;ноябрь\n{HEAD}1;2;3;4\n{TWO}",
    "daily totals": f"{HEAD}{ONE}Итого за 02.11.2026;;;5000\n{TWO};;03.11.2026;120,5\n;;;5120,5\n",
    "dated and counted totals": f"{HEAD}{ONE};Ընդամենը;02.11.2026;5000\n{TWO}"
    f"Всего;2;;5120,5\nВсего платежей:;;;2\n",
    "a statement's figures": f"{HEAD}Входящий остаток;;01.11.2026;100\n{ONE}{TWO}"
    "Итого комиссия;;;51\nИсходящий остаток;;;5220,5\n",
    "signatures": f"{HEAD}Филиал Кентрон\n{ONE}{TWO}\n"
    "Главный бухгалтер;________;Иванова А.;\nԿ.Տ.\nИсполнитель;05.11.2026\n",
    "1C's amounts": HEAD + ONE.replace("5 000,00", "5000=") + TWO.replace(",50", "-50"),
    "a second sheet": workbook(cells(HEAD + ONE), cells(TWO)),
    "a second sheet with its header": formats.xls(cells(HEAD + ONE), cells(HEAD + TWO), [["Справка", 5]]),
    "sheets in ods": formats.ods([["Реестр"]], cells(HEAD + ONE), cells(TWO + "Итого;;;5120,5")),
}


@pytest.mark.parametrize("name", PAYMENTS)
def test_a_bank_s_register_gives_its_payments(tmp_path, name):
    report = understood(tmp_path, "payments", PAYMENTS[name])
    assert (faults(report), report.sample) == ([], PAID)


SHEETS = {
    "merged": f"Քարտ;Ամսաթիվ;Ցուցմունք;\n;;ցերեկ;գիշեր\n1;2;3;4\n{READINGS}",
    "beside last month's": "Лицевой счет;Дата;Предыдущие показания;;Текущие показания;;Расход;\n"
    ";;день;ночь;день;ночь;день;ночь\n"
    "0000001;01.11.2026;1100;350;1200;400;100;50\n0000002;01.11.2026;80;20;90;30;10;10\n",
    "by zone first": "Л/с;Дата;День;;Ночь;\n;;пред.;текущие;пред.;текущие\n"
    "0000001;01.11.2026;1100;1200;350;400\n0000002;01.11.2026;80;90;20;30\n",
    "three rows": f"Л/с;Дата;Показания счетчика;\n;;текущие;\n;;Т1;Т2\n{READINGS}",
    "long headings": f"Лицевой счёт;Дата снятия;Текущие показания (день), кВт·ч;Ночные показания\n{READINGS}",
    "a total with no label": f"card;date;day;night\n{READINGS};;1290;430\n",
}


@pytest.mark.parametrize("name", SHEETS)
def test_a_reading_sheet_gives_this_month_s_readings(tmp_path, name):
    report = understood(tmp_path, "readings", SHEETS[name])
    assert (faults(report), report.sample) == ([], READ)


@pytest.mark.parametrize(
    ("kind", "content"),
    [
        ("readings", f"card;date;day;night\n{READINGS};;1291;430\n"),
        ("readings", f"card;date;day;night\n{READINGS}0000003,01.11.2026,5,1\n"),
        ("accounts", "name;card;phone\nԱրամ;1;\nԱնի;2;\nДиректор школы;3;12\n"),
        ("accounts", "card;name\n1;Արամ\n2;Անի\n;Total Energy LLC\n"),
        ("payments", f"№;{HEAD}1;{ONE}2;{TWO}3"),
        ("payments", f"{HEAD}{ONE}{TWO}A73;0000001;итого;7\n"),
    ],
)
def test_a_bad_record_is_never_taken_for_a_total_or_a_signature(tmp_path, kind, content):
    assert {row for row, *_ in faults(understood(tmp_path, kind, content))} == {4}


def test_what_a_file_cannot_show_is_asked_for_and_then_taken(tmp_path):
    paid, refused = cells(HEAD + ONE), cells(HEAD + TWO)
    places = {"reference": "#1", "card": "#2", "date": "#3", "amount": "#4"}
    for content, flag, stated, meant in [
        (HEAD.replace("Лицевой счет", "Кто") + ONE, "--column card=", {"columns": {"card": "кто"}}, PAID[:1]),
        (ONE + TWO, '--column "card=#1"', {"columns": places}, PAID),
        (f"Дата платежа;{HEAD}01.01.2026;{ONE}", '"date=#4"', {"columns": {"date": "#4"}}, PAID[:1]),
        (
            "ref;card;sum\nA71;0000001;5000\n",
            "date=YYYY-MM-DD",
            {"columns": {"date": "2026-11-02"}},
            PAID[:1],
        ),
        (f"sorce;revers;{HEAD};;{ONE}", '--ignore-column "revers"', {"ignored": ["revers"]}, PAID[:1]),
        (
            workbook(paid, refused, adjust=named("Paid", "Refused")),
            "--sheet",
            {"sheets": ["refused"]},
            PAID[1:],
        ),
        (
            workbook(paid, refused, adjust=named("Alpha", "Beta")),
            "--sheet",
            {"sheets": ["Alpha", "Beta"]},
            PAID,
        ),
        (workbook(paid, paid), "may be a copy", {"sheets": ["1"]}, PAID[:1]),
    ]:
        assert flag in refusal_of(tmp_path, "payments", content)
        assert understood(tmp_path, "payments", content, **stated).sample == meant
    assert "no heading “Кто”" in refusal_of(tmp_path, "payments", HEAD + ONE, columns={"card": "Кто"})
    assert "no column debt" in refusal_of(tmp_path, "payments", HEAD + ONE, columns={"debt": "Кто"})
    assert "no visible sheet “x”" in refusal_of(tmp_path, "payments", workbook(paid), sheets=["x"])


def test_a_date_holds_for_the_rows_that_it_is_merged_over_and_no_others(tmp_path):
    rows = cells(f"{HEAD}{ONE}A72;2;;7\nA73;3;;9")
    page = (
        formats.html(rows)
        .replace(b"<td><font>02.", b"<td rowspan=2><font>02.")
        .replace(b"<td><font></font>", b"", 1)
    )
    for content in (workbook(rows, adjust=lambda book: book.active.merge_cells("C2:C3")), page):
        report = understood(tmp_path, "payments", content)
        assert (report.sample[1], faults(report)) == (["A72", "2", "2026-11-02", "7"], [(4, "date", "empty")])


def test_a_bad_row_is_named_with_its_sheet(tmp_path):
    report = understood(tmp_path, "payments", workbook(cells(HEAD + ONE), cells(f"{TWO}A73;1;soon;5")))
    assert report.problems[0].text.render("en").startswith("Sheet “Sheet1”. Row 2, column date:")


def test_firsts_of_months_are_not_taken_for_days_of_january(tmp_path):
    year = "card,date,day\n" + "".join(f"1,{month}/1/2025,{month}00\n" for month in range(1, 13))
    for content in (year, year.replace("/1/", "/5/"), "card,date,day\n1,8/1/2025,5\n1,9/1/2025,9\n"):
        assert "--date-order mdy" in refusal_of(tmp_path, "readings", content)
    assert understood(tmp_path, "readings", year, date_order="mdy").sample[1][1] == "2025-02-01"
    assert understood(tmp_path, "readings", year, date_order="dmy").sample[1][1] == "2025-01-02"
    assert understood(tmp_path, "readings", year.replace("/", ".")).sample[1][1] == "2025-01-02"
    a_round = "card,date,day\n" + "".join(f"{day},{day}/10/2026,5\n" for day in range(1, 8))
    assert understood(tmp_path, "readings", a_round).sample[0][1] == "2026-10-01"


def test_a_likely_heading_never_breaks_a_plain_file(tmp_path):
    report = understood(tmp_path, "accounts", "card;name;Тел.;Лицевой счет\n1;A;091000001;7\n2;B;нет;8\n")
    assert (faults(report), report.sample) == ([], [["1", "A"], ["2", "B"]])
    assert "left out: Тел., Лицевой счет" in said(report)


@pytest.fixture
async def cards(office, books):
    books.on("2026-11-10")
    await office.load(
        "accounts", "card,name,meter,zones\n0000001,A,M-1,2\n0000002,B,0077,2\n0000003,C,M-3,1\n"
    )
    return [await office.account(f"000000{number}") for number in (1, 2)]


async def paid_by(books, cards):
    return [-(await books.debt(card)).balance for card in cards]


async def test_payments_with_no_references_count_once_each_however_the_file_comes_again(office, books, cards):
    head, rows = (
        "№;Л/с;Дата;Сумма\n",
        ["1;0000001;02.11.2026;500\n", "2;0000001;02.11.2026;500\n", "3;2;02.11.2026;7\n"],
    )
    assert (await office.load("payments", head + "".join(rows))).added == 3
    longer = head + "".join(reversed(rows)).replace("0000001", "1") + "4;1;02.11.2026;500\n;;;1507\n"
    assert (await office.load("payments", longer)).added == 1
    for time in ("09:15", "18:40"):
        assert (await office.load("payments", f"{head}1;2;03.11.2026 {time};10\n")).added == 1
    assert await paid_by(books, cards) == [1500, 27]
    assert await office.refused("payments", f"{head}{rows[0]};;;900\n") == [(3, "amount", "wrong_total")]


async def test_a_statement_s_cards_are_found_in_the_purposes(office, books, cards):
    head = "Дата;Счет;Дебет;Кредит;Назначение платежа\n"
    rows = {
        "Оплата за эл.энергию за 10.2026, л/с №0000001, тел. 091000002": 1,
        "Էլ. էներգիայի վճար, քարտ՝ 0000001": 10,
        "0000002 Петросян, всего за октябрь 2026": 100,
        "по договору 0000001 лицевой счет 2": 1000,
    }
    body = "".join(f"02.11.2026;1570012345678900;;{amount};{purpose}\n" for purpose, amount in rows.items())
    report = await office.load("payments", f"{head}{body}03.11.2026;1570012345678900;50;;Комиссия банка\n")
    assert (report.rows, report.sample[0][1], await paid_by(books, cards)) == (4, "0000001", [11, 1100])
    assert "1 row of money that went out" in said(report)
    assert (await office.load("payments", head + body, columns={"card": "Назначение платежа"})).added == 0
    bad = ";;5;л/с 0000001, 0000002", ";;5;за свет", ";5;;возврат л/с 0000001", ";;5;л/с 0000009"
    assert await office.refused("payments", head + "".join(f"04.11.2026;{each}\n" for each in bad)) == [
        (2, "purpose", "several_cards"),
        (3, "card", "empty"),
        (4, "amount", "debit"),
        (5, "card", "no_such_card"),
    ]


async def test_readings_come_by_meter_and_by_zone(office, cards):
    head = "Номер счетчика;Дата;Тариф;Показания\n"
    rows = (
        "m-1;01.10.2026;День;100\n;;Ночь;40\n77;01.10.2026;Т2;3\nM-3;01.10.2026;Общий;9\n77;01.10.2026;Т1;8\n"
    )
    report = await office.load("readings", head + rows)
    assert [row[:4] for row in report.sample] == [
        ["0000001", "2026-10-01", "100", "40"],
        ["0000003", "2026-10-01", "9", ""],
        ["0000002", "2026-10-01", "8", "3"],
    ]
    numbered = "Քարտ;Ամսաթիվ;Գոտի;Ցուցմունք\n1;01.11.2026;1;200\n1;01.11.2026;2;60\n"
    assert (await office.load("readings", numbered)).sample == [["1", "2026-11-01", "200", "60"]]
    bad = "M-9;02.11.2026;День;1\nM-1;02.11.2026;Ночь;70\n77;02.11.2026;День;9\n77;02.11.2026;День;10\n"
    assert await office.refused("readings", head + bad) == [
        (2, "meter", "unknown"),
        (3, "zone", "night_alone"),
        (5, "zone", "contradicts"),
    ]


async def test_a_name_an_address_and_phones_come_in_parts(office):
    await office.load(
        "accounts",
        """
        Քարտ;Ազգանուն;Անուն;Հայրանուն;Քաղաք;Փողոց;Տուն;Բն.;Հեռախոս
        1;Պետրոսյան;Արամ;Գևորգի;Երևան;Օրինակի;5;5;010 123456, 091 000001
        2;«Արև» ՍՊԸ;;;;;;;091000002 093000003
        Տնօրեն;;Ա. Սարգսյան
        """,
    )
    await office.load(
        "accounts", workbook(cells("Л/с;Ф.И.О.;;;Адрес\n5;Ким;Анна;Ивановна;Ереван\nСдала;Ким"))
    )
    assert ((await office.account("5")).name, len(await office.rows(select(accounts.c.id)))) == (
        "Ким Анна Ивановна",
        3,
    )
    found = [await office.account(card) for card in "12"]
    assert [(each.name, each.address, each.phone) for each in found] == [
        ("Պետրոսյան Արամ Գևորգի", "Երևան, Օրինակի, 5, 5", "+37491000001"),
        ("«Արև» ՍՊԸ", "", "+37491000002"),
    ]
    assert await office.refused("accounts", "card;name;phone\n3;A;091000004, 12\n") == [
        (2, "phone", "not_a_phone")
    ]


async def test_a_debt_or_a_tariff_stops_a_first_file_and_only_warns_in_a_nightly_one(office, books):
    content = "card;name;Պարտք;tariff\n1;A;5000;lv\n"
    with pytest.raises(Refusal, match=r'--column "opening_balance=Պարտք".*--column "group=tariff"'):
        await office.send("accounts", content)
    assert (await office.load("accounts", "card;name;debt\n2;B;0,00\n")).cautions == []
    await office.load("accounts", content, columns={"opening_balance": "Պարտք"}, ignore_columns=["tariff"])
    card = await office.account("1")
    assert (card.opening_balance, card.tariff_group) == (5000, "residential")

    books.on("2026-11-10")
    await office.load("readings", f"card,date,day,night\n1,{date(2026, 9, 1)},0,0\n1,2026-10-01,9,9\n")
    await books.run("2026-09")
    nightly = await office.load("accounts", "card;name;Պարտք\n1;A;7000\n3;C;40\n")
    assert "Warning" in said(nightly)
    assert "“Պարտք” was left out too: 3." in said(nightly)
    assert (await office.account("1")).opening_balance == 5000
    two_sided, debt = "Л/с;ФИО;Долг;Переплата\n4;D;;30\n", {"opening_balance": "Долг"}
    with pytest.raises(Refusal, match="overpaid=Переплата"):
        await office.send("accounts", two_sided, columns=debt)
    await office.load("accounts", two_sided, columns=debt | {"overpaid": "Переплата"})
    assert (await office.account("4")).opening_balance == -30
    typed = "Л/с;Дата;Сумма;Тип операции\n1;02.11.2026;500;Оплата\n1;02.11.2026;70;Возврат\n"
    assert await office.refused("payments", typed) == [(3, "amount", "debit")]
    with pytest.raises(Refusal, match="Пеня"):
        await office.send("payments", "Л/с;Дата;Сумма;Пеня\n1;02.11.2026;500;20\n")
