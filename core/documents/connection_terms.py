"""A connection contract's particulars and its charge, to print and sign beside the Commission's model form.

It is no kind of attachment, since the applicant may have no card.
"""

from core.actors import Actor
from core.documents.draft import Draft
from core.documents.parts import BLANK, Fact, Part, day
from core.documents.render import Document, render_draft
from core.runtime import Runtime
from core.services.connections.records import Connection, application_by_number, connection_of
from core.services.connections.wording import terms_of
from locales import Language, Text

_TO_SIGN = "_" * 32


async def print_terms(runtime: Runtime, actor: Actor, *, number: str, language: Language) -> Document:
    async with runtime.read(actor) as tx:
        connection = await connection_of(tx, await application_by_number(tx, number))
    return await render_draft(runtime, _draft(connection), language)


def _draft(connection: Connection) -> Draft:
    case = connection.case
    customer: list[Fact] = [
        (Text("document.customer"), case.customer),
        (Text("document.address"), connection.address),
        (Text("document.card_number"), connection.card or case.card or BLANK),
    ]
    dates: list[Fact] = [
        (Text("solar.document.status"), connection.stage_label),
        (Text("solar.document.offered_on"), day(connection.offered_on)),
        (Text("solar.document.signed_on"), day(connection.signed_on)),
        (Text("connection.document.advance_by"), day(connection.advance_by)),
        (Text("connection.document.connect_by"), day(connection.connect_by)),
    ]
    signatures: list[Fact] = [
        (Text("connection.document.distributor"), _TO_SIGN),
        (Text("document.customer"), _TO_SIGN),
    ]
    annex = 3 if connection.purpose == "developer" else 1
    parts = [
        Part(Text("solar.document.applicant"), facts=customer),
        Part(Text("solar.document.terms"), lines=terms_of(connection)),
        Part(Text("connection.document.dates"), facts=dates),
        Part(
            Text("connection.document.signatures"),
            facts=signatures,
            note=Text("connection.document.model_form", annex=annex),
        ),
    ]
    data = {"subtitle": case.title, "parts": parts}
    return Draft("sheet", f"connection-{case.number}", Text("connection.document.title"), data)
