"""Recording changes to many cards' terms, and taking them back. Billed months are queued for correction."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from datetime import date
from typing import Any, Literal

from sqlalchemy import bindparam, insert, select, update

from core.rules.card_terms import FOR_GOOD, FROM_THE_START, CardTerms, TermsEntry, TermsHistory
from core.rules.metering import counts_from
from core.rules.units import from_wh, trimmed
from core.services.billing.calculation.terms_history import (
    TERM_COLUMNS,
    append_entries,
    baselines,
    load_histories,
)
from core.services.billing.changes.terms_planning import (
    CardState,
    ChangedTerm,
    Plan,
    TermsChange,
    plan_change,
)
from core.services.billing.corrections.posting import TERMS
from core.services.billing.corrections.rechecks import queue_imported
from core.services.billing.ledger.bills import last_billed
from core.storage.accounts import lock_accounts
from core.storage.stored import among, stored
from core.storage.tables.accounts import accounts, meters
from core.storage.tables.audit import audit_events
from core.storage.tables.books import rechecks
from core.storage.tables.card_terms import card_terms
from core.storage.tables.imported_bills import imported_bills
from core.storage.transaction import Transaction
from core.storage.withdrawals import METER_STANDS

_ROW = card_terms.c
_TAKING_BACK = card_terms.alias("taking_back")
_SAID_BY_FILES = (
    select(_ROW.account_id, _ROW.origin, _ROW.file_row, _TAKING_BACK.c.origin)
    .add_columns(*(stored(_ROW[name]) for name in TERM_COLUMNS))
    .outerjoin_from(card_terms, _TAKING_BACK, _TAKING_BACK.c.takes_back_id == _ROW.id)
)
_SHOW_IN_ROW = (
    update(accounts)
    .where(accounts.c.id == bindparam("account_id"))
    .values({name: bindparam(f"new_{name}", type_=stored(accounts.c[name]).type) for name in TERM_COLUMNS})
)


async def record_changes(tx: Transaction, changes: Sequence[TermsChange]) -> list[Plan]:
    """Records the changes in order, and returns what each did.

    A file's dated row that was recorded before does nothing, so an old file undoes no later change.
    """
    known, refused = await _said_by_files(tx, {each.account_id for each in changes if each.by == "file"})
    ids = {each.account_id for each in changes if (each.account_id, each.file_row) not in known}
    await lock_accounts(tx, ids)
    histories = await load_histories(tx, {each.account_id for each in changes})
    unrecorded = await baselines(tx, ids - histories.keys())
    histories |= {key: TermsHistory(entries) for key, entries in unrecorded.items()}
    cards = await _states(tx, ids, histories, refused)
    plans, rows = [], list[tuple[int, TermsEntry, str | None, str]]()
    for change in changes:
        key = change.account_id
        if (key, change.file_row) in known:
            plans.append(Plan(outdated=_replaced(histories.get(key), change)))
            continue
        plans.append(plan := plan_change(cards[key], change, tx.today))
        entries = plan.entries
        if entries:
            rows += [(key, entry, None, "") for entry in unrecorded.pop(key, ())]
        elif change.file_row:
            entries = [TermsEntry(0, "seen", FROM_THE_START, FOR_GOOD)]
        rows += [(key, entry, change.file_row, change.reason) for entry in entries]
    await append_entries(tx, rows)
    changed = [(change, each) for change, plan in zip(changes, plans, strict=True) for each in plan.changed]
    await _audit(tx, changed)
    await _show_in_rows(tx, {change.account_id: cards[change.account_id].history for change, _ in changed})
    await _queue_corrections(tx, [(change.account_id, each.starts) for change, each in changed])
    return plans


async def take_back_entries(
    tx: Transaction,
    entry_ids: Collection[int],
    *,
    reason: str,
    origin: Literal["taken_back", "undone"],
    cause: str = TERMS,
) -> None:
    """Takes back these entries of `card_terms`, each by an entry that names it.

    Baselines, and entries that are taken back already, are passed over. After `undone` a file may make the
    same change again; after `taken_back` only staff can.
    """
    named = among(tx, _ROW.id, entry_ids), _ROW.origin.in_(("stated", "file", "meter", "seen"))
    await lock_accounts(tx, set((await tx.execute(select(_ROW.account_id).where(*named))).scalars()))
    standing = ~select(_TAKING_BACK.c.id).where(_TAKING_BACK.c.takes_back_id == _ROW.id).exists()
    found = select(_ROW.id, _ROW.account_id, _ROW.origin, _ROW.starts).where(*named, standing)
    if not (entries := (await tx.execute(found)).all()):
        return
    shared = {"origin": origin, "reason": reason, "entered_at": tx.now, "entered_by": str(tx.actor)}
    await tx.execute(
        insert(card_terms),
        [{"account_id": each.account_id, "takes_back_id": each.id, **shared} for each in entries],
    )
    changes = [(each.account_id, each.starts or FROM_THE_START) for each in entries if each.origin != "seen"]
    await show_todays_terms(tx, {key for key, _ in changes})
    await _queue_corrections(tx, changes, cause)


async def show_todays_terms(tx: Transaction, account_ids: Collection[int]) -> int:
    """Makes these cards' rows repeat the terms that hold today. Returns how many rows changed."""
    await lock_accounts(tx, account_ids)
    return await _show_in_rows(tx, await load_histories(tx, account_ids))


async def _said_by_files(
    tx: Transaction, account_ids: Collection[int]
) -> tuple[set[tuple[int, str]], dict[int, set[tuple[str, str | int]]]]:
    """Returns the dated rows that files have brought, and by card the undated values that staff took back."""
    known = set()
    refused: dict[int, set[tuple[str, str | int]]] = defaultdict(set)
    query = _SAID_BY_FILES.where(among(tx, _ROW.account_id, account_ids))
    for account_id, origin, file_row, fate, *terms in await tx.execute(query) if account_ids else ():
        if file_row and fate != "undone":
            known.add((account_id, file_row))
        elif (origin, fate) == ("file", "taken_back"):
            refused[account_id] |= set(zip(CardTerms._fields, terms, strict=True))
    return known, refused


def _replaced(history: TermsHistory | None, change: TermsChange) -> bool:
    """Says whether a dated row that was recorded before no longer holds on its own first day."""
    if history is None or change.starts is None:
        return False
    terms = {"group", "losses_wh"} & change.terms.keys() if change.meter else change.terms.keys()
    return any(history.value_on(term, change.starts) != change.terms[term] for term in terms)


async def _states(
    tx: Transaction,
    ids: Collection[int],
    histories: Mapping[int, TermsHistory],
    refused: Mapping[int, set[tuple[str, str | int]]],
) -> dict[int, CardState]:
    if not ids:
        return {}
    query = select(meters.c.account_id, meters.c.serial, meters.c.installed_on).where(METER_STANDS)
    in_order = query.order_by(meters.c.installed_on.nulls_first(), meters.c.id)
    own = defaultdict(list)
    for key, serial, installed in await tx.execute(in_order.where(among(tx, meters.c.account_id, ids))):
        own[key].append((serial, installed))
    unbilled_from = {key: month.end for key, month in (await last_billed(tx, ids)).items()}
    return {
        key: CardState(histories[key], own[key], unbilled_from.get(key), refused.get(key, set()))
        for key in ids
    }


async def _show_in_rows(tx: Transaction, histories: Mapping[int, TermsHistory]) -> int:
    if not histories:
        return 0
    shown = select(accounts.c.id, *(stored(accounts.c[name]) for name in TERM_COLUMNS))
    rows: list[dict[str, Any]] = []
    for key, *terms in await tx.execute(shown.where(among(tx, accounts.c.id, histories))):
        if (today := histories[key].on(tx.today)) != tuple(terms):
            values = {f"new_{name}": value for name, value in zip(TERM_COLUMNS, today, strict=True)}
            rows.append({"account_id": key, **values})
    if rows:
        await tx.execute(_SHOW_IN_ROW, rows)
    return len(rows)


async def _queue_corrections(
    tx: Transaction, first_days: Sequence[tuple[int, date]], cause: str = TERMS
) -> None:
    """Queues the cards for which one of these days lies in a billed month, or in its closing window."""
    billed = await last_billed(tx, {key for key, _ in first_days}) if first_days else {}
    touched = {
        key
        for key, day in first_days
        if key in billed and (day < billed[key].end or counts_from(day) == billed[key].end)
    }
    await tx.bulk_insert(rechecks, ("account_id", "cause"), [(key, cause) for key in sorted(touched)])
    if others := {key for key, _ in first_days} - touched:
        only_compared = among(tx, imported_bills.c.account_id, others), ~imported_bills.c.counts
        await queue_imported(tx, *only_compared, cause=cause)


async def _audit(tx: Transaction, changed: Sequence[tuple[TermsChange, ChangedTerm]]) -> None:
    event = {"at": tx.now, "actor": str(tx.actor)}
    actions = {"file": "card.updated", "staff": "terms.changed"}
    rows = [
        {
            **event,
            "action": actions[change.by],
            "account_id": change.account_id,
            "details": _details(change, each),
        }
        for change, each in changed
    ]
    if rows:
        await tx.execute(insert(audit_events), rows)


def _details(change: TermsChange, changed: ChangedTerm) -> dict[str, str]:
    term = changed.term
    before, after = (
        f"{trimmed(from_wh(int(value))):f}" if term in {"ratio", "losses_wh"} else str(value)
        for value in (changed.before, changed.after)
    )
    details = {"column": "losses_kwh" if term == "losses_wh" else term, "before": before, "after": after}
    if changed.starts != FROM_THE_START:
        details["starts"] = str(changed.starts)
    return details | ({"reason": change.reason} if change.reason else {})
