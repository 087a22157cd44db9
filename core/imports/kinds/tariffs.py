"""Prices."""

from collections import defaultdict
from dataclasses import replace
from datetime import date
from functools import partial

from core.formats.steps import explain_error
from core.imports.cells.words import GROUP, Choice, read_text
from core.imports.columns import KWH, Column, Day, Number, Words
from core.imports.journal import Undo
from core.imports.loading import Kind, Load
from core.refusals import Refusal
from core.rules.errors import RuleError
from core.rules.tariffs import Tariff, band_table
from core.rules.units import from_wh
from core.services.billing.changes.tariff_warnings import price_warnings
from core.services.billing.changes.tariffs import (
    MAX_RATE,
    add_tariffs,
    checked_tariff,
    load_tariffs,
    measure_prices,
    withdraw_tariffs,
)
from core.services.validation import MAX_NOTE
from core.storage.tables.tariffs import tariffs
from locales import Text

_RATE = Number(3, 0, MAX_RATE, "price")
_KIND = Choice(
    {
        "energy": "էներգիա, էլեկտրաէներգիա",
        "distribution": "բաշխում",
        "surplus": "ավելցուկ",
        "last_resort": "last resort, 82-րդ կետ",
    }
)
_COLUMNS = (
    Column(
        "from",
        Day(usually_a_first=True),
        "date, valid from, start, սկիզբ, սկսած, ուժի մեջ է, ամսաթիվ, дата",
        required=True,
    ),
    Column("kind", Words(_KIND), "type, տեսակ, вид", required=True),
    Column("group", Words(GROUP), "tariff group, խումբ, սակագնային խումբ, группа"),
    Column("up_to_kwh", KWH, "up to, մինչև, до"),
    Column("day", _RATE, "day rate, day price, ցերեկ, ցերեկային, ցերեկային սակագին, день", required=True),
    Column("night", _RATE, "night rate, night price, գիշեր, գիշերային, գիշերային սակագին, ночь"),
    Column("source", Words(partial(read_text, limit=MAX_NOTE)), "աղբյուր, հիմք, источник"),
)


async def _load(load: Load) -> None:
    report = load.report
    tables: defaultdict[tuple[str, str | None, date], dict[Tariff, int]] = defaultdict(dict)
    async for batch in load.batches():
        for row, starts, kind, group, up_to, day, night, source in batch:
            tariff = Tariff(
                starts=date.fromordinal(starts),
                kind=kind,
                group=group,
                up_to_kwh=None if up_to is None else from_wh(up_to),
                day=from_wh(day),
                night=None if night is None else from_wh(night),
                source=source,
            )
            try:
                tables[kind, group, tariff.starts].setdefault(checked_tariff(tariff), row)
            except Refusal as refusal:
                report.refuse(row, refusal.field, _cause(refusal.text))
    if report.problem_count:  # A band that is missing for a fault of its own would be reported twice.
        return
    for bands in tables.values():
        try:
            band_table(list(bands))
        except RuleError as error:
            report.refuse(max(bands.values()), error.field, _cause(explain_error(error)))
    if report.problem_count:
        return
    rows = [tariff for bands in tables.values() for tariff in bands]
    if "source" not in report.columns:
        present = [tariff for table in (await load_tariffs(load.tx)).tables.values() for tariff in table]
        sources = {replace(each, source=None, certainty="operator"): each.source for each in present}
        rows = [replace(tariff, source=sources.get(tariff)) for tariff in rows]
    report.warnings = price_warnings(await load_tariffs(load.tx), rows)
    report.added = await add_tariffs(load.tx, rows=rows)
    if report.added:
        measure_prices(load.preview, rows, load.tx.today)


async def _undo(undo: Undo) -> None:
    tx, record = undo.tx, undo.record
    rows, paid = await withdraw_tariffs(
        tx, chosen=record.wrote(tariffs), reason=undo.reason, import_id=record.id
    )
    if rows:
        measure_prices(undo.preview, rows, tx.today)
    for payout in paid:
        undo.refuse(Text("undo.payout_paid", card=payout.card, amount=payout.amount, day=payout.paid_on))


def _cause(text: Text) -> Text:
    """Strips the field's name from a rule's error, since the report shows it beside its column."""
    cause: Text = text.values["cause"] if text.key == "rule.in_field" else text
    return cause


KIND = Kind("admin", _COLUMNS, _load, _undo, (tariffs,))
