"""Importing a file: a preview first, and then the very bytes that were previewed."""

import asyncio
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import get_args

from aiohttp import BodyPartReader

from api.console.routes import Again, Done, Menu, Pages, View
from api.console.visit import Visit
from core.formats.folding import cleaned
from core.imports.cells.numbers import DecimalMark
from core.imports.files.encodings import LEGACY_NAMES
from core.imports.importing import KINDS, import_file, kind_for
from core.imports.limits import MAX_UPLOAD_BYTES, MEGABYTE
from core.imports.report import Report
from core.imports.uploads import forget_upload, keep_upload, restore_upload
from core.refusals import OverLimit, Refusal
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()

_MARKS: tuple[DecimalMark, ...] = get_args(DecimalMark)
_LONGEST_NAME = 200


@pages.page("/import", role="supervisor", menu=Menu(Text("imports.page.title"), "billing", 70))
async def import_page(visit: Visit, _tx: Transaction) -> View:
    return View(
        "imports.html",
        kinds={name: kind for name, kind in KINDS.items() if visit.actor.may(kind.role)},
        report=None,
        token=None,
        marks=_MARKS,
        encodings=list(LEGACY_NAMES.items()),
        megabytes=MAX_UPLOAD_BYTES // MEGABYTE,
    )


@pages.slow_act("/import", role="supervisor", on=import_page)
async def preview(visit: Visit) -> Again:
    kind_for(visit.actor, visit.form.text("kind"))
    if visit.upload is None or not visit.upload.filename:
        raise Refusal(Text("imports.upload.needed"), field="file")
    name = cleaned(visit.upload.filename)[:_LONGEST_NAME]
    with TemporaryDirectory(prefix="luys-") as folder:
        path = Path(folder, "upload")
        await _receive(visit.upload, path)
        report = await _import(visit, path, name, dry_run=True)
        if report.problem_count or not (report.added or report.updated):
            return Again(report=report, name=name)
        return Again(
            report=report, name=name, token=await keep_upload(visit.runtime, path=path, actor=visit.actor)
        )


@pages.slow_act("/import/confirm", role="supervisor", on=import_page)
async def confirm(visit: Visit) -> Done | Again:
    """Imports the file that was previewed. The file is checked afresh, since the books may have moved."""
    token, name = visit.form.text("token"), cleaned(visit.form.text("name"))[:_LONGEST_NAME]
    with TemporaryDirectory(prefix="luys-") as folder:
        path = Path(folder, "upload")
        await restore_upload(visit.runtime, token=token, path=path, actor=visit.actor)
        report = await _import(visit, path, name, dry_run=False)
    async with visit.runtime.write(visit.actor) as tx:
        await forget_upload(tx, token=token)
    if report.problem_count:
        return Again(report=report, name=name)
    return Done(Text("imports.page.done", sentences=[report.outcome, *report.consequences]))


async def _import(visit: Visit, path: Path, name: str, *, dry_run: bool) -> Report:
    return await import_file(
        visit.runtime,
        kind=visit.form.text("kind"),
        path=path,
        actor=visit.actor,
        name=name,
        dry_run=dry_run,
        confirmed=visit.form.ticked("confirm"),
        reinstate=visit.form.ticked("reinstate"),
        decimal_mark=visit.form.optional_choice("decimal_mark", _MARKS),
        encoding=visit.form.optional_choice("encoding", LEGACY_NAMES),
    )


async def _receive(upload: BodyPartReader, path: Path) -> None:
    size = 0
    with path.open("wb") as file:
        while not upload.at_eof():
            try:
                chunk = await upload.read_chunk(MEGABYTE // 4)
            except (ValueError, AssertionError):  # aiohttp's ways of saying that the body broke off
                raise Refusal(Text("console.problem.unreadable_form"), field="file") from None
            if (size := size + len(chunk)) > MAX_UPLOAD_BYTES:
                raise OverLimit(
                    Text("imports.upload.too_large", limit=MAX_UPLOAD_BYTES // MEGABYTE), field="file"
                )
            await asyncio.to_thread(file.write, chunk)
