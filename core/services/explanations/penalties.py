"""Penalties either way, what paying today would cost, and what protects the supply."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from core.formats.steps import cite, explain_step
from core.rules.months import Month
from core.rules.steps import Step, step
from core.rules.tariffs import HOUSEHOLDS
from core.rules.units import money
from core.services.billing.collection.advances import allowed_advance, current_advance
from core.services.billing.collection.standing import standing_of
from core.services.billing.faults.disconnection import bars_to_disconnection
from core.services.billing.faults.tampering import list_tampering
from core.services.billing.ledger.adjustments import OWED_PENALTIES, Adjustment, list_adjustments
from core.services.billing.ledger.arrangements import Schedule, current_schedule
from core.services.billing.ledger.balances import Debt, debt_of
from core.services.billing.ledger.credits import netted
from core.services.billing.penalties.excused_days import list_excused_periods
from core.services.billing.penalties.late_penalties import Accrued, late_penalties
from core.services.explanations.adjustments import adjustment_section, whereabouts
from core.services.explanations.sections import Section, as_message
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Text

_KINDS = OWED_PENALTIES | {"distributor_penalty"}
_BILLED_MONTHS_SHOWN = 12
_BILLS_BY_SMS = 2


@dataclass(frozen=True, slots=True)
class Penalties:
    """A card's penalties, explained.

    The two `owed` amounts are on no bill yet. `pay_today` is `to_pay` with both, and never negative.
    """

    card: str
    household: bool
    owed_by_customer: Decimal
    owed_to_customer: Decimal
    pay_today: Decimal
    disconnection_barred: bool
    sections: tuple[Section, ...]
    brief: Text  # for SMS

    @property
    def text(self) -> Text:
        return as_message(Text("penalty.opening", card=self.card), self.sections)


async def explain_penalties(tx: Transaction, *, account: Account) -> Penalties:
    household = account.tariff_group in HOUSEHOLDS
    debt = await debt_of(tx, account_id=account.id)
    late = await late_penalties(tx, account=account)
    running = [each for each in late if each.unbilled or each.penalty.unpaid]
    waiting = netted(await list_adjustments(tx, account_id=account.id, pending=True))
    pending = [each for each in waiting if each.kind in _KINDS]
    since = Month.of(tx.today) - _BILLED_MONTHS_SHOWN
    billed = [
        each
        for each in await list_adjustments(tx, account_id=account.id)
        if each.kind in _KINDS and each.billed_in and each.billed_in >= since
    ]
    unagreed = [
        Text(
            f"penalty.tampering.{each.status}",
            amount=abs(each.amount),
            side=Text(f"penalty.side.{each.caused_by}"),
        )
        for each in await list_tampering(tx, account_id=account.id)
        if each.status in ("proposed", "disputed")
    ]
    excused = [
        Text("penalty.excused", first=each.first_day, last=each.last_day, reason=each.reason)
        for each in await list_excused_periods(tx, account_id=account.id)
        if not each.withdrawn_on and each.last_day >= since.start
    ]
    schedule = await current_schedule(tx, account_id=account.id)
    bars = await bars_to_disconnection(tx, account_id=account.id)
    standing = await standing_of(tx, account_id=account.id)
    stage = standing.sentences if standing and standing.record.is_open else []
    demand = await current_advance(tx, account_id=account.id)
    demanded = [demand.description] if demand and demand.left else []

    unbilled = [*(each.unbilled for each in running), *(each.amount for each in pending)]
    owed_by = money(sum(amount for amount in unbilled if amount > 0))
    owed_to = money(-sum(amount for amount in unbilled if amount < 0))
    corrected = money(-sum(each.amount for each in waiting if each.kind not in _KINDS and each.amount < 0))
    pay_today = money(max(debt.balance - corrected + owed_by - owed_to, Decimal(0)))
    none_late = explain_step(step("late_household" if household else "penalty.none_late", "87"))
    paying = tuple(_paying_today(debt, corrected, owed_by, owed_to, pay_today))

    sections = [
        *(map(_late_section, running) if running else [_section("late", none_late)]),
        _section("excused", *excused),
        *map(_pending_section, pending),
        _section("owed_to_you", *([] if owed_to else [explain_step(step("penalty.none_owed", "103"))])),
        _section("tampering", *unagreed),
        _section("billed", *map(whereabouts, billed)),
        _section("pay_today", *paying),
        _section("advance", *(demanded or await _advance_lines(tx, account, late))),
        _section("schedule", *_schedule_lines(schedule)),
        _section("disconnection", *stage, *_disconnection_lines(bars, debt, warned=bool(stage))),
    ]
    brief = [
        *(_late_briefly(running) if running else [none_late]),
        *excused,
        *map(_with_reason, pending),
        *map(_with_reason, _last_billed(billed, running)),
        *unagreed,
        *([Text("penalty.brief.pay_today", amount=pay_today)] if owed_by else []),
        *(map(explain_step, schedule.standing.steps) if schedule and not schedule.standing.kept else ()),
        *_next_instalment(schedule),
        *demanded,
        *stage,
        *map(explain_step, bars),
    ]
    return Penalties(
        card=account.card,
        household=household,
        owed_by_customer=owed_by,
        owed_to_customer=owed_to,
        pay_today=pay_today,
        disconnection_barred=bool(bars),
        sections=tuple(section for section in sections if section.lines),
        brief=Text("common.lines", lines=brief),
    )


async def _advance_lines(tx: Transaction, account: Account, late: Sequence[Accrued]) -> list[Text]:
    """Words the advance payment that may be asked, only while one may be (§87(2))."""
    advance = await allowed_advance(tx, account=account, late=late)
    return list(map(explain_step, advance.steps)) if advance.until else []


def _section(kind: str, *lines: Text) -> Section:
    return Section(kind, Text(f"penalty.title.{kind}"), lines)


def _late_section(accrued: Accrued) -> Section:
    penalty = accrued.penalty
    lines = list(map(explain_step, penalty.steps))
    if not penalty.penalty and penalty.cap:
        lines.append(Text("penalty.cap_ahead", cap=penalty.cap))
    if accrued.billed:
        rest = "more" if accrued.unbilled > 0 else "back" if accrued.unbilled else "all"
        lines.append(Text(f"penalty.billed_so_far.{rest}", billed=accrued.billed, rest=abs(accrued.unbilled)))
    return Section("late", Text("penalty.late_on", month=accrued.month), tuple(lines))


def _late_briefly(running: Sequence[Accrued]) -> Iterator[Text]:
    for accrued in running[-_BILLS_BY_SMS:]:
        penalty = accrued.penalty
        yield Text(
            "penalty.brief.late",
            month=accrued.month,
            penalty=penalty.penalty,
            percent=penalty.daily_percent,
            first_day=penalty.first_day,
            cap=penalty.cap,
            provision=cite("87"),
        )
    if older := running[:-_BILLS_BY_SMS]:
        yield Text(
            "penalty.brief.older", count=len(older), penalty=sum(each.penalty.penalty for each in older)
        )


def _last_billed(billed: Sequence[Adjustment], running: Sequence[Accrued]) -> list[Adjustment]:
    """Returns the penalties of the latest bill that had any.

    A late penalty that still runs has a line of its own.
    """
    told = {each.month for each in running}
    others = [each for each in billed if each.kind != "late_penalty" or each.month not in told]
    latest = max((each.billed_in for each in others if each.billed_in), default=None)
    return [each for each in others if each.billed_in == latest]


def _with_reason(adjustment: Adjustment) -> Text:
    if adjustment.kind == "late_penalty":
        return whereabouts(adjustment)
    reason = adjustment.reason
    if adjustment.rule == "103(1)" and not adjustment.reverses_id:
        reason = Text("penalty.brief.overbilled")
    elif any(each.name == "books.step.tampered" for each in adjustment.steps):
        reason = Text("penalty.brief.tampered")
    brief = Text("penalty.brief.with_reason", penalty=whereabouts(adjustment), reason=reason)
    if adjustment.key.startswith("outage:"):  # Its first step says which outage, and what the limit was.
        return Text("penalty.brief.with_facts", penalty=brief, facts=explain_step(adjustment.steps[0]))
    return brief


def _pending_section(adjustment: Adjustment) -> Section:
    section = adjustment_section(adjustment)
    fate = Text("penalty.comes_off" if adjustment.amount < 0 else "penalty.goes_on")
    return Section(section.kind, section.title, (*section.lines, fate))


def _paying_today(
    debt: Debt, corrected: Decimal, owed_by: Decimal, owed_to: Decimal, pay_today: Decimal
) -> Iterator[Text]:
    if debt.balance > 0:
        yield Text("penalty.today.balance", amount=debt.balance)
    elif debt.balance < 0:
        yield Text("penalty.today.deposit", amount=-debt.balance)
    if corrected:
        yield Text("penalty.today.corrected", amount=corrected)
    if owed_by:
        yield Text("penalty.today.owed_by", amount=owed_by)
    if owed_to:
        yield Text("penalty.today.owed_to", amount=owed_to)
    if not pay_today:
        yield Text("penalty.today.nothing")
    elif corrected or owed_by or owed_to:
        yield Text("penalty.today.total", amount=pay_today)


def _schedule_lines(schedule: Schedule | None) -> Iterator[Text]:
    if schedule:
        yield from map(explain_step, schedule.standing.steps)
        yield from (
            Text("penalty.instalment", day=each.day, amount=each.amount) for each in schedule.instalments
        )
        yield from _next_instalment(schedule)


def _next_instalment(schedule: Schedule | None) -> Iterator[Text]:
    if schedule and (following := schedule.standing.next_instalment):
        yield Text("penalty.next_instalment", day=following.day, amount=following.amount)


def _disconnection_lines(bars: Sequence[Step], debt: Debt, *, warned: bool) -> Iterator[Text]:
    yield from map(explain_step, bars)
    if debt.overdue and not bars and not warned:
        yield explain_step(step("penalty.no_bar", "contract 9", overdue=debt.overdue))
