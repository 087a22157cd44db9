"""Banks' registers and statements: a card inside the purpose, no reference, and money that went out."""

import re
from collections import Counter
from collections.abc import Collection
from datetime import date
from hashlib import sha256

from sqlalchemy import select

from core.imports.columns import Column, Number, Words
from core.imports.kinds.payments.columns import NO_CARD
from core.imports.layouts.layout import CARD_HEADINGS, PENALTY_WORDS, Doubt, Layout, Matching, Record, Step
from core.imports.report import Report
from core.services.billing.payments.references import source_key
from core.services.validation import MAX_AMOUNT
from core.storage.tables.accounts import accounts
from core.storage.transaction import Transaction
from locales import Text

_NO_CARD_NAMED = Text("layouts.payment.no_card")
_NUMBER_SIGN = r"(?:[\s:.#№՝`=-]|\b(?:no|nr|n|number|номер|համար[ըն]?)(?![^\W\d]))*"
_WHOLE = r"(?![\w]|[.,/-][0-9])"
_NAMED_CARD = re.compile(
    r"(?:\b(?:л\s?[/\\.]?\s?сч?(?:[её]т\w{0,2}?)?|лиц(?:\.|ев\w+)\s?(?:сч(?:[её]т[ауе]?)?)?|абон(?:ент[а-я]*)?|"
    r"карт(?:очк)?[аеыуи]|քարտ[իը]?|հ/ք|բաժ(?:անորդ[ա-ֆ]*)?|card|acc(?:ount|t)?|a/c|ls|subscriber|customer))"
    rf"{_NUMBER_SIGN}([0-9]{{1,15}}){_WHOLE}",
    re.I,
)
_OTHER_NUMBER = re.compile(
    r"(?:тел\w*|հեռ\w*|tel|phone|договор\w*|дог|պայմանագ\w*|contract|invoice|фактур\w*|квитанци\w*|чек\w*|"
    rf"инн|ՀՎՀՀ|сумм\w*|գումար\w*|amount|счетчик\w*|հաշվիչ\w*|meter|показани\w*|ref){_NUMBER_SIGN}[0-9]+"
    r"|[0-9]+ ?(?:amd|֏|դր|драм|kwh|квт|կվտ)",
    re.I,
)
_BARE_NUMBER = re.compile(rf"(?<![0-9+*])(?<![0-9][.,/-])[0-9]{{5,15}}{_WHOLE}")
_MONEY_OUT = re.compile(
    r"возврат|сторн|отмен|аннулир|списани|расход|дебет|исходящ|վերադարձ|չեղարկ|հակադարձ|դեբետ|\bելք|refund|revers|"
    r"cancel|storno|chargeback|debit|outgoing|^(?:d|dr|db|д|дт|դտ)$",
    re.I,
)
_TIME = re.compile(r"(?<![0-9:+])([01]?[0-9]|2[0-3]):([0-5][0-9])(?::[0-9.]+)? ?([AP]M)?", re.I)


def _read_time(written: str) -> str | None:
    """Returns the hour and minute in a cell. Seconds are left out, since a spreadsheet may drop them."""
    if not (found := _TIME.search(written)):
        return None
    hour = int(found[1]) % 12 + 12 * (found[3].upper() == "PM") if found[3] else int(found[1])
    return f"{hour:02}{found[2]}" if hour or int(found[2]) else None


def _read_direction(written: str) -> str | None:
    return "out" if _MONEY_OUT.search(written.strip()) else None


def _adjust(matching: Matching) -> None:
    positions = matching.positions
    if "card" in positions and not matching.plain:  # The column that was named for it may be the purpose.
        cells = matching.cells(positions["card"])
        if sum(bool(re.search(r"[^\W\d] ", each)) for each in cells) * 2 > len(cells):
            positions["purpose"] = positions.pop("card")
    if (matching.plain and "reference" in positions) or "date" not in positions:
        matching.drop("time")
    elif "time" not in positions:
        positions["time"] = positions["date"]


def _steps(names: Collection[str], plain: bool) -> list[Step]:
    steps = []
    if "debit" in names or "direction" in names:
        steps.append(Step(_without_outgoing))
    if "purpose" in names and not plain:
        steps.append(Step(_with_cards, ["card"]))
    if not plain or "reference" not in names:
        steps.append(Step(_with_references, ["reference"]))
    return steps


async def _without_outgoing(_tx: Transaction, records: list[Record], report: Report) -> list[Record]:
    """Leaves out a statement's debits, but refuses one that names a card: it may take a payment back."""
    incoming = []
    for record in records:
        if record["direction"] and record["amount"] and record["status"] in (None, "paid"):
            record["debit"], record["amount"] = record["amount"], None
        if not record["debit"] and record["amount"] is None:
            report.refuse(record["row"], "amount", Text("imports.cell.empty"))
        elif not record["debit"] or (record["reverses"] and not record["amount"]):
            incoming.append(record | {"amount": record["debit"] or record["amount"]})
        elif (
            record["amount"]
            or record["card"] not in (None, NO_CARD)
            or _NAMED_CARD.search(record["purpose"] or "")
        ):
            report.refuse(record["row"], "amount", Text("layouts.payment.debit"))
        else:
            report.tallies["outgoing"] += 1
    return incoming


async def _with_cards(tx: Transaction, records: list[Record], report: Report) -> list[Record]:
    """Takes a missing card from the purpose: the number named as one, or else the only one that is a card."""
    lacking = [each for each in records if each["card"] in (None, NO_CARD)]
    named = [set(_NAMED_CARD.findall(each["purpose"] or "")) for each in lacking]
    numbers = [
        own or set(_BARE_NUMBER.findall(_OTHER_NUMBER.sub(" ", each["purpose"] or "")))
        for each, own in zip(lacking, named, strict=True)
    ]
    wanted, known = sorted(set[str]().union(*numbers)), set[str]()
    for start in range(0, len(wanted), 10_000):
        query = select(accounts.c.card).where(accounts.c.card.in_(wanted[start : start + 10_000]))
        known.update((await tx.execute(query)).scalars())
    refused = set()
    for record, own, found in zip(lacking, named, numbers, strict=True):
        cards = sorted(own or found & known)
        if len(cards) == 1 and own:  # "л/с 1234567, 1234568" names two.
            cards = await _with_listed(tx, cards[0], record["purpose"])
        if len(cards) > 1:
            refused.add(record["row"])
            report.refuse(record["row"], "purpose", Text("layouts.payment.several_cards", cards=cards))
        record["card"] = cards[0] if cards else NO_CARD
        report.tallies["card_in_purpose"] += len(cards) == 1
        if not cards and _NO_CARD_NAMED not in report.remarks:
            report.remarks.append(_NO_CARD_NAMED)
    return [each for each in records if each["row"] not in refused]


async def _with_listed(tx: Transaction, card: str, purpose: str) -> list[str]:
    """Returns the card, and the other cards of its length that the purpose holds."""
    numbers = _BARE_NUMBER.findall(_OTHER_NUMBER.sub(" ", purpose))
    if not (others := {each for each in numbers if len(each) == len(card) and each != card}):
        return [card]
    return [card, *(await tx.execute(select(accounts.c.card).where(accounts.c.card.in_(others)))).scalars()]


async def _with_references(_tx: Transaction, records: list[Record], report: Report) -> list[Record]:
    """Makes each payment's reference of what the file says of it, and of its place among its equals.

    So the same file, or a longer one, gives the same references however it is sorted.
    """
    seen = Counter[tuple[str, str]]()
    lacking = [each for each in records if each["reference"] is None]
    for record in sorted(lacking, key=lambda each: (each["status"] not in (None, "paid"), each["row"])):
        card = record["card"].lstrip("0")
        if record["card"] == NO_CARD or len(card) > 30:
            card = "x" + sha256(f"{card} {record['purpose']}".encode()).hexdigest()[:8]
        day = f"{date.fromordinal(record['date']):%Y%m%d}"
        made = f"auto-{day}{record['time'] or ''}-{card}-{record['amount']}"
        seen[made, source_key(record["source"])] += 1
        record["reference"] = f"{made}-{seen[made, source_key(record['source'])]}"
    report.tallies["references_made"] += len(lacking)
    return records


LAYOUT = Layout(
    likely={
        "reference": "номер транзакции, id транзакции, код транзакции, идентификатор транзакции, "
        "идентификатор платежа, id платежа, номер платежа, код платежа, номер операции, id операции, "
        "код операции, уникальный номер, УИП, референс, գործարքի կոդ, գործարքի id, վճարման կոդ, վճարման id, "
        "transaction id, transaction number, transaction reference, txn id, trn id, trans id, rrn, "
        "reference number, ref no, payment number, *, номер квитанции, номер чека, чек, կտրոնի համար, կտրոն, "
        "receipt number, receipt id, номер документа, номер док, номер платежного поручения, "
        "номер платежного документа, փաստաթղթի համար, փաստ. համար, հանձնարարականի համար, document number, "
        "doc no, pay_id, id_pay, id_plat, n_doc, ndoc, nom_doc, nomdoc, num_doc, docnum, n_dok, nom_dok, "
        "n_kvit, nom_kvit, kvit, n_plat, doc, "
        "документ, փաստաթուղթ, transaction, id, идентификатор",
        "card": CARD_HEADINGS,
        "date": "дата платежа, дата оплаты, дата и время платежа, дата и время оплаты, վճարման օր, "
        "վճարման ամսաթիվ և ժամ, վճարման ամսաթիվ, payment date, date of payment, *, дата операции, "
        "дата транзакции, дата и время, дата / время, գործարքի ամսաթիվ, ամսաթիվ և ժամ, ամսաթիվ / ժամ, "
        "transaction date, date and time, date time, datetime, дата проводки, дата зачисления, "
        "дата поступления, дата документа, дата док, մուտքի ամսաթիվ, ձևակերպման ամսաթիվ, փաստաթղթի ամսաթիվ, "
        "posting date, booking date, value date, date_pay, pay_date, paydate, dat_opl, data_opl, date_opl, "
        "дата опл, дата плат, վճ. ամսաթիվ, dat_plat, data_plat, d_opl, data, dat, օր, ա/թ",
        "amount": "сумма платежа, сумма оплаты, оплаченная сумма, внесенная сумма, վճարված գումար, "
        "վճարման գումար, վճարի գումար, վճարի չափ, "
        "сумма опл, сумма плат, վճ. գումար, payment amount, amount paid, *, принятая сумма, принято, "
        "сумма всего, сумма операции, "
        "գործարքի գումար, transaction amount, оплачено, վճարված, վճարվել է, кредит, сумма по кредиту, "
        "оборот по кредиту, оборот кредит, приход, поступление, поступило, зачислено, сумма зачисления, "
        "կրեդիտ, մուտք, մուտքագրված գումար, credit, credit amount, summa, summ, sum_opl, summa_opl, "
        "sum_pay, pay_sum, sum_plat, amt, oplata, gumar, оплата, վճար, վճարում, paid",
        "source": "наименование банка, канал оплаты, платежный агент, платежная система, "
        "վճարային համակարգ, բանկի անվանում, bank name",
        "status": "статус транзакции, статус оплаты, результат, արդյունք",
        "currency": "валюта операции, valuta",
        "purpose": "назначение платежа, վճարման նպատակ, payment purpose, purpose of payment, *, "
        "детали платежа, основание, основание платежа, содержание операции, описание, описание операции, "
        "նկարագրություն, մանրամասներ, գործարքի նկարագրություն, payment details, narrative, nazn, nazn_pl, "
        "naznach, комментарий, примечание, մեկնաբանություն, ծանոթագրություն, memo, prim",
        "time": "время, время платежа, время операции, ժամ, վճարման ժամ, time, payment time, vremya",
        "direction": "тип операции, вид операции, тип платежа, вид платежа, тип, операция, направление, Д/К, "
        "Дт/Кт, գործարքի տեսակ, գործառնության տեսակ, տեսակ, Դտ/Կտ, "
        "type, transaction type, operation, dr/cr, d/c",
        "debit": "дебет, сумма по дебету, оборот по дебету, оборот дебет, расход, списание, списано, "
        "դեբետ, ելք, debit, debit amount",
    },
    idle="платежа|оплаты|операции|транзакции|плательщика|абонента|վճարման|գործարքի|բաժանորդի|payment|transaction",
    parts=[
        Column("time", Words(_read_time), "", descriptive=True),
        Column("direction", Words(_read_direction), "", descriptive=True),
        Column("debit", Number(2, -MAX_AMOUNT, MAX_AMOUNT, "money"), ""),
    ],
    stand_ins={"reference": (), "card": ("purpose",)},
    weighty={
        "status": r"status|статус|կարգավիճակ|cancel|отмен|аннулир|չեղարկ",
        "reverses": r"revers|refund|storno|сторн|возврат|վերադարձ|հակադարձ",
        "direction": r"\b(?:type|тип|вид|տեսակ)\b",
        "debit": r"debit|дебет|դեբետ",
        "currency": r"currency|валюта|արժույթ",
    },
    doubts={"amount": Doubt(PENALTY_WORDS)},
    guarded={"debit", "direction", "source"},
    adjust=_adjust,
    steps=_steps,
)
