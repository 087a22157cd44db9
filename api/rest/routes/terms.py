"""What bills are worked out by: tariffs, the calendar and the operator's options."""

from typing import Literal

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import (
    Given,
    GivenDate,
    GivenMonth,
    GivenQuantity,
    GivenRate,
    Line,
    OptionalWords,
    Page,
    Shown,
    ShownDate,
    ShownMonth,
    ShownNumber,
    ShownText,
    Switch,
    Words,
    whole_list,
)
from api.rest.shown.effects import Effect
from core.rules import tariffs as tariff_rules
from core.services import calendar
from core.services.billing.calculation import options
from core.services.billing.changes import tariffs
from core.services.billing.changes.tariff_warnings import price_warnings
from core.storage.transaction import Transaction

route = Routes("terms", scope="billing")

_VALUES = "; ".join(f"{name}: {', '.join(values)}" for name, values in options.CHOICES.items())
_SAMPLE_TARIFF = {
    "from": "2030-01-01",
    "kind": "energy",
    "group": "lv",
    "source": "A sample, not a real price",
    "bands": [{"day": "50", "night": "40"}],
}


class NewBand(Given):
    """In drams a kWh, with VAT. The top band has no `up_to_kwh`."""

    up_to_kwh: GivenQuantity | None = None
    day: GivenRate
    night: GivenRate | None = None


class NewTariff(Given):
    starts: GivenDate = Field(alias="from")
    kind: tariff_rules.TariffKind
    group: tariff_rules.Group | None = None
    source: Words | None = None
    bands: list[NewBand] = Field(min_length=1, max_length=20)


class TariffBand(Shown):
    starts: ShownDate = Field(serialization_alias="from")
    kind: str
    group: str | None
    up_to_kwh: ShownNumber | None
    day: ShownNumber
    night: ShownNumber | None
    source: str | None
    certainty: str = Field(
        description="`operator` for your own; otherwise how well a shipped one is sourced."
    )


class TariffChange(Shown):
    changed: bool
    warnings: list[ShownText] = Field(description="About prices that look mistyped.")
    effect: Effect | None = Field(description="Null but in a dry run.")


class NewCalendarDay(Given):
    working: bool
    note: OptionalWords = ""


class CalendarDay(Shown):
    date: ShownDate = Field(validation_alias="day")
    working: bool
    note: str


class NewOption(Given):
    name: Literal["bands", "estimates", "settlement", "billing"]
    value: Line = Field(description=_VALUES)
    starts: GivenMonth = Field(alias="from")
    signed_after: GivenDate | None = None
    usage_factor: GivenRate | None = None
    weights: list[GivenRate] | None = Field(None, max_length=12)


class Option(Shown):
    name: str
    value: str
    starts: ShownMonth = Field(serialization_alias="from")
    signed_after: ShownDate | None
    usage_factor: ShownNumber | None
    weights: list[ShownNumber] | None


@route("GET", "/tariffs")
async def list_tariffs(tx: Transaction) -> Page[TariffBand]:
    """One item a band, by kind and group, the newest first."""
    return whole_list(TariffBand, await tariffs.list_tariffs(tx))


@route("POST", "/tariffs", role="admin", example=_SAMPLE_TARIFF, renamed={"starts": "from"})
async def set_tariff(
    tx: Transaction, body: NewTariff, dry_run: Switch = False, confirm: Switch = False
) -> TariffChange:
    """Replaces the table of that kind, group and first day. Months billed at other prices are corrected.

    A dry run shows the effect and changes nothing. A price that looks mistyped is refused as
    `effect.unconfirmed`, unless `confirm` is true.
    """
    table = {name: value for name, value in body if name != "bands"}
    rows = [tariff_rules.Tariff(**table, **dict(band)) for band in body.bands]
    warnings = price_warnings(await tariffs.load_tariffs(tx), rows)
    if dry_run or (warnings and not confirm):
        preview = await tariffs.preview_tariffs(tx, rows=rows)
        if not dry_run:
            raise tariffs.unconfirmed(preview.warnings, preview.effect)
        return TariffChange.model_validate(preview)
    return TariffChange(
        changed=bool(await tariffs.add_tariffs(tx, rows=rows)), warnings=warnings, effect=None
    )


@route("GET", "/calendar")
async def list_calendar_days(tx: Transaction) -> Page[CalendarDay]:
    """The days that differ from the national calendar."""
    return whole_list(CalendarDay, await calendar.list_overrides(tx))


@route("PUT", "/calendar/{date}", role="supervisor")
async def set_calendar_day(tx: Transaction, date: GivenDate, body: NewCalendarDay) -> CalendarDay:
    """Marks a day as a working day or a day off. Deadlines already set do not move."""
    day = calendar.checked_override(calendar.Override(date, body.working, body.note))
    await calendar.set_overrides(tx, overrides=[day])
    return CalendarDay.model_validate(day)


@route("DELETE", "/calendar/{date}", role="supervisor")
async def remove_calendar_day(tx: Transaction, date: GivenDate) -> None:
    await calendar.remove_override(tx, day=date)


@route("GET", "/options")
async def list_options(tx: Transaction) -> Page[Option]:
    """Oldest first. Of two for one month, the later holds."""
    return whole_list(Option, await options.list_options(tx))


@route(
    "POST",
    "/options",
    role="admin",
    example={"name": "bands", "value": "marginal", "from": "2027-01"},
    renamed={"starts": "from"},
)
async def set_option(tx: Transaction, body: NewOption) -> Option:
    """Sets a billing option. It holds from that month on, for bills not yet issued."""
    option = options.Option(**dict(body))
    await options.set_option(tx, option=option)
    return Option.model_validate(option)
