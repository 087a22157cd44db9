"""Recalculating for a faulty meter: the facts choose the method, and the method its figures."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Literal

from api.console.cards import card_frame, requested_account
from api.console.fields import Fields
from api.console.routes import Again, Done, Menu, Pages, View
from api.console.visit import Visit, card_path
from core.refusals import Refusal
from core.rules.months import Month
from core.rules.recalculation_choice import Facts, choose_method
from core.services.billing.changes.card_terms import zones_in
from core.services.billing.faults.entered_kwh import can_take_back
from core.services.billing.faults.faulty_meters import work_out_recalculation
from core.services.billing.faults.recalculations import (
    list_recalculations,
    month_overstated,
    post_recalculation,
    preview_recalculation,
)
from core.services.billing.ledger.bills import monthly_use
from core.services.card_records.papers import access_since, with_recorded_access
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()

_FACTS = ("control_meter", "memory_readable", "automated", "customer_access", "error_measured")
_TRANSFORMERS: tuple[Literal["voltage", "current"], ...] = ("voltage", "current")


@dataclass(frozen=True)
class Figure:
    name: str
    kind: Literal["number", "numbers", "whole", "day"] = "number"
    required: bool = True

    def read(self, form: Fields, field: str) -> object:
        if not self.required and not form.ticked(field):
            return None
        return getattr(form, self.kind)(field)


_METERED = Figure("metered_kwh")
_AVERAGES = (Figure("business_day_kwh"), Figure("other_day_kwh"), _METERED)
_LAST_YEAR = Figure("last_year_daily_kwh", required=False)
_AFTER_REPAIR = Figure("after_repair_daily_kwh", required=False)
_TREND = tuple(Figure(name, "numbers", False) for name in ("recent_months_kwh", "year_before_months_kwh"))

# By method: the figures that hold for the whole meter, and those of each zone.
_FIGURES: dict[str, tuple[tuple[Figure, ...], tuple[Figure, ...]]] = {
    "94.1": ((), (Figure("control_kwh"), Figure("losses_kwh", required=False), _METERED)),
    "94.2": ((), (Figure("memory_kwh"), _METERED)),
    "94.3": ((Figure("failed", "day"),), _AVERAGES),
    "94.4": (
        (Figure("failed", "day"), Figure("contract_start", "day", required=False)),
        (*_AVERAGES, *(Figure(f"export_{one.name}") for one in _AVERAGES)),
    ),
    "94.5": ((Figure("error_percent"),), (_METERED,)),
    "94.6": ((Figure("days", "whole"),), (_LAST_YEAR, *_TREND, _AFTER_REPAIR, _METERED)),
    "94.7": ((Figure("days", "whole"),), (_LAST_YEAR, _AFTER_REPAIR, _METERED)),
    "95.2": ((Figure("error_percents", "numbers"),), (_METERED,)),
}


@pages.page("/cards/{card}/recalculation", role="agent", menu=Menu(Text("console.recalc.title"), "card", 60))
async def recalculation_page(visit: Visit, tx: Transaction) -> View:
    frame = await card_frame(visit, tx)
    account = frame["account"]
    choice = choose_method(await _facts(visit, tx, account))
    shared, of_a_zone = _FIGURES[choice.method]
    discovered = _discovered(visit)
    zones = await zones_in(tx, account=account, month=Month.of(discovered))
    posted = await list_recalculations(tx, account_id=account.id)
    return View(
        "card/recalculation.html",
        **frame,
        facts=_FACTS,
        transformers=_TRANSFORMERS,
        choice=choice if visit.query.ticked("chosen") else None,
        shared=shared,
        of_a_zone=of_a_zone,
        discovered=discovered,
        two_zones=zones == 2,
        zones=_zone_names(visit, zones),
        posted=posted,
        standing=[each.id for each in posted if can_take_back(each, posted)],
        access_since=await access_since(tx, account_id=account.id),
        use=await monthly_use(tx, account_id=account.id) if _LAST_YEAR in of_a_zone else {},
        cost=None,
    )


@pages.act("/cards/{card}/recalculation", role="agent", on=recalculation_page)
async def recalculate(visit: Visit, tx: Transaction) -> Done | Again:
    account, form = await requested_account(visit, tx), visit.form
    facts = await _facts(visit, tx, account)
    shared, of_a_zone = _FIGURES[choose_method(facts).method]
    discovered = form.day("discovered")
    zones = await zones_in(tx, account=account, month=Month.of(discovered))
    if zones == 1 and any(form.ticked(f"night.{figure.name}") for figure in of_a_zone):
        raise Refusal(Text("books.night_on_one_zone"), field="discovered")
    result = await work_out_recalculation(
        tx,
        facts=facts,
        discovered=discovered,
        shared=_read(form, shared, ""),
        by_zone={zone: _read(form, of_a_zone, f"{zone}.") for zone in _zone_names(visit, zones)},
    )
    cost = await preview_recalculation(tx, account=account, result=result)
    tampered = form.ticked("tampered")
    if not visit.has_previewed(str(cost.amount)):
        overstated = None if tampered else await month_overstated(tx, account=account, result=result)
        return Again(result=result, cost=cost, overstated=overstated)
    await post_recalculation(
        tx, account=account, key=visit.form_key, result=result, note=form.text("note"), tampered=tampered
    )
    return Done(Text("console.recalc.done"), card_path(account.card, "/recalculation"))


async def _facts(visit: Visit, tx: Transaction, account: Account) -> Facts:
    facts = Facts(
        **{name: visit.query.ticked(name) for name in _FACTS},
        reversible=account.reversible,
        transformer=visit.query.optional_choice("transformer", _TRANSFORMERS),
    )
    return await with_recorded_access(tx, facts, account_id=account.id, discovered=_discovered(visit))


def _discovered(visit: Visit) -> date:
    """Returns the day of discovery as it was last given. Its month says which zones the form has."""
    with suppress(Refusal):
        return visit.form.optional_day("discovered") or visit.query.optional_day("discovered") or visit.today
    return visit.today


def _zone_names(visit: Visit, zones: int) -> list[str]:
    return ["unzoned"] if visit.query.ticked("unzoned") else ["day", "night"][:zones]


def _read(form: Fields, figures: tuple[Figure, ...], prefix: str) -> dict[str, object]:
    values = {figure.name: figure.read(form, prefix + figure.name) for figure in figures}
    return {name: value for name, value in values.items() if value is not None}
