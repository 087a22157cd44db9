"""A summary of the terms on which a power-flow contract is offered. It is not the contract's own text."""

from collections.abc import Iterator

from core.documents.draft import Draft
from core.documents.parts import BLANK, Cell, Fact, Part, Table, day, holder_facts, month, number
from core.refusals import NotFound
from core.rules.eligibility import takes_effect
from core.services.billing.calculation.terms import load_terms
from core.services.solar.records import Application, application_by_number
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Text


async def draft(tx: Transaction, *, account: Account, subject: str) -> Draft:
    application = await application_by_number(tx, subject, account_ids=[account.id])
    if application.offer is None:
        raise NotFound(Text("solar.document.no_offer", number=application.number), field="subject")
    applicant = [*holder_facts(account), (Text("solar.document.kw"), number(application.installed_kw))]
    parts = [
        Part(Text("solar.document.applicant"), facts=applicant),
        *([Part(Text("solar.document.points"), table=_points(application))] if application.points else []),
        Part(Text("solar.document.terms"), facts=await _terms(tx, application)),
        Part(
            Text("solar.document.signing"),
            facts=list(_dates(application)),
            lines=[Text("solar.document.how_to_sign")] if application.status == "offered" else [],
            note=Text("solar.document.only_a_summary"),
        ),
    ]
    data = {"subtitle": Text("solar.document.offer_subtitle", number=application.number), "parts": parts}
    return Draft("sheet", f"offer-{application.number}", Text("solar.document.offer_title"), data)


def _points(application: Application) -> Table:
    rows: list[list[Cell]] = [
        [
            point.card,
            point.name or BLANK,
            Text(f"solar.role.{'leaving' if point.state == 'leaving' else 'own' if point.own else 'member'}"),
            number(point.installed_kw),
        ]
        for point in application.points
    ]
    head: list[Cell] = [
        Text("document.card_number"),
        Text("document.customer"),
        "",
        Text("document.column.plant_kw"),
    ]
    return Table(head, rows, words=3)


async def _terms(tx: Transaction, application: Application) -> list[Fact]:
    signed = application.signed_on or application.case.closed_on or tx.today
    terms = await load_terms(tx)
    # A year's first period can be one month long too, so look at the one after it.
    first = terms.settlement_period(takes_effect(signed), signed=signed)
    following = terms.settlement_period(first.through + 1, signed=signed)
    names = [
        "start",
        "netting",
        "surplus",
        "monthly" if following.first == following.through else "yearly",
        "readings",
    ]
    if application.points:
        names += ["sharing", "distribution"]
    if any(not point.own for point in application.points):
        names.append("group")
    return [(Text(f"solar.document.about.{name}"), Text(f"solar.document.term.{name}")) for name in names]


def _dates(application: Application) -> Iterator[Fact]:
    yield Text("solar.document.status"), application.status_label
    yield Text("solar.document.offered_on"), day(application.case.closed_on)
    if application.signed_on:
        yield Text("solar.document.signed_on"), day(application.signed_on)
        yield Text("solar.document.starts"), month(application.starts)
    else:
        yield Text("solar.document.sign_by"), day(application.sign_by)
        yield Text("solar.document.last_day"), day(application.last_day)
