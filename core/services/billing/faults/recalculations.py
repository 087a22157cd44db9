"""Entering what a faulty meter missed or overstated (chapter 17)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from sqlalchemy import ColumnElement, insert, select

from core.formats.steps import explain_steps, refusing_rule_errors
from core.refusals import Conflict, Refusal
from core.rules.months import Month
from core.rules.recalculation_choice import ENTERED, METHODS
from core.rules.recalculation_price import RecalculatedCost, cost_at_average
from core.rules.steps import Step, step
from core.rules.units import from_luma, from_wh, money, to_wh
from core.services.approvals.acts import approvable
from core.services.billing.calculation.cards import load_cards
from core.services.billing.calculation.loaded_card import Card, StoredRecalculation
from core.services.billing.calculation.locks import circles, lock_books
from core.services.billing.calculation.terms import Terms, load_terms
from core.services.billing.corrections.differences import differences
from core.services.billing.corrections.fault_costs import post_fault_cost, zoned_cost
from core.services.billing.corrections.posting import correct_bills
from core.services.billing.corrections.withdrawn_penalties import current_penalty_key
from core.services.billing.faults.overstated_bills import bill_reached
from core.services.billing.penalties.distributor_penalties import credit_penalty
from core.services.messaging.notifications import notify
from core.services.validation import MAX_KWH, MAX_REFERENCE, check_day, check_number, checked_text
from core.storage.accounts import Account
from core.storage.audit import audit
from core.storage.columns import month_key, month_of
from core.storage.stored import key_before
from core.storage.tables.books import recalculations
from core.storage.transaction import Transaction
from locales import Text

_ROW = recalculations.c
_QUANTITIES = ("day", "night", "export_day", "export_night", "unzoned")
_NONE = Decimal(0)


@dataclass(frozen=True, slots=True)
class Recalculated:
    """The kWh that a recalculation adds, or takes off if negative.

    `unzoned` are those that cannot be told apart by zone.
    """

    discovered: date
    method: str
    day: Decimal = _NONE
    night: Decimal = _NONE
    export_day: Decimal = _NONE
    export_night: Decimal = _NONE
    unzoned: Decimal = _NONE
    steps: Sequence[Step] = ()

    @property
    def net_kwh(self) -> Decimal:
        return self.day + self.night + self.unzoned - self.export_day - self.export_night

    @property
    def label(self) -> Text:
        if self.method in ENTERED:
            return Text(f"duties.entered.ground.{self.method.replace(' ', '_')}")
        return Text("console.recalc.method", method=self.method)


@dataclass(frozen=True, slots=True)
class Cost:
    """What a recalculation costs the customer.

    It is `provisional` while the month of discovery, which sets the band or the netting, is not billed.

    If `netted`, `amount` is what netting changes in the months billed so far.
    """

    amount: Decimal
    provisional: bool
    netted: bool
    steps: tuple[Step, ...]


@dataclass(frozen=True, slots=True)
class Recalculation:
    id: int
    account_id: int
    result: Recalculated
    note: str
    posted_at: datetime
    posted_by: str


async def list_recalculations(tx: Transaction, *, account_id: int) -> list[Recalculation]:
    """Returns the card's recalculations, newest first."""
    return await _select(tx, _ROW.account_id == account_id)


async def preview_recalculation(tx: Transaction, *, account: Account, result: Recalculated) -> Cost:
    (circle,) = await circles(tx, [account.id])
    cards, terms = await load_cards(tx, circle), await load_terms(tx)
    card = cards[account.id]
    recalculation, month = _checked_recalculation(tx, card, result), month_key(Month.of(result.discovered))
    if card.membership_in(month) is None:
        return cost_at_tariff(card, recalculation, terms)
    card.recalculations += (recalculation,)
    correction = differences(list(cards.values()), terms, tx.today).of(card.id, _NONE)
    return Cost(correction.amount, month not in card.billed_months, True, (step("recalc_netted", "97.1"),))


@approvable("recalculation", credits_only=True)
async def post_recalculation(
    tx: Transaction,
    *,
    account: Account,
    key: str,
    result: Recalculated,
    note: str = "",
    tampered: bool = False,
    earns_penalty: bool = True,
) -> Recalculation:
    """Posts a recalculation, once for each key.

    The amount goes on the bill of the month of discovery. If that bill is already out, it goes on the next.
    One that lowers billed kWh earns the §103(1) penalty, unless the customer `tampered`.
    """
    tx.actor.require("agent")
    key, note = checked_text(key, "key", limit=MAX_REFERENCE), checked_text(note, "note", required=False)
    await lock_books(tx, [account.id])
    cost = await preview_recalculation(tx, account=account, result=result)
    this_one = _ROW.account_id == account.id, _ROW.key == key
    if posted := await _select(tx, *this_one):
        if any(
            getattr(posted[0].result, name) != getattr(result, name) for name in ("discovered", *_QUANTITIES)
        ):
            raise Conflict(Text("books.key_reused"), field="key")
        return posted[0]
    row = {name: getattr(result, name) for name in ("discovered", "method", *_QUANTITIES)}
    row |= {"account_id": account.id, "key": key, "steps": [each.to_json() for each in result.steps]}
    row |= {"note": note, "posted_at": tx.now, "posted_by": str(tx.actor)}
    new_id = await tx.scalar(insert(recalculations).returning(_ROW.id), row)
    await audit(tx, "recalculation.posted", account_id=account.id, method=result.method, amount=cost.amount)
    told = [_notice(account, result, cost)]
    if (
        earns_penalty
        and not tampered
        and (month := await month_overstated(tx, account=account, result=result))
    ):
        penalty = await credit_penalty(
            tx,
            account_id=account.id,
            key=await current_penalty_key(tx, account.id, month),
            rule="103(1)",
            cause=f"recalculation:{new_id}",
            discovered=result.discovered,
            month=month,
        )
        told.append(Text("books.notice.penalty", amount=-penalty.amount))
    await notify(
        tx, account_id=account.id, key=f"recalculation:{new_id}", text=Text("common.lines", lines=told)
    )
    if result.unzoned:
        await post_fault_cost(
            tx, account.id, _as_stored(new_id, result), RecalculatedCost(cost.amount, cost.steps)
        )
    await correct_bills(tx, account_id=account.id, cause=f"recalculation:{new_id}")
    if not result.unzoned:
        await _note_if_unbilled(tx, account, result)
    return (await _select(tx, *this_one))[0]


async def _note_if_unbilled(tx: Transaction, account: Account, result: Recalculated) -> None:
    """Counts towards approval the kWh that post nothing until their month is billed, at the card's tariff."""
    card, month = (await load_cards(tx, [account.id]))[account.id], Month.of(result.discovered)
    if month_key(month) not in card.billed_months:
        day, night = result.day - result.export_day, result.night - result.export_night
        net = _as_stored(0, Recalculated(result.discovered, result.method, day, night))
        cost = cost_at_tariff(card, net, await load_terms(tx))
        tx.note_posting(account.id, "recalculation", cost.amount, month)


async def month_overstated(tx: Transaction, *, account: Account, result: Recalculated) -> Month | None:
    """Returns the month whose bill this recalculation would show to be too high, if that earns §103(1)."""
    if result.net_kwh >= 0:
        return None
    return await bill_reached(tx, account_id=account.id, discovered=result.discovered, steps=result.steps)


def cost_at_tariff(card: Card, recalculation: StoredRecalculation, terms: Terms) -> Cost:
    """Prices a recalculation's kWh at the card's tariff.

    Until the month of discovery is billed, the last billed month's kWh stand in for choosing the band.
    """
    month = month_key(Month.of(recalculation.discovered))
    with refusing_rule_errors():
        if recalculation.unzoned:
            before = card.billed_months.get(key_before(month))
            if before is None:
                raise Conflict(
                    Text("books.no_month_before", month=month_of(key_before(month))), field="unzoned"
                )
            cost = cost_at_average(
                kwh=from_wh(recalculation.unzoned),
                previous_cost=from_luma(before.billed_cost),
                previous_kwh=from_wh(before.billed),
            )
            return Cost(cost.amount, False, False, cost.steps)
        billed = card.billed_months.get(month)
        stand_in = billed or card.billed_months.get(card.last or 0)
        prices = terms.prices(card.terms_in(month), month_of(month))
        cost = zoned_cost(recalculation, prices, stand_in.billed if stand_in else 0)
    banded = any(len(span.bands) > 1 for span in prices.spans)
    return Cost(money(cost.amount), billed is None and banded, False, cost.steps)


def _as_stored(recalculation_id: int, result: Recalculated) -> StoredRecalculation:
    day, night, export_day, export_night, unzoned = (to_wh(getattr(result, name)) for name in _QUANTITIES)
    steps = [each.to_json() for each in result.steps]
    return StoredRecalculation(
        recalculation_id,
        result.discovered,
        day,
        night,
        export_day,
        export_night,
        unzoned,
        result.method,
        steps,
    )


def _checked_recalculation(tx: Transaction, card: Card, result: Recalculated) -> StoredRecalculation:
    if result.method not in (*METHODS, *ENTERED):
        raise Refusal(Text("books.not_one_of", choices=", ".join(METHODS)), field="method")
    if card.first is None:
        raise Conflict(Text("books.nothing_metered"))
    check_day(result.discovered, "discovered", earliest=month_of(card.first).start, latest=tx.today)
    for name in _QUANTITIES:
        check_number(getattr(result, name), name, places=3, limit=MAX_KWH)
    recalculation = _as_stored(0, result)
    month = month_key(Month.of(result.discovered))
    netted = card.membership_in(month) is not None
    zoned = recalculation.day or recalculation.night or recalculation.export_day or recalculation.export_night
    if not zoned and not recalculation.unzoned:
        raise Refusal(Text("books.nothing_to_recalculate"), field="day")
    if recalculation.unzoned and (zoned or netted):
        raise Refusal(Text("books.zones_needed"), field="unzoned")
    if (recalculation.export_day or recalculation.export_night) and not netted:
        raise Refusal(Text("books.export_without_app"), field="export_day")
    if (recalculation.night or recalculation.export_night) and card.terms_in(month).zones == 1:
        raise Refusal(Text("books.night_on_one_zone"), field="night")
    return recalculation


def _notice(account: Account, result: Recalculated, cost: Cost) -> Text:
    if cost.netted:
        outcome = explain_steps(cost.steps)
    elif cost.provisional:
        outcome = Text("books.notice.recalculation_provisional", amount=cost.amount)
    else:
        outcome = Text("books.notice.recalculation_amount", amount=cost.amount)
    if result.method in ENTERED:
        return Text(
            "duties.entered.told", card=account.card, why=explain_steps(result.steps), outcome=outcome
        )
    return Text(
        "books.notice.recalculated",
        card=account.card,
        day=result.discovered,
        kwh=result.net_kwh,
        outcome=outcome,
    )


async def _select(tx: Transaction, *conditions: ColumnElement[bool]) -> list[Recalculation]:
    found = []
    for row in await tx.execute(select(recalculations).where(*conditions).order_by(_ROW.id.desc())):
        steps = tuple(map(Step.from_json, row.steps))
        quantities = {name: getattr(row, name) for name in _QUANTITIES}
        result = Recalculated(row.discovered, row.method, steps=steps, **quantities)
        found.append(Recalculation(row.id, row.account_id, result, row.note, row.posted_at, row.posted_by))
    return found
