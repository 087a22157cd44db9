"""Made-up customers, numbered from 1. A number always gives the same one, and is the card's id."""

import random
from datetime import date, datetime
from functools import cache
from typing import NamedTuple

from core.rules.months import Month

# Bills are issued through the month before DUE. The readings of CLOSING_DAY have yet to arrive.
DUE = Month(2026, 4)
CLOSING_DAY = date(2026, 5, 1)
NOW = datetime.fromisoformat("2026-05-05T10:00+04:00")
# Cards whose numbers differ by this have the same terms, readings, bills and payments.
MODELS = 250
# The models that closed, and how many months before DUE. The next card took the meter over.
LEAVERS = {30: 10, 130: 5, 180: 1}
# The members of a solar group, each with its founder.
FOUNDERS = {101: 100, 102: 100}

_GIVEN = """Արամ Անի Դավիթ Մարիամ Հայկ Լիլիթ Տիգրան Անահիտ Նարեկ Գայանե Արմեն Նարինե Գոռ Հասմիկ Աշոտ Սոնա
Վահան Լուսինե Սամվել Կարինե Արթուր Սյուզաննա Գևորգ Արմինե Հովհաննես Ռուզաննա Կարեն Մանե Սարգիս Աստղիկ Լևոն
Շուշան Վարդան Տաթևիկ Ռուբեն Զարուհի Սուրեն Նունե Գագիկ Արփինե Մհեր Սիրանուշ Հրանտ Մերի Անդրանիկ Քրիստինե
Խաչիկ Նաիրա Ժիրայր Թամարա Էդգար Եվա Մխիթար Ալվարդ Ռաֆայել Ծովինար Վիգեն Հեղինե Պարգև Օֆելյա""".split()  # noqa: SIM905
# The common ones first.
_STEMS = """Գրիգոր Հարություն Սարգս Հովհաննիս Խաչատր Հակոբ Պետրոս Վարդան Գևորգ Կարապետ Մկրտչ Ղազար Մանուկ
Ավետիս Պողոս Սահակ Դավթ Մարգար Սիմոն Մարտիրոս Գալստ Բաղդասար Առաքել Ստեփան Մելքոն Գասպար Աբրահամ Միքայել
Ասատր Եղիազար Մինաս Նազար Թորոս Զաքար Բարսեղ Ավագ Մուրադ Սողոմոն Գաբրիել Մովսիս Ներսիս Թադևոս Դանիել Սաֆար
Ոսկան Շահին Ծատուր Ջանիկ Փանոս Քոչար Չոբան Ֆարման Օհան Ժամկոչ Լալա Ռուշան Տոնո Բաբա Ալեքսան Եփրեմ""".split()  # noqa: SIM905
_PREFIXES = ["Տեր-", "Մելիք-", "Աղա", "Բեկ", "Միր", "Ջան", "Խան", "Գյուլ"]
_TOWNS = ["Երևան"] * 8 + """Գյումրի Վանաձոր Աբովյան Հրազդան Կապան Արմավիր Գավառ Արտաշատ Իջևան Գորիս Սևան
Աշտարակ Դիլիջան Սիսիան Սպիտակ Մասիս""".split()  # noqa: SIM905  # fmt: skip
_OPERATORS = ["91", "93", "94", "77", "55", "98", "99", "96"]


class Customer(NamedTuple):
    card: str
    name: str
    address: str
    phone: str
    language: str


class Model(NamedTuple):
    """`monthly` is the usual kWh of each register that the meter has, by name."""

    tariff_group: str
    zones: int
    producer: bool
    monthly: dict[str, int]


def card_of(number):
    return str(1_000_000 + number)


def is_open(number):
    return number % MODELS not in LEAVERS


def open_numbers(cards):
    """The cards that take a reading and get a bill. The first and the last card are among them."""
    return [number for number in range(1, cards + 1) if is_open(number)]


def phone_of(number):
    return f"+374{_OPERATORS[number % len(_OPERATORS)]}{number // len(_OPERATORS):06}"


def customer(number):
    draw = random.Random(number).random

    def often_early(words):
        return words[int(len(words) * draw() ** 2)]

    family = often_early(_STEMS) + "յան"
    if draw() < 0.1:
        prefix = often_early(_PREFIXES)
        family = prefix + (family if prefix.endswith("-") else family.lower())
    street = f"{often_early(_STEMS[::-1])}յան փ. {1 + int(draw() * 120)}"
    flat = f", բն. {1 + int(draw() * 80)}" if draw() < 0.6 else ""
    address = f"{_TOWNS[int(draw() * len(_TOWNS))]}, {street}{flat}"
    if not is_open(number - 1):
        address = customer(number - 1).address
    language = "en" if draw() < 0.05 else "hy"
    return Customer(card_of(number), f"{often_early(_GIVEN)} {family}", address, phone_of(number), language)


def model_of(number):
    """In each 50: a solar producer, two businesses, two vulnerable households, ten one-zone meters."""
    return _model(_first_on_meter(number))


def _first_on_meter(number):
    model = (number - 1) % MODELS + 1
    return model if is_open(model - 1) else model - 1


@cache
def _model(number):
    draw, place = random.Random(f"model {number}"), number % 50
    group = "lv" if place in (7, 32) else "vulnerable" if place in (13, 38) else "residential"
    monthly = {"day": draw.randint(400, 3000) if group == "lv" else draw.randint(40, 380)}
    if place % 5 != 4:
        monthly["night"] = monthly["day"] // draw.randint(2, 5)
    if place == 0:
        monthly |= {"export_day": monthly["day"] * draw.randint(6, 18) // 10, "export_night": 0}
    return Model(group, 2 if "night" in monthly else 1, place == 0, monthly)


def registers_of(number, day=CLOSING_DAY):
    """What the meter shows on the 1st of a month, in whole kWh, by register."""
    return _registers(_first_on_meter(number), Month.of(day))


@cache
def _registers(number, month):
    monthly = _model(number).monthly
    if month <= DUE - 40:
        return dict.fromkeys(monthly, 1000)
    share = random.Random(f"use {number} {month}").uniform(0.7, 1.3)
    return {name: was + round(monthly[name] * share) for name, was in _registers(number, month - 1).items()}
