"""Reading sheets: keyed by the meter, with a row for each zone, or with last month's beside this month's."""

from collections.abc import Collection
from contextlib import suppress

from core.imports.cells.words import Choice
from core.imports.columns import Column, Words
from core.imports.layouts.layout import CARD_HEADINGS, LIKELY_METER_HEADINGS, Layout, Matching, Record, Step
from core.imports.report import Report
from core.refusals import Refusal
from core.services.accounts.shared_meters import cards_by_meter, serial_key
from core.storage.transaction import Transaction
from locales import Text

_DAY = (
    "день, дневной, дневная, дневное, дн, Т1, T1, день Т1, день T1, тариф 1, зона 1, ցերեկ, ցերեկային, "
    "ցերեկ T1, ցերեկային T1, day, daytime, day T1, tariff 1, rate 1, den, 1.8.1"
)
_NIGHT = (
    "ночь, ночной, ночная, ночное, ноч, Т2, T2, ночь Т2, ночь T2, тариф 2, зона 2, գիշեր, գիշերային, "
    "գիշեր T2, գիշերային T2, night, nighttime, night T2, tariff 2, rate 2, noch, 1.8.2"
)
_ZONE = Choice(
    {
        "day": f"1, д, ց, d, дневной тариф, дневная зона, ցերեկային սակագին, {_DAY}",
        "night": f"2, н, գ, n, ночной тариф, ночная зона, գիշերային սակագին, {_NIGHT}",
        "whole": "total, single, всего, итого, общий, сутки, круглосуточный, одноставочный, однотарифный, "
        "единый, сумма, суммарный, sum, T0, Т0, գումարային, ընդամենը, ընդհանուր, միասակագին, միագոտի",
    }
)
_ANY_READING = (
    "текущие показания, новые показания, конечные показания, показания на конец, показания счетчика, "
    "показания, ընթացիկ ցուցմունք, ներկա ցուցմունք, նոր ցուցմունք, վերջնական ցուցմունք, հաշվիչի ցուցմունք, "
    "հաշվչի ցուցմունք, ցուցմունք, current reading, meter reading, reading, текущие, ընթացիկ, current, "
    "тек. показ, значение, value, pokaz, pok"
)
_NOT_NOW = r"(?!.*(?:prev|consum|usage|used|пред|прошл|начал|расход|потреблен|разни|նախորդ|ծախս|սպառ|տարբեր))"


def _zones_in(cells: list[str]) -> set[str | None]:
    with suppress(Refusal):
        return set(map(_ZONE, cells))
    return set()


def _adjust(matching: Matching) -> None:
    """Keeps a column as the row's zone only if it holds zones. The same headings stand over prices."""
    positions = matching.positions
    if "zone" in positions and "zone" not in matching.likely:
        return
    matching.drop("zone")
    for position in matching.named.get("zone", ()) if "night" not in positions else ():
        cells = matching.cells(position)
        counts_zones = matching.plain and all(map(str.isdecimal, cells))
        if _zones_in(cells) and not counts_zones:
            if positions.get("zones") == position:
                del positions["zones"]
                matching.likely.discard("zones")
            positions["zone"] = position
            matching.likely.add("zone")
            return


def _steps(names: Collection[str], _plain: bool) -> list[Step]:
    steps = []
    if "card" not in names:
        steps.append(Step(_with_cards, ["card"], batch=15_000))  # Each batch goes through all the meters.
    if "zone" in names:
        steps.append(Step(_with_zones_joined, ["night"]))
    return steps


async def _with_cards(tx: Transaction, records: list[Record], report: Report) -> list[Record]:
    holders = await cards_by_meter(tx, {each["meter"] for each in records if each["meter"]})
    placed = []
    for record in records:
        serial = record["meter"]
        if not serial:
            report.refuse(record["row"], "meter", Text("imports.cell.empty"))
        elif len(cards := holders.get(serial_key(serial), [])) == 1:
            placed.append(record | {"card": cards[0]})
        elif cards:
            report.refuse(record["row"], "meter", Text("layouts.meter.several", serial=serial, cards=cards))
        else:
            report.refuse(record["row"], "meter", Text("layouts.meter.unknown", serial=serial))
    return placed


async def _with_zones_joined(_tx: Transaction, records: list[Record], report: Report) -> list[Record]:
    """Makes one reading of the rows that give a meter's zones on one day."""
    readings: dict[tuple[object, ...], dict[str, Record]] = {}
    for record in records:
        zones = readings.setdefault(tuple(record[name] for name in ("card", "date", "meter", "source")), {})
        rival = zones.setdefault(record["zone"] or "whole", record)
        if (rival["day"], rival["export_day"]) != (record["day"], record["export_day"]):
            report.refuse(record["row"], "zone", Text("imports.row.contradicts", row=rival["row"]))
    joined = []
    for zones in readings.values():
        if "night" not in zones:
            joined.append(zones.get("day") or zones["whole"])
        elif "day" not in zones:
            report.refuse(zones["night"]["row"], "zone", Text("layouts.reading.night_alone"))
        else:
            joined.append(
                zones["day"] | {"night": zones["night"]["day"], "export_night": zones["night"]["export_day"]}
            )
    return joined


LAYOUT = Layout(
    likely={
        "card": CARD_HEADINGS,
        "date": "дата текущих показаний, дата снятия показаний, дата показаний, дата снятия, *, дата обхода, "
        "дата съема, дата и время, дата / время, գրանցման ամսաթիվ, ընթերցման ամսաթիվ, ամսաթիվ և ժամ, "
        "read on, read date, read time, reading time, date time, datetime, timestamp, "
        "data, dat, data_pok, dat_pok, date_pok",
        "day": f"{_DAY}, {_ANY_READING}",
        "night": _NIGHT,
        "export_day": "отдача день, отдача Т1, экспорт день, генерация день, export T1, 2.8.1",
        "export_night": "отдача ночь, отдача Т2, экспорт ночь, генерация ночь, export T2, 2.8.2",
        "meter": LIKELY_METER_HEADINGS,
        "zone": "зона, тарифная зона, зона суток, тариф, вид тарифа, шкала, регистр, գոտի, սակագնային գոտի, "
        "սակագին, ժամային գոտի, zone, tariff zone, register, tariff, rate, zona, tarif",
    },
    idle=r"показ\w*|тек|текущ\w+|последн\w+|кон|конечн\w+|нов[ыо]\w+|"
    r"сч[её]тчика|абонента|на|конец|тариф|зона|ցուցմունք\w*|ընթացիկ|"
    r"ներկա|նոր|վերջնական|հաշվի?չի|սակագին|բաժանորդի|readings?|current|present|new|register|pok|pokaz",
    parts=[Column("zone", Words(_ZONE), "")],
    stand_ins={"card": ("meter",)},
    weighty={
        "export_day": rf"^{_NOT_NOW}.*(?:export|отдач|экспорт|генерац|արտահան|առաք)",
        "night": rf"^{_NOT_NOW}.*(?:night|ноч|գիշեր|\b[tт][23]\b|пик|peak)",
        "zone": r"^(?:тарифная |սակագնային |tariff )?(?:zone|зона|գոտի)\b",
    },
    guarded={"meter"},
    adjust=_adjust,
    steps=_steps,
)
