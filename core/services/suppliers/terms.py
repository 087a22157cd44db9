"""Recording who supplies a card from a month on (§25), and taking a mistaken entry back."""

from dataclasses import dataclass
from datetime import date, datetime

from sqlalchemy import insert, select, update

from core.refusals import Conflict, NotFound, Refusal
from core.rules.months import Month
from core.rules.suppliers import ENDED_BY, Origin, SupplyTerm, supplied_between, term_in
from core.services.approvals.acts import approvable
from core.services.billing.calculation.locks import lock_books
from core.services.billing.calculation.supply_terms import supply_terms_of
from core.services.billing.changes.memberships import list_memberships
from core.services.billing.corrections.differences import Correction
from core.services.billing.corrections.posting import correct_bills
from core.services.messaging.notifications import notify
from core.services.staff.alerts import withdraw_alert
from core.services.suppliers.register import Supplier, supplier_by_code, supplier_by_id
from core.services.validation import check_day, checked_text
from core.storage.accounts import Account, account_by_id
from core.storage.audit import audit
from core.storage.tables.suppliers import supplier_switches, suppliers, supply_terms
from core.storage.transaction import Transaction
from locales import Text

_CAUSE = "supplier"
_ROW = supply_terms.c


@dataclass(frozen=True, slots=True)
class SupplyEntry:
    """A supply term as it was entered. With no `supplier`, it is the universal supplier's."""

    id: int
    since: Month
    origin: str
    last_resort: bool
    case_id: int | None
    noticed_on: date | None
    reason: str
    entered_at: datetime
    entered_by: str
    taken_back_at: datetime | None
    taken_back_by: str | None
    taken_back_because: str | None
    supplier: str | None

    @property
    def label(self) -> Text:
        return describe_term(self)


def describe_term(term: SupplyTerm | SupplyEntry | None) -> Text:
    if term and term.supplier:
        return Text("supplier.named", supplier=term.supplier)
    return Text("supplier.last_resort" if term and term.last_resort else "supplier.universal")


async def list_entries(tx: Transaction, *, account_id: int) -> list[SupplyEntry]:
    """Lists the card's supply terms as they were entered, newest first, with those taken back."""
    query = select(*(_ROW[name] for name in SupplyEntry.__match_args__[:-1]), suppliers.c.name)
    query = query.outerjoin_from(supply_terms, suppliers).where(_ROW.account_id == account_id)
    return [SupplyEntry(*row) for row in await tx.execute(query.order_by(_ROW.id.desc()))]


async def present_supplier(tx: Transaction, account: Account) -> Supplier | None:
    """Returns today's supplier, or None for the universal one. A closed card has none (§68(4))."""
    term = term_in(await supply_terms_of(tx, account.id), Month.of(tx.today))
    if account.closed_on or not (term and term.supplier_id):
        return None
    return await supplier_by_id(tx, term.supplier_id)


async def append_term(
    tx: Transaction,
    account: Account,
    *,
    since: Month,
    origin: Origin,
    supplier: Supplier | None = None,
    last_resort: bool = False,
    **columns: object,
) -> Correction:
    """Stores a locked card's term, tells the customer, and corrects the billed months that it reaches."""
    row = insert(supply_terms).values(
        {"reason": "", **columns, "account_id": account.id, "since": since, "origin": origin}
        | {"supplier_id": supplier and supplier.id, "last_resort": last_resort}
        | {"entered_at": tx.now, "entered_by": str(tx.actor)}
    )
    async with tx.connection.begin_nested():
        term_id = await tx.scalar(row.returning(_ROW.id))
        await _refuse_netted(tx, account)
    await audit(
        tx,
        "supplier.changed" if supplier else "supplier.last_resort" if last_resort else "supplier.returned",
        account_id=account.id,
        supplier=supplier and supplier.name,
        starts=since.start,
        reason=columns.get("reason"),
    )
    if tx.actor.kind != "customer":
        whose = {"card": account.card, "starts": since.start}
        if supplier:
            told = Text("supplier.told.switched", **whose, supplier=supplier.name, contacts=supplier.contacts)
        else:
            told = Text("supplier.told.last_resort" if last_resort else "supplier.told.returned", **whose)
        await notify(tx, account_id=account.id, key=f"supply-term:{term_id}", text=told)
    return await _correct_from(tx, account, since)


@approvable("supply_term", credits_only=True)
async def state_supply(
    tx: Transaction,
    *,
    account: Account,
    since: Month,
    supplier: str | None = None,
    last_resort: bool = False,
    reason: str,
) -> Correction:
    """Enters who supplies the card from a month on, with no application. `supplier` is a code.

    It is for a switch made before Luys, for a correction, and for assigning the price of §82.
    """
    tx.actor.require("supervisor")
    check_day(since.start, "since")
    reason = checked_text(reason, "reason")
    chosen = await supplier_by_code(tx, supplier) if supplier else None
    if chosen and last_resort:
        raise Refusal(Text("supplier.last_resort_is_universal"), field="last_resort")
    await lock_books(tx, [account.id])
    account = await account_by_id(tx, account.id)
    if account.final_month and since > account.final_month:
        account.require_open()
    term = term_in(await supply_terms_of(tx, account.id), since)
    if ((term.supplier_id, term.last_resort) if term else (None, False)) == (
        chosen and chosen.id,
        last_resort,
    ):
        raise Conflict(Text("supplier.no_change", month=since), field="since")
    return await append_term(
        tx, account, since=since, origin="stated", supplier=chosen, last_resort=last_resort, reason=reason
    )


@approvable("supply_term_taken_back", credits_only=True)
async def take_back_term(tx: Transaction, *, account: Account, term_id: int, reason: str) -> Correction:
    """Takes back a switch, a notice or an entry, and corrects the billed months as if it had never been."""
    tx.actor.require("supervisor")
    reason = checked_text(reason, "reason")
    await lock_books(tx, [account.id])
    entries = {each.id: each for each in await list_entries(tx, account_id=account.id)}
    if (entry := entries.get(term_id)) is None:
        raise NotFound(Text("terms.no_such_change"), field="term_id")
    if entry.taken_back_at:
        raise Conflict(Text("terms.taken_back_already"))
    following = [each for each in await supply_terms_of(tx, account.id) if each.since >= entry.since]
    following = [each for each in following if each.id != term_id]
    if entry.supplier and following and following[0].origin in ENDED_BY and following[0].id > term_id:
        raise Conflict(Text("supplier.notice_first"))  # It would end the contract of whoever came before.
    taken = {"taken_back_at": tx.now, "taken_back_by": str(tx.actor), "taken_back_because": reason}
    async with tx.connection.begin_nested():
        await tx.execute(update(supply_terms).filter_by(id=term_id).values(taken))
        await _refuse_netted(tx, account)
    if entry.case_id:
        ended = {"stage": "taken_back", "grounds": reason}
        await tx.execute(update(supplier_switches).filter_by(case_id=entry.case_id).values(ended))
    await withdraw_alert(tx, key=notice_alert(term_id))
    await audit(tx, "supplier.taken_back", account_id=account.id, starts=entry.since.start, reason=reason)
    now = describe_term(term_in(await supply_terms_of(tx, account.id), entry.since))
    told = Text("supplier.told.taken_back", card=account.card, starts=entry.since.start, now=now)
    await notify(tx, account_id=account.id, key=f"supply-term-taken-back:{term_id}", text=told)
    return await _correct_from(tx, account, entry.since)


def notice_alert(term_id: int) -> str:
    return f"supply-notice:{term_id}"


async def _correct_from(tx: Transaction, account: Account, since: Month) -> Correction:
    if since > Month.of(tx.today):
        return Correction()
    return await correct_bills(tx, account_id=account.id, cause=_CAUSE)


async def _refuse_netted(tx: Transaction, account: Account) -> None:
    terms = await supply_terms_of(tx, account.id)
    for membership in await list_memberships(tx, account_id=account.id):
        if supplied_between(terms, membership.since, membership.until):
            raise Conflict(Text("supplier.unmet.not_netted"))
