"""Merging a case with its duplicate, parting them again, and changing its kind."""

from api.console.routes import Done, Pages, Rehearsed, View
from api.console.visit import Visit
from core.rules.case_kinds import FILED_KINDS
from core.services.approvals.records import decision_waits
from core.services.cases.lateness import lateness_credited
from core.services.cases.records import Case, case_by_number
from core.services.casework.kind_changes import change_kind
from core.services.casework.merging import merge_case, merge_choices, merged_cases, unmerge_case
from core.services.casework.refiling import has_own_procedure
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


async def _case(visit: Visit, tx: Transaction) -> Case:
    return await case_by_number(tx, visit.path.text("number"))


@pages.page("/cases/{number}/filing", role="agent")
async def filing_page(visit: Visit, tx: Transaction) -> View:
    case = await _case(visit, tx)
    may_change = case.is_open and not await has_own_procedure(tx, case)
    return View(
        "case_filing.html",
        case=case,
        choices=await merge_choices(tx, case),
        merged=await merged_cases(tx, case),
        kinds=[kind for kind in FILED_KINDS if kind != case.kind] if may_change else [],
        outcome=None,
    )


async def _confirm(visit: Visit, tx: Transaction, outcome: Case, **shown: object) -> None:
    """Takes the act back and shows what it would do, unless the form confirms just that."""
    penalty = -await lateness_credited(tx, outcome)
    figures = f"{outcome.number} {outcome.kind} {outcome.deadline} {penalty}"
    if not visit.has_previewed(figures):
        raise Rehearsed(outcome=outcome, penalty=penalty, figures=figures, **shown)


@pages.act("/cases/{number}/merge", role="agent", on=filing_page)
async def merge(visit: Visit, tx: Transaction) -> Done:
    duplicate, into = [await case_by_number(tx, visit.form.text(name)) for name in ("duplicate", "into")]
    both_credited = all([each.card_id and await lateness_credited(tx, each) for each in (duplicate, into)])
    lapses = await decision_waits(tx, case_ids=[duplicate.id, into.id])
    into = await merge_case(tx, case=duplicate, into=into)
    await _confirm(visit, tx, into, duplicate=duplicate, both_credited=both_credited, lapses=lapses)
    return Done(Text("casework.page.done.merged"), f"/cases/{into.number}")


@pages.act("/cases/{number}/change-kind", role="agent", on=filing_page)
async def change_its_kind(visit: Visit, tx: Transaction) -> Done:
    kind, reason = visit.form.choice("kind", FILED_KINDS), visit.form.text("reason")
    case = await _case(visit, tx)
    lapses = await decision_waits(tx, case_ids=[case.id])
    case = await change_kind(tx, case=case, kind=kind, reason=reason)
    await _confirm(visit, tx, case, duplicate=None, both_credited=False, lapses=lapses)
    return Done(Text("casework.page.done.kind_changed"), f"/cases/{case.number}")


@pages.act("/cases/{number}/unmerge", role="supervisor", on=filing_page)
async def unmerge(visit: Visit, tx: Transaction) -> Done:
    duplicate = await case_by_number(tx, visit.form.text("duplicate"))
    case = await unmerge_case(tx, case=duplicate, reason=visit.form.text("reason"))
    return Done(Text("casework.page.done.unmerged"), f"/cases/{case.number}")
