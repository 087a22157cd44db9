"""Lists of customers: a name or an address in several columns, and debts and tariffs under any heading."""

from collections.abc import Collection
from functools import partial

from sqlalchemy import select

from core.imports.cells.words import read_text, word_key
from core.imports.columns import Column, Number, Words
from core.imports.layouts.layout import (
    CARD_HEADINGS,
    LIKELY_METER_HEADINGS,
    PENALTY_WORDS,
    Doubt,
    Layout,
    Matching,
    Record,
    Step,
)
from core.imports.report import Report
from core.rules.units import from_luma
from core.services.accounts.contact import LONGEST
from core.services.billing.ledger.not_exported import not_exported
from core.services.validation import MAX_AMOUNT
from core.storage.tables.accounts import accounts
from core.storage.transaction import Transaction
from locales import Text

_OF_A_NAME = ("last_name", "first_name", "name", "middle_name")
_OF_AN_ADDRESS = ("town", "street", "address", "house", "block", "flat")
_PIECES = ("last_name", "first_name", "middle_name", "town", "street", "house", "block", "flat")
_CARDS_NAMED = 10
_TEXT = Words(partial(read_text, limit=LONGEST))


def _adjust(matching: Matching) -> None:
    positions = matching.positions
    if "name" in positions and positions.keys().isdisjoint(("last_name", "first_name", "middle_name")):
        # One heading may be merged over the name's three columns.
        for position, part in enumerate(("first_name", "middle_name"), positions["name"] + 1):
            cells = matching.cells(position)
            if any(matching.headings[position : position + 1]) or position in positions.values():
                break
            if cells and all(each.replace("-", "").isalpha() for each in cells):
                positions[part] = position
    if "street" not in positions and not {"address", "house"} <= positions.keys():
        for name in ("house", "block", "flat") if "address" not in positions else ():
            matching.drop(name)
        if "address" not in positions or matching.plain:
            matching.drop("town")


def _steps(names: Collection[str], _plain: bool) -> list[Step]:
    steps = [Step(_less_overpaid, ["opening_balance"])] if "overpaid" in names else []
    if "not_exported" in names:
        steps.append(Step(_LeftBehind().warn))
    for whole, parts, between in (("name", _OF_A_NAME, " "), ("address", _OF_AN_ADDRESS, ", ")):
        if (present := [each for each in names if each in parts]) not in ([], [whole]):
            # A name keeps the file's order, and an address goes from the town to the flat.
            ordered = present if whole == "name" else [each for each in parts if each in present]
            steps.append(Step(partial(_join, whole, ordered, between), [whole]))
    return steps


class _LeftBehind:
    """Warns of an export's cards whose refunds or credits this database lacks, so their debts will differ."""

    def __init__(self) -> None:
        self._count, self._named = 0, list[Text]()
        self._place: int | None = None  # of the warning, which grows with each batch

    async def warn(self, tx: Transaction, records: list[Record], report: Report) -> list[Record]:
        if not (
            stated := {
                each["card"]: from_luma(each["not_exported"]) for each in records if each["not_exported"]
            }
        ):
            return records
        known = select(accounts.c.card, accounts.c.id).where(accounts.c.card.in_(stated))
        ids = dict((await tx.execute(known)).all())
        here = await not_exported(tx, list(ids.values()))
        for card, amount in stated.items():
            if lacking := amount - here.get(ids.get(card, 0), 0):
                self._count += 1
                if self._count <= _CARDS_NAMED:
                    side = "layouts.left_behind.less" if lacking > 0 else "layouts.left_behind.more"
                    self._named.append(Text(side, card=card, amount=abs(lacking)))
        if self._count:
            self._place = len(report.cautions) if self._place is None else self._place
            warning = Text("layouts.left_behind.warning", count=self._count, cards=list(self._named))
            report.cautions[self._place : self._place + 1] = [warning]
        return records


async def _less_overpaid(_tx: Transaction, records: list[Record], _report: Report) -> list[Record]:
    for each in records:
        if each["overpaid"] is not None:
            each["opening_balance"] = (each["opening_balance"] or 0) - abs(each["overpaid"])
    return records


async def _join(
    whole: str, parts: list[str], between: str, _tx: Transaction, records: list[Record], report: Report
) -> list[Record]:
    joined = []
    for record in records:
        pieces = [(name, record[name]) for name in parts if record[name]]
        words = set(map(word_key, (record[whole] or "").split()))
        # A full name may stand beside its own parts.
        said = {name for name, piece in pieces if len(words) > 1 and word_key(piece) in words}
        text = between.join(piece for name, piece in pieces if name not in said or piece.isdecimal())
        if len(text) > LONGEST:
            report.refuse(record["row"], whole, Text("books.text_too_long", limit=LONGEST))
        elif not text and whole == "name":
            report.refuse(record["row"], whole, Text("imports.cell.empty"))
        else:
            joined.append(record | {whole: text or None})
    return joined


LAYOUT = Layout(
    likely={
        "card": CARD_HEADINGS,
        "name": "*, ФИО абонента, ФИО потребителя, ФИО плательщика, фамилия имя отчество, фамилия и имя, "
        "фамилия И.О., ФИО / наименование, наименование абонента, наименование потребителя, "
        "անուն ազգանուն հայրանուն, ԱԱՀ / անվանում, ԱԱ, fio, name surname, account name, customer, "
        "полное наименование, наименование, абонент, потребитель, контрагент, плательщик, владелец, "
        "հաճախորդ, client, subscriber, holder, naim, abonent",
        "last_name": "фамилия, ազգանուն, surname, last name, family name, lastname, fam, familia",
        "first_name": "имя, անուն, first name, given name, firstname, imya, im, "
        "имя отчество, И.О., инициалы, անուն հայրանուն, initials",
        "middle_name": "отчество, հայրանուն, patronymic, middle name, father's name, otch, ot",
        "address": "адрес объекта, адрес проживания, адрес поставки, фактический адрес, почтовый адрес, "
        "բնակության հասցե, սպառման հասցե, supply address, addr, adres, adr",
        "town": "населенный пункт, город, բնակավայր, քաղաք, համայնք, city, town, gorod",
        "street": "улица, փողոց, street, ulica, ul",
        "house": "дом, номер дома, շենք, տուն, շենք / տուն, house, building, dom",
        "block": "корпус, корп, строение, մասնաշենք, block, korp",
        "flat": "квартира, кв, номер квартиры, բնակարան, բն, flat, apartment, apt, kv",
        "phone": "мобильный телефон, мобильный, моб. тел, моб. телефон, сотовый, բջջային, բջջային հեռախոս, "
        "բջջ, mobile phone, mobile number, *, номер телефона, телефоны, контактный телефон, тел, телефон 1, "
        "հեռախոսի համար, հեռախոսահամարներ, հեռախոս 1, phones, phone 1, tel, telefon",
        "email": "эл. почта, эл. адрес, адрес электронной почты, էլեկտրոնային փոստ, էլեկտրոնային հասցե, mail",
        "group": "тарифная группа, группа потребителей, категория, тариф, սպառողական խումբ, սակագին, tariff",
        "zones": "количество зон, число зон, зонность, тарифность, գոտիների թիվ, number of zones",
        "meter": LIKELY_METER_HEADINGS,
        "digits": "разрядность, значность, разрядность счетчика, նիշերի քանակ",
        "ratio": "коэффициент трансформации, коэф. трансформации, коэффициент, коэф, Ктт, Ктр, "
        "расчетный коэффициент, multiplier, ct ratio, koef",
        "max_kw": "разрешенная мощность, максимальная мощность, permitted power",
        "losses_kwh": "потери",
        "opening_balance": "начальный долг, долг на начало, задолженность на начало, սկզբնական պարտք, "
        "opening debt",
    },
    idle="абонента|потребителя|плательщика|клиента|բաժանորդի|սպառողի|հաճախորդի|customer|subscriber",
    parts=[
        *(Column(name, _TEXT, "", descriptive=True) for name in _PIECES),
        Column("overpaid", Number(2, -MAX_AMOUNT, MAX_AMOUNT, "money"), ""),
        Column("not_exported", Number(2, -MAX_AMOUNT, MAX_AMOUNT, "money"), "", descriptive=True),
    ],
    stand_ins={"name": ("last_name", "first_name")},
    weighty={
        "overpaid": r"^(?!.*(?:долг|պարտք|debt)).*(?:overpa|prepa|advance|credit|գերավճար|կանխավճար|կրեդիտ|"
        r"переплат|предоплат|аванс|кредит)",
        "opening_balance": r"debt|balance|arrears|\bowe[sd]?\b|owing|outstanding|debit|amount|to pay|պարտք|"
        r"մնացորդ|հաշվեկշիռ|ապառք|գումար|դեբետ|սալդո|долг|задолж|сальдо|баланс|остаток|недоимк|к оплате|"
        rf"сумма|дебет|dolg|saldo|zadol|partq|payable|к уплате|ենթակա|վճարելի|{PENALTY_WORDS}",
        "group": r"tarif|\brate\b|categor|voltage|vulnerab|սակագ|խումբ|խոցելի|լարում|լարման|тариф|категори|"
        r"групп|льгот|напряжени|малоимущ|малообеспеч|уязвим|անապահով|արտոն|նպաստառու|low.income|concession",
        "ratio": r"\bratio\b|multiplier|coeff|գործակից|коэф|\bкт[тр]\b|koef",
        "zones": r"\bzones?\b|գոտի|\bзон",
        "losses_kwh": r"\bloss|կորուստ|потери",
    },
    doubts={"opening_balance": Doubt(PENALTY_WORDS)},
    guarded={
        "overpaid",
        "meter",
        "group",
        "zones",
        "digits",
        "ratio",
        "max_kw",
        "losses_kwh",
        "opening_balance",
        "email",
    },
    adjust=_adjust,
    steps=_steps,
)
