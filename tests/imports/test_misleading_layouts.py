"""Files whose figures read well, but mean something else: other units, other tables, other sums."""

import pytest

from core.refusals import Refusal
from tests.imports.office import faults, understood
from tests.imports.test_layouts import HEAD, ONE, PAID, TWO, refusal_of

on_sqlite = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


@pytest.mark.parametrize("unit", ["коп.", "тыс. драм", "հազ. դրամ", "լումա", "thousand AMD"])
def test_another_scale_is_refused_even_if_the_column_is_named(tmp_path, unit):
    under, beside = f"{HEAD};;;{unit}\n{ONE}", HEAD.replace("\n", f" ({unit})\n") + ONE
    assert "converts no units" in refusal_of(tmp_path, "payments", under)
    assert "converts no units" in refusal_of(tmp_path, "payments", beside, columns={"amount": "#4"})


def test_megawatt_hours_are_refused(tmp_path):
    assert "converts no units" in refusal_of(tmp_path, "readings", "card;date;day\n;;МВт·ч\n1;01.11.2026;5\n")


@pytest.mark.parametrize(
    "top",
    [
        f"Валюта счета:;USD\n{HEAD}",
        f"Արժույթ՝ 978 EUR\n{HEAD}",
        f"Реестр (тыс. драм)\n{HEAD}",
        f"{HEAD};;;руб.\n",
    ],
)
def test_another_currency_is_refused_until_the_column_is_named(tmp_path, top):
    assert "--column amount=" in refusal_of(tmp_path, "payments", top + ONE + TWO)
    assert understood(tmp_path, "payments", top + ONE + TWO, columns={"amount": "#4"}).sample == PAID


@pytest.mark.parametrize(
    "content",
    [
        f"Валюта:;AMD\nКурс USD 385\nПять тысяч драм прописью\nЛимит 50 тыс. драм\n{HEAD};;;драм\n{ONE}{TWO}",
        f"Реестр без отмененных платежей\nОтмененных платежей: 0\n{HEAD}{ONE}{TWO}",
        f"{HEAD}{ONE}Отмененные платежи\n{HEAD}Принятые платежи\n{HEAD}{TWO}Возвраты\n",
        f"{HEAD}{ONE}{TWO}=2;5120,50;0,00;\n",
        "№ док.;Лиц. счет;Дата опл.;Сумма опл.\n" + ONE + TWO,
        "Կտրոն;Բաժ. համար;Վճ. ամսաթիվ;Վճ. գումար\n" + ONE + TWO,
        "Чек;Л/с;Дата;Принято;К перечислению\n" + ONE + TWO,
    ],
)
def test_words_that_only_look_alarming_stop_nothing(tmp_path, content):
    report = understood(tmp_path, "payments", content)
    assert (faults(report), report.sample) == ([], PAID)


@pytest.mark.parametrize(
    ("content", "row", "cause"),
    [
        (f"{HEAD}{ONE}Отмененные платежи\n{HEAD}{TWO}", 3, "not_paid"),
        (f"{HEAD}{ONE}Մերժված վճարումներ\n{TWO}", 3, "not_paid"),
        (f"Реестр возвратов за 02.11.2026\n{HEAD}{ONE}", 1, "not_paid"),
        (
            f"{HEAD}{ONE}Сумма платежа;Лицевой счет;Дата платежа;Номер документа\n70;2;03.11.2026;72\n",
            3,
            "other_header",
        ),
    ],
)
def test_a_table_of_something_else_is_refused(tmp_path, content, row, cause):
    assert faults(understood(tmp_path, "payments", content)) == [(row, None, cause)]


@pytest.mark.parametrize(
    "headings", ["Сумма;НДС;Всего с НДС", "Итого;Долг;Начислено за месяц", "Գումար;ԱԱՀ;Գումար ԱԱՀ-ով"]
)
def test_a_bill_s_total_is_the_month_s_charge_with_vat(tmp_path, headings):
    report = understood(tmp_path, "bills", f"Л/с;Расчетный период;{headings}\n1;06.2026;7500;1500;9000\n")
    assert report.sample == [["1", "2026-06", "9000"]]


@on_sqlite
async def test_sums_in_doubt_are_refused_with_the_way_to_settle_them(office):
    await office.load("accounts", "card;name\n1;A\n")
    for kind, content, heading in (
        ("bills", "Л/с;Месяц;Сумма;НДС\n1;03.2026;7500;1500\n", "НДС"),
        ("bills", "Л/с;Месяц;Долг;Итого\n1;03.2026;100;7500\n", "Долг"),
        ("accounts", "card;name;opening_balance;Пеня\n2;B;500;40\n", "Пеня"),
        ("accounts", "card;name;Ենթակա է վճարման\n3;C;500\n", "Ենթակա է վճարման"),
        ("accounts", "card;name;Սոցիալապես անապահով\n4;D;այո\n", "Սոցիալապես անապահով"),
    ):
        with pytest.raises(Refusal, match=f'--ignore-column "{heading}"') as raised:
            await office.send(kind, content)
        assert raised.value.text.render("hy")
        await office.load(kind, content, ignore_columns=[heading])
    returned = "Л/с;Дата;Сумма;Примечание\n1;01.05.2026;900;Возврат\n"
    assert await office.refused("payments", returned) == [(2, "purpose", "noted_as_cancelled")]


@on_sqlite
async def test_a_trial_balance_and_an_address_in_parts_lose_nothing(office):
    content = "Л/с;Фамилия;И.О.;Улица;Дом;Корпус;Кв.;Сальдо;\n"
    content += ";;;;;;;Дебет;Кредит\n1;Иванов;И.И.;Абовяна;4;Б;7;;800\n"
    with pytest.raises(Refusal, match='--column "overpaid=Сальдо Кредит"'):
        await office.send("accounts", content)
    await office.load("accounts", content, columns={"overpaid": "Сальдо Кредит"})
    card = await office.account("1")
    assert (card.name, card.address, card.opening_balance) == ("Иванов И.И.", "Абовяна, 4, Б, 7", -800)


@on_sqlite
async def test_a_row_for_the_sum_of_the_zones_is_passed_over(office):
    await office.load("accounts", "card;name;meter\n1;A;M1\n")
    rows = "".join(f"M1;01.05.2026;{zone}\n" for zone in ("T1;100", "T2;40", "Сумма;140"))
    await office.load("readings", "Счетчик;Дата;Зона;Показание\n" + rows)
    assert await office.readings() == ["M1 2026-05-01 100"]
