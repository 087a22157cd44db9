"""Applicants' papers and identity numbers: taking them in, and showing them to staff who need them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import timedelta

from sqlalchemy import select

from core.actors import Actor
from core.refusals import Forbidden, NotFound, OverLimit, Refusal
from core.runtime import Runtime
from core.services.cases.records import Case
from core.services.contracts.applications import MoveIn, move_in_by_number
from core.services.contracts.loose_papers import note_loose_paper
from core.services.photos.intake import take_in_photos
from core.storage.allowances import Allowance
from core.storage.audit import audit
from core.storage.photo_files import has_photo_file, load_photo_file, save_photo_file
from core.storage.tables.contracts import move_ins, papers
from core.storage.transaction import Transaction
from locales import Text

FILES_OF_A_PAPER = 10
# Strangers can send these, and each takes room on the disk.
FILES_A_DAY = Allowance("paper_files", 60, timedelta(days=1))
MEDIA_TYPES = {"jpg": "image/jpeg", "pdf": "application/pdf"}


@dataclass(frozen=True, slots=True)
class PaperFile:
    """A file that is stored, but belongs to no application yet."""

    digest: str
    ending: str = "jpg"


@dataclass(frozen=True, slots=True)
class Identity:
    id_number: str = ""
    social_number: str = ""
    tax_number: str = ""
    bank_account: str = ""
    replies: list[str] = field(default_factory=list)  # in full, where the case shows them without numbers


@dataclass(frozen=True, slots=True)
class Download:
    filename: str
    media_type: str
    content: bytes


def is_pdf(content: bytes) -> bool:
    return content.startswith(b"%PDF")


async def take_in_papers(
    runtime: Runtime, *, person_id: int, contents: Sequence[bytes]
) -> tuple[list[PaperFile], list[Refusal]]:
    """Stores photos without their metadata, and PDFs as they are, unopened. Call it outside a transaction."""
    async with runtime.write() as tx:
        allowed = [content for content in contents if await FILES_A_DAY.take(tx, str(person_id))]
    files, refusals = await _store(runtime, allowed)
    async with runtime.write() as tx:
        for file in files:
            await note_loose_paper(tx, person_id=person_id, digest=file.digest, ending=file.ending)
    for file in files:
        # An abandoned copy of the same file may have been deleted in between.
        if not await has_photo_file(runtime.settings, file.digest, file.ending):
            await _store(runtime, allowed)
    if len(allowed) < len(contents):
        refusals.append(OverLimit(Text("movein.too_many_files_today")))
    return files, refusals


async def _store(runtime: Runtime, contents: Sequence[bytes]) -> tuple[list[PaperFile], list[Refusal]]:
    pictures = [content for content in contents if not is_pdf(content)]
    photos, refusals = await take_in_photos(runtime, contents=pictures, meter=None)
    files = [PaperFile(photo.digest) for photo in photos]
    for content in filter(is_pdf, contents):
        digest = await save_photo_file(runtime.settings, content, "pdf")
        files.append(PaperFile(digest, "pdf"))
    return files, refusals


async def attach_files(tx: Transaction, application: MoveIn, kind: str, files: Sequence[PaperFile]) -> None:
    if kind not in application.allowed_papers:
        raise Refusal(Text("movein.paper_not_asked"), field="kind")
    shared = {"case_id": application.case.id, "kind": kind, "received_at": tx.now}
    rows = [{**shared, "digest": file.digest, "ending": file.ending} for file in files]
    await tx.execute(tx.insert(papers).on_conflict_do_nothing(), rows)


def may_see_identity(actor: Actor, case: Case) -> bool:
    return actor.may("supervisor") or (actor.staff_id is not None and actor.staff_id == case.assignee_id)


async def view_identity(tx: Transaction, *, application: MoveIn) -> Identity:
    """Returns the applicant's numbers to the assignee or a supervisor, and records that they were seen."""
    await _record_viewing(tx, application.case, "movein.identity_viewed")
    return Identity(**await tx.scalar(select(move_ins.c.identity).filter_by(case_id=application.case.id)))


async def view_paper(runtime: Runtime, actor: Actor, *, number: str, paper_id: int) -> Download:
    """Returns a paper to the assignee or a supervisor, once the viewing is on record."""
    async with runtime.write(actor) as tx:
        application = await move_in_by_number(tx, number)
        if not (paper := next((each for each in application.papers if each.id == paper_id), None)):
            raise NotFound(Text("movein.no_such_paper"), field="paper_id")
        await _record_viewing(tx, application.case, "movein.paper_viewed", paper=paper.id)
        digest = await tx.scalar(select(papers.c.digest).filter_by(id=paper.id))
    content = await load_photo_file(runtime.settings, digest, paper.ending)
    if content is None:
        raise NotFound(Text("movein.paper_gone"))
    name = f"{application.case.number}-{paper.kind}-{paper.id}.{paper.ending}"
    return Download(name, MEDIA_TYPES[paper.ending], content)


async def _record_viewing(tx: Transaction, case: Case, action: str, **details: object) -> None:
    if not may_see_identity(tx.actor, case):
        raise Forbidden(Text("movein.only_assignee"))
    await audit(tx, action, account_id=case.card_id, case=case.number, **details)
