"""The `deadline` calculation and those of the penalties."""

from typing import Annotated, get_args

from pydantic import Field, StrictBool

from core.rules import deadlines
from core.rules.allocation import Payment
from core.rules.calendar import Calendar
from core.rules.case_kinds import KINDS_WITH_LEGAL_DEADLINE
from core.rules.connections import SIDES, OwedBy, connection_penalty
from core.rules.distributor_penalty import distributor_penalty
from core.rules.errors import RuleError
from core.rules.late_penalty import late_penalty
from core.rules.tampering import Side, tampering_penalty
from core.services.calc.fields import (
    ByMonth,
    Day,
    Days,
    DaysLate,
    GroupName,
    Input,
    Items,
    Money,
    Outcome,
    Overrides,
    SignedMoney,
    YearMonth,
    exactly_one,
    need,
    one_of,
)


class DeadlineInput(Input):
    """The last day of a period given in `business_days`, in calendar `days`, or by a case's `kind`."""

    received: Day
    business_days: Days | None = None
    days: Days | None = None
    kind: Annotated[str, one_of(KINDS_WITH_LEGAL_DEADLINE)] | None = None
    extended: StrictBool = False
    calendar: Overrides = Field(default_factory=dict)


class PaymentInput(Input):
    date: Day
    amount: Money


class ExcusedInput(Input):
    """Days of force majeure, both ends included."""

    first_day: Day
    last_day: Day


class LatePenaltyInput(Input):
    """What has accrued on one bill by the end of `as_of`."""

    month: YearMonth
    group: GroupName
    amount: Money
    issued: Day
    as_of: Day
    payments: Items[PaymentInput] = Field(default_factory=list)
    excused: Items[ExcusedInput] = Field(default_factory=list)
    calendar: Overrides = Field(default_factory=dict)


class DistributorPenaltyInput(Input):
    """What the distributor owes for one breach, from each month's energy cost."""

    discovered: Day
    costs: ByMonth[Money]
    force_majeure: StrictBool = False


class TamperingPenaltyInput(Input):
    """What the side that caused a meter's fault owes, from the recalculated energy's cost."""

    cost: SignedMoney
    caused_by: Annotated[Side, one_of(get_args(Side))]
    agreed: StrictBool = False
    discovered: Day | None = None


class ConnectionPenaltyInput(Input):
    """What a late side owes: the distributor on the charge as `amount`, or the customer on the balance."""

    owed_by: Annotated[OwedBy, one_of(SIDES)]
    amount: Money
    days_late: DaysLate
    due: Day | None = None


def connection(given: ConnectionPenaltyInput) -> Outcome:
    stretches = [(given.amount, given.days_late)]
    owed = connection_penalty(owed_by=given.owed_by, amount=given.amount, stretches=stretches, on=given.due)
    return {"penalty": owed.penalty}, owed.steps


def deadline(given: DeadlineInput) -> Outcome:
    exactly_one(business_days=given.business_days, days=given.days, kind=given.kind)
    calendar = Calendar(given.calendar)
    if given.kind is not None:
        last = deadlines.case_deadline(
            calendar, kind=given.kind, received=given.received, extended=given.extended
        )
    elif given.extended:
        raise RuleError("not_extendable", "extended")
    elif given.business_days is not None:
        last = deadlines.business_day_deadline(calendar, given.received, given.business_days)
    else:
        last = deadlines.calendar_day_deadline(calendar, given.received, need(given.days, "days"))
    return {"deadline": last.day}, last.steps


def late(given: LatePenaltyInput) -> Outcome:
    if given.issued < given.month.start:
        raise RuleError("before", "issued", other="month")
    if any(each.last_day < each.first_day for each in given.excused):
        raise RuleError("before", "excused.last_day", other="first_day")
    due = deadlines.payment_deadline(Calendar(given.calendar), given.issued)
    accrued = late_penalty(
        month=given.month,
        group=given.group,
        amount=given.amount,
        due=due.day,
        as_of=given.as_of,
        payments=[Payment(payment.date, payment.amount) for payment in given.payments],
        excused=[(each.first_day, each.last_day) for each in given.excused],
    )
    return {
        "due": due.day,
        "penalty": accrued.penalty,
        "first_day": accrued.first_day,
        "cap": accrued.cap,
        "unpaid": accrued.unpaid,
    }, (*due.steps, *accrued.steps)


def distributor(given: DistributorPenaltyInput) -> Outcome:
    owed = distributor_penalty(**dict(given))
    return {"penalty": owed.penalty}, owed.steps


def tampering(given: TamperingPenaltyInput) -> Outcome:
    owed = tampering_penalty(**dict(given))
    return {"penalty": owed.penalty, "billed": owed.billed}, owed.steps
