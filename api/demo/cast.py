"""The demo's customers. Every name, number and quantity here is made up."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from core.rules.months import Month

# Percent of an ordinary month, January first.
HEATED = (150, 140, 115, 90, 75, 80, 95, 100, 80, 85, 110, 140)
EVEN = (104, 98, 101, 97, 99, 103, 106, 105, 98, 96, 99, 102)
SUMMER = (15, 15, 25, 60, 110, 170, 220, 220, 160, 80, 25, 15)
_SUN = (50, 65, 90, 110, 130, 145, 150, 140, 115, 90, 60, 45)
_EXPORT_A_KW = 85  # kWh in an ordinary month
_NIGHT_SHARE = 30  # percent
_METERS_FITTED = Month(2020, 1)


@dataclass(frozen=True, slots=True)
class Customer:
    card: str
    name: str
    address: str
    phone: str
    kwh: int  # in an ordinary month
    seasons: Sequence[int] = HEATED
    group: str = "residential"
    zones: int = 2
    reversible: bool = False
    plant_kw: int | None = None
    founder: str | None = None
    pays_on: int = 9
    stands_at: int | None = None  # for a meter whose readings a story gives

    @property
    def area(self) -> str:
        return self.address.partition(",")[0]

    def meter_shows(self, day: date) -> dict[str, Decimal]:
        if self.stands_at:
            return {"day": Decimal(self.stands_at)}
        used = _since_fitted(self.kwh, self.seasons, day)
        night = used * _NIGHT_SHARE // 100 if self.zones == 2 else 0
        shown = {"day": used - night} | ({"night": night} if self.zones == 2 else {})
        if self.plant_kw:
            shown |= {"export_day": _since_fitted(self.plant_kw * _EXPORT_A_KW, _SUN, day), "export_night": 0}
        return {register: Decimal(value) for register, value in shown.items()}


@dataclass(frozen=True, slots=True)
class Person:
    """Someone whose phone the page can show."""

    key: str
    phone: str

    @property
    def telegram_id(self) -> str:
        return self.phone.removeprefix("+")

    @property
    def has_meter(self) -> bool:
        return any(customer is not LEAVER for customer in self.customers)

    @property
    def customers(self) -> list[Customer]:
        return [each for each in (*CUSTOMERS, LEAVER, NEWCOMER) if each.phone == self.phone]


def _since_fitted(kwh: int, seasons: Sequence[int], day: date) -> int:
    def used_in(month: Month) -> int:
        # No two years are alike, so that there is something to compare.
        return kwh * seasons[month.number - 1] * (94 + (month.year * 5 + month.number * 3) % 13) // 10_000

    month = Month.of(day)
    return sum(map(used_in, _METERS_FITTED.until(month))) + used_in(month) * (day.day - 1) // month.days


def _phone(number: int) -> str:
    return f"+374990000{number:02}"


FLAT = Customer("0100001", "Անահիտ Օրինակյան", "Երևան, Օրինակի փողոց 12, բն. 7", _phone(1), 205, pays_on=15)
COTTAGE = Customer("0100002", FLAT.name, "Դիլիջան, Օրինակի փողոց 3", FLAT.phone, 70, SUMMER, zones=1)
OVERBILLED = Customer(
    "0100003", "Գագիկ Նմուշյան", "Գյումրի, Նմուշի փողոց 40", _phone(2), 290, EVEN, pays_on=14
)
BAKERY = Customer(
    "0100004", "«Օրինակ հաց» ՍՊԸ", "Վանաձոր, Օրինակի փողոց 5", _phone(3), 2400, EVEN, "lv", pays_on=28
)
PRODUCER = Customer(
    "0100005", "Տիգրան Արևյան", "Աշտարակ, Նմուշի փողոց 18", _phone(4), 260, reversible=True, plant_kw=5
)
FOUNDER = Customer(
    "0100006",
    "Նարինե Լուսյան",
    "Աբովյան, Օրինակի փողոց 21",
    _phone(5),
    240,
    reversible=True,
    plant_kw=6,
    founder="0100006",
)
MEMBER = Customer(
    "0100007", "Սամվել Լուսյան", "Երևան, Նմուշի փողոց 2, բն. 30", _phone(6), 220, founder="0100006"
)
WOULD_BE_PRODUCER = Customer(
    "0100008", "Լիլիթ Փորձյան", "Էջմիածին, Օրինակի փողոց 9", _phone(7), 310, reversible=True
)
# One flat before and after a move. Its readings are in `api.demo.moves`.
LEAVER = Customer(
    "0100009", "Արմեն Գնացյան", "Երևան, Նմուշի փողոց 8, բն. 15", _phone(8), 150, zones=1, stands_at=1080
)
NEWCOMER = Customer("0100030", "Մանե Նորեկյան", LEAVER.address, _phone(9), 150, zones=1, stands_at=1190)
# Known only to the console: their cases and readings fill its queues.
NEIGHBOURS = tuple(
    Customer(
        f"01000{10 + place}",
        f"{name} {('Օրինակյան', 'Նմուշյան', 'Փորձյան')[place % 3]}",
        f"{('Երևան', 'Գորիս', 'Սևան', 'Իջևան')[place % 4]}, Օրինակի փողոց {place + 50}",
        _phone(10 + place),
        130 + 23 * place,
        group="vulnerable" if place == 1 else "residential",
        reversible=place >= 13,
    )
    for place, name in enumerate(
        (
            *("Արամ", "Մարիամ", "Հայկ", "Սոնա", "Դավիթ", "Հասմիկ", "Լևոն", "Գոհար"),
            *("Վահե", "Նունե", "Աշոտ", "Ռուզան", "Կարեն", "Արփի", "Սուրեն", "Տաթև"),
        )
    )
)
# They never pay by themselves.
CUT_OFF, WARNED, PAID_UP, _NOT_WARNED = _DEBTORS = tuple(
    Customer(
        f"01000{60 + place}", name, f"Արմավիր, Նմուշի փողոց {place + 1}", _phone(60 + place), kwh, pays_on=0
    )
    for place, (name, kwh) in enumerate(
        (("Ռուբեն Նմուշյան", 60), ("Անի Փորձյան", 45), ("Մհեր Օրինակյան", 70), ("Լուսինե Նմուշյան", 50))
    )
)
CUSTOMERS = (
    FLAT,
    COTTAGE,
    OVERBILLED,
    BAKERY,
    PRODUCER,
    FOUNDER,
    MEMBER,
    WOULD_BE_PRODUCER,
    *NEIGHBOURS,
    *_DEBTORS,
)

PEOPLE = {
    person.key: person
    for person in (
        Person("household", FLAT.phone),
        Person("overbilled", OVERBILLED.phone),
        Person("business", BAKERY.phone),
        Person("producer", PRODUCER.phone),
        Person("founder", FOUNDER.phone),
        Person("member", MEMBER.phone),
        Person("applicant", WOULD_BE_PRODUCER.phone),
        Person("debtor", CUT_OFF.phone),
        Person("leaver", LEAVER.phone),
        Person("newcomer", NEWCOMER.phone),
        Person("stranger", _phone(99)),
    )
}
