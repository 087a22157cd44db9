"""The group, losses, ratio and zones in an accounts file, which change a known card from a day."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from core.imports.journal import Undo
from core.imports.kinds.accounts.details import TERMS, Record
from core.imports.loading import Load
from core.refusals import Refusal
from core.services.billing.changes.terms_planning import TermsChange
from core.services.billing.changes.terms_recording import record_changes, take_back_entries
from core.services.validation import check_day
from core.storage.tables.card_terms import card_terms
from locales import Text


async def change_terms(load: Load, records: Sequence[Record], cards: Mapping[str, list[Any]]) -> set[int]:
    """Records what these rows say of their cards' terms. Returns the numbers of the rows that changed any."""
    changes = {}
    for record in records:
        card = cards[record["card"]][0]
        terms = {term: record[name] for name, term in TERMS.items() if record[name] is not None}
        if record["from"]:
            starts = date.fromordinal(record["from"])
            try:
                check_day(starts, "from")
            except Refusal as refusal:
                load.report.refuse(record["row"], "from", refusal.text)
            if not terms:
                load.report.refuse(record["row"], "from", Text("terms.file.nothing_dated"))
            changes[record["row"]] = TermsChange(card.id, terms, starts, record["meter"], "file")
        elif any(record[name] not in (None, getattr(card, name)) for name in TERMS):
            changes[record["row"]] = TermsChange(card.id, terms, None, record["meter"], "file")
    if not changes or load.report.problem_count:
        return set()
    plans = await record_changes(load.tx, list(changes.values()))
    load.report.tallies["outdated_terms"] += sum(plan.outdated for plan in plans)
    return {row for row, plan in zip(changes, plans, strict=True) if plan.changed}


async def take_back_terms(undo: Undo) -> None:
    async for ids in undo.added(card_terms):
        await take_back_entries(undo.tx, ids, reason=undo.reason, origin="undone", cause=undo.cause)
