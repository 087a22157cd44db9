"""The operator's choices that change money. Each holds from a month on, for bills not yet issued."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from sqlalchemy import delete, func, insert, literal, select

from core.formats.json_values import plain
from core.formats.steps import refusing_rule_errors
from core.refusals import Conflict, Refusal
from core.rules.estimates import ESTIMATE_METHODS, estimate
from core.rules.months import Month
from core.services.billing.calculation.external_months import BILLING, EXTERNAL, LUYS, load_external_months
from core.services.billing.calculation.locks import lock_billing
from core.services.validation import check_day, check_number
from core.storage.audit import audit
from core.storage.columns import month_key, month_of
from core.storage.prepared import Prepared
from core.storage.tables.books import bills, held_bills, rechecks
from core.storage.tables.imported_bills import BILL_STANDS, imported_bills
from core.storage.tables.memberships import memberships
from core.storage.tables.tariffs import options
from core.storage.transaction import Transaction
from locales import Text

# The first of each holds until an operator chooses another.
CHOICES: dict[str, tuple[str, ...]] = {
    "bands": ("whole_month", "marginal"),
    "estimates": ("off", *ESTIMATE_METHODS),
    "settlement": ("yearly", "monthly"),
    BILLING: (LUYS, EXTERNAL),
}
_MAX_WEIGHT = Decimal(10**6)
_ROW = options.c
_OPTIONS = Prepared(
    select(_ROW.name, _ROW.value, _ROW.starts, _ROW.signed_after, _ROW.usage_factor, _ROW.weights).order_by(
        _ROW.starts, _ROW.id
    )
)


@dataclass(frozen=True, slots=True)
class Option:
    name: str
    value: str
    starts: Month
    signed_after: date | None = None
    usage_factor: Decimal | None = None
    weights: Sequence[Decimal] | None = None


async def list_options(tx: Transaction) -> list[Option]:
    """Returns the billing options, oldest first. Of two for one month, the later holds."""
    return [
        Option(name, value, starts, signed_after, factor, weights and tuple(map(Decimal, weights)))
        for name, value, starts, signed_after, factor, weights in await _OPTIONS.rows(tx)
    ]


async def set_option(tx: Transaction, *, option: Option) -> None:
    tx.actor.require("admin")
    _check(option)
    await lock_billing(tx)
    same = [
        each for each in await list_options(tx) if (each.name, each.starts) == (option.name, option.starts)
    ]
    if same and plain(same[-1]) == plain(option):
        return
    if option.name == "settlement":
        founders = select(memberships.c.founder_id)
        netted = await tx.scalar(select(func.max(bills.c.month)).where(bills.c.account_id.in_(founders)))
        if netted is not None and option.starts <= netted:
            raise Conflict(Text("books.already_netted", month=netted), field="starts")
    if option.name == BILLING:
        await _hand_over(tx, option)
    if option.name != "estimates":
        imported = select(imported_bills.c.account_id, literal("terms")).distinct()
        imported = imported.where(BILL_STANDS, imported_bills.c.month >= option.starts)
        await tx.execute(insert(rechecks).from_select(["account_id", "cause"], imported))
    given = {name: getattr(option, name) for name in Option.__match_args__}
    entered = {"weights": plain(option.weights), "entered_at": tx.now, "entered_by": str(tx.actor)}
    await tx.execute(insert(options), given | entered)
    await audit(tx, "option.set", option=option)


async def _hand_over(tx: Transaction, option: Option) -> None:
    """Lifts the holds of months that go to another system. Refuses to take back any that it has billed."""
    later = [each.starts for each in await list_options(tx) if each.name == BILLING]
    until = min((each for each in later if each > option.starts), default=Month.of(date.max))
    if option.value == EXTERNAL:
        theirs = held_bills.c.month >= option.starts, held_bills.c.month < until
        await tx.execute(delete(held_bills).where(*theirs, ~held_bills.c.in_correction))
    elif span := (await load_external_months(tx)).span_of(month_key(option.starts)):
        row = imported_bills.c
        counted = select(func.max(row.month)).where(BILL_STANDS, row.counts, row.month < until)
        if (last := await tx.scalar(counted)) and last >= option.starts:
            raise Conflict(Text("external.option.billed_there", month=last, next=last + 1), field="starts")
        if span[1] and await tx.scalar(select(bills.c.id).where(bills.c.month >= month_of(span[1])).limit(1)):
            raise Conflict(Text("external.option.billed_since", month=month_of(span[1])), field="starts")


def _check(option: Option) -> None:
    if option.name not in CHOICES:
        raise Refusal(Text("books.not_one_of", choices=", ".join(CHOICES)), field="name")
    if option.value not in CHOICES[option.name]:
        raise Refusal(Text("books.not_one_of", choices=", ".join(CHOICES[option.name])), field="value")
    check_day(option.starts.start, "starts")
    for field, given, applies in (
        ("signed_after", option.signed_after, option.name == "settlement"),
        ("usage_factor", option.usage_factor, option.value == "capacity"),
        ("weights", option.weights, option.value == "profile"),
    ):
        if given is not None and not applies:
            raise Refusal(Text("books.does_not_apply", field=field, value=option.value), field=field)
    if option.value == "capacity":
        if option.usage_factor is None:
            raise Refusal(Text("books.usage_factor_needed"), field="usage_factor")
        check_number(option.usage_factor, "usage_factor", places=3, limit=Decimal(1))
    for weight in option.weights or ():
        check_number(weight, "weights", places=6, limit=_MAX_WEIGHT)
    if option.value in ESTIMATE_METHODS:
        with refusing_rule_errors():
            estimate(
                method=option.value,
                month=option.starts,
                history={},
                weights=option.weights,
                usage_factor=option.usage_factor,
            )
