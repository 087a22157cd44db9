"""Ending a supply contract, after which the universal supplier supplies the card again (§68, §69)."""

from dataclasses import dataclass
from datetime import date

from core.formats.steps import explain_error
from core.refusals import Conflict, Refusal
from core.rules import suppliers as rules
from core.rules.errors import RuleError
from core.rules.months import Month
from core.rules.steps import Step
from core.services.billing.calculation.locks import lock_books
from core.services.billing.calculation.supply_terms import supply_terms_of
from core.services.calendar import load_calendar
from core.services.identity import codes
from core.services.staff.alerts import raise_alert
from core.services.suppliers.register import supplier_by_id
from core.services.suppliers.switching import FURTHEST_AHEAD, OLDEST_PAPER
from core.services.suppliers.terms import append_term, notice_alert
from core.services.validation import check_day
from core.storage.accounts import Account, account_by_id
from core.storage.transaction import Transaction
from locales import Language, Text

_PURPOSE = "leave_supplier"


@dataclass(frozen=True, slots=True)
class Ending:
    """`returns_in` is the universal supplier's first month. `pass_on_by` is for a customer's notice."""

    supplier: str
    noticed_on: date
    earliest: date
    returns_in: Month
    pass_on_by: date | None
    steps: tuple[Step, ...]


async def plan_ending(
    tx: Transaction,
    *,
    account: Account,
    by: rules.EndedBy,
    noticed_on: date | None = None,
    wanted_on: date | None = None,
) -> Ending:
    """Works out when a notice would end the card's supply contract, or refuses it.

    The limit of §25 never bars it. A notice that is passed on late never reaches a month that has begun.
    """
    account.require_open()
    noticed_on = noticed_on or tx.today
    # A supplier's own notice runs from the day on which the distributor has it too (§68(3)).
    is_its_own = tx.actor.supplier_id and by == "supplier"
    oldest = tx.today if is_its_own else tx.today - OLDEST_PAPER
    check_day(noticed_on, "noticed_on", earliest=oldest, latest=tx.today)
    if wanted_on:
        check_day(wanted_on, "wanted_on", latest=tx.today + FURTHEST_AHEAD)
    calendar = await load_calendar(tx)
    try:
        timing = rules.ending_timing(calendar, noticed=noticed_on, by=by, wanted=wanted_on)
    except RuleError as error:
        raise Refusal(explain_error(error), field="wanted_on") from None
    if (wanted_on or timing.earliest) < tx.today:
        timing = rules.ending_timing(calendar, noticed=noticed_on, by=by, wanted=tx.today)
    terms, month = await supply_terms_of(tx, account.id), timing.holds_from
    # The contract that runs then or, if it has yet to begin, the next.
    for term in (rules.term_in(terms, month), *(each for each in terms if each.since > month)):
        if term and term.supplier_id and tx.actor.supplier_id in (None, term.supplier_id):
            supplier = await supplier_by_id(tx, term.supplier_id)
            pass_on_by = (
                rules.suppliers_deadline(calendar, noticed_on, "69").day if by == "customer" else None
            )
            month = max(month, term.since)
            return Ending(supplier.name, noticed_on, timing.earliest, month, pass_on_by, timing.steps)
    raise Conflict(Text("supplier.nothing_to_end", card=account.card, starts=month.start))


async def record_ending(
    tx: Transaction,
    *,
    account: Account,
    by: rules.EndedBy,
    noticed_on: date | None = None,
    wanted_on: date | None = None,
) -> Ending:
    """Records a notice or an agreement, and alerts staff, who decide on the price of §82."""
    await lock_books(tx, [account.id])
    account = await account_by_id(tx, account.id)
    ending = await plan_ending(tx, account=account, by=by, noticed_on=noticed_on, wanted_on=wanted_on)
    await append_term(tx, account, since=ending.returns_in, origin=by, noticed_on=ending.noticed_on)
    key = "supplier.alert.notice_in_chat" if tx.actor.kind == "customer" else "supplier.alert.notice"
    await raise_alert(
        tx,
        key=notice_alert(max(each.id for each in await supply_terms_of(tx, account.id))),
        text=Text(key, card=account.card, supplier=ending.supplier, starts=ending.returns_in.start),
        account_id=account.id,
    )
    return ending


async def request_return(tx: Transaction, *, account: Account, language: Language) -> None:
    """Sends the code with which a customer confirms their notice."""
    await plan_ending(tx, account=account, by="customer")
    act = Text("supplier.chat.act", card=account.card)
    await codes.send_code(tx, account=account, purpose=_PURPOSE, act=act, language=language)


async def give_notice(tx: Transaction, *, account: Account, code: str) -> Ending | None:
    """Gives the customer's notice if the code is right. Commit a None too, so that the try counts."""
    await lock_books(tx, [account.id])
    if not await codes.redeem_code(tx, account=account, purpose=_PURPOSE, code=code):
        return None
    return await record_ending(tx, account=account, by="customer")
