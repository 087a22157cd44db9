"""Importing a file: a preview first, and then the very bytes that were previewed."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import get_args

from aiohttp import BodyPartReader, web
from pydantic import TypeAdapter

from api.console.routes import Again, Done, Menu, Pages, View
from api.console.visit import Visit
from core.formats.folding import cleaned
from core.imports.cells.numbers import DecimalMark
from core.imports.files.encodings import LEGACY_NAMES
from core.imports.importing import KINDS, import_file, kind_for
from core.imports.limits import MAX_UPLOAD_BYTES, MEGABYTE
from core.imports.matchings import LEAVE_OUT, Survey, remember, survey, with_remembered
from core.imports.report import Report
from core.imports.stated import DateOrder, Stated
from core.imports.uploads import forget_upload, keep_upload, restore_upload
from core.refusals import OverLimit, Refusal
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()

_MARKS: tuple[DecimalMark, ...] = get_args(DecimalMark)
_ORDERS: tuple[DateOrder, ...] = get_args(DateOrder)
_LONGEST_NAME = 200
_STATED = TypeAdapter(Stated)
_SETTLED_BY_A_CHOICE = ("imports.cell.two_ways", "imports.cell.two_days", "imports.cell.both_orders")
# By sender and form, the stage and its percent. It cannot be in the database: the import holds its lock.
_UNDER_WAY: dict[tuple[str, str], tuple[str, int]] = {}


@pages.page("/import", role="supervisor", menu=Menu(Text("imports.page.title"), "billing", 70))
async def import_page(visit: Visit, _tx: Transaction) -> View:
    return View(
        "imports.html",
        kinds={name: kind for name, kind in KINDS.items() if visit.actor.may(kind.role)},
        report=None,
        token=None,
        ready=False,
        survey=None,
        orders=_ORDERS,
        marks=_MARKS,
        encodings=list(LEGACY_NAMES.items()),
        megabytes=MAX_UPLOAD_BYTES // MEGABYTE,
    )


@pages.slow_act("/import", role="supervisor", on=import_page)
async def preview(visit: Visit) -> Again:
    kind_for(visit.actor, visit.form.text("kind"))
    if visit.upload is None or not visit.upload.filename:
        raise Refusal(Text("imports.upload.needed"), field="file")
    with TemporaryDirectory(prefix="luys-") as folder:
        path = Path(folder, "upload")
        await _receive(visit.upload, path)
        given = stated = _stated_in(visit)
        if found := await _survey(visit, path, given):
            async with visit.runtime.read(visit.actor) as tx:
                stated = await with_remembered(tx, found.fingerprint, given)
        name = cleaned(visit.upload.filename)[:_LONGEST_NAME]
        return await _previewed(visit, path, name, stated, token=None, remembered=stated != given)


@pages.slow_act("/import/match", role="supervisor", on=import_page)
async def match(visit: Visit) -> Again:
    """Previews the same file again, with its columns as the form matches them."""
    kind_for(visit.actor, visit.form.text("kind"))
    async with _restored(visit) as path:
        stated = _stated_in(visit)
        found = await _survey(visit, path, replace(stated, columns={}))
        try:
            if found and found.fingerprint == visit.form.text(
                "fingerprint"
            ):  # Else another sheet was chosen.
                among = [*found.columns, LEAVE_OUT]
                fields = {each.position: f"column_{each.position}" for each in found.headings}
                chosen = {at: visit.form.optional_choice(name, among) or "" for at, name in fields.items()}
                stated = found.with_choices(stated, chosen)
        except Refusal as refusal:
            visit.refusal = refusal
        return await _previewed(visit, path, _name_in(visit), stated, token=visit.form.text("token"))


@pages.slow_act("/import/confirm", role="supervisor", on=import_page)
async def confirm(visit: Visit) -> Done | Again:
    """Imports the file that was previewed. The file is checked afresh, since the books may have moved."""
    try:
        stated = _STATED.validate_json(visit.form.text("stated") or "{}")
    except ValueError:
        raise Refusal(Text("console.problem.unreadable_form")) from None
    async with _restored(visit) as path:
        report = await _import(visit, path, _name_in(visit), stated, dry_run=False)
        if not report.problem_count:
            await _remember(visit, path, stated)
    async with visit.runtime.write(visit.actor) as tx:
        await forget_upload(tx, token=visit.form.text("token"))
    if report.problem_count:
        return Again(report=report, name=_name_in(visit))
    return Done(Text("imports.page.done", sentences=[report.outcome, *report.consequences]))


@pages.download("/import/progress", role="supervisor")
async def progress(visit: Visit) -> web.Response:
    """Tells how far the sender's form has got, if this replica is the one at work on it."""
    stage, percent = _UNDER_WAY.get((str(visit.actor), visit.query.text("once")), (None, None))
    words = stage and Text("imports.progress", stage=Text(f"imports.stage.{stage}"), percent=percent)
    return web.json_response({"percent": percent, "words": words and words.render(visit.language)})


def _name_in(visit: Visit) -> str:
    return cleaned(visit.form.text("name"))[:_LONGEST_NAME]


def _stated_in(visit: Visit) -> Stated:
    form = visit.form
    day = form.optional_day("date_of_all")
    return Stated(
        decimal_mark=form.optional_choice("decimal_mark", _MARKS),
        encoding=form.optional_choice("encoding", LEGACY_NAMES),
        date_order=form.optional_choice("date_order", _ORDERS),
        columns={"date": day.isoformat()} if day else {},
        sheets=form.all("sheet"),
    )


@asynccontextmanager
async def _restored(visit: Visit) -> AsyncIterator[Path]:
    with TemporaryDirectory(prefix="luys-") as folder:
        path = Path(folder, "upload")
        await restore_upload(visit.runtime, token=visit.form.text("token"), path=path, actor=visit.actor)
        yield path


async def _survey(visit: Visit, path: Path, stated: Stated) -> Survey | None:
    kind = visit.form.text("kind")
    return await asyncio.to_thread(survey, path, kind, KINDS[kind].columns, stated)


async def _remember(visit: Visit, path: Path, stated: Stated) -> None:
    if found := await _survey(visit, path, replace(stated, columns={}, ignored=())):
        async with visit.runtime.write(visit.actor) as tx:
            await remember(tx, found, stated)


async def _previewed(
    visit: Visit, path: Path, name: str, stated: Stated, *, token: str | None, remembered: bool = False
) -> Again:
    """Shows what the file would do, or why it is refused, with its columns to match."""
    own = await _survey(visit, path, replace(stated, columns={}, ignored=()))
    found = await _survey(visit, path, stated) if stated.columns or stated.ignored else own
    report = None
    try:
        report = None if visit.refusal else await _import(visit, path, name, stated, dry_run=True)
    except Refusal as refusal:
        if isinstance(refusal, OverLimit) or found is None:
            raise
        visit.refusal = refusal
    sound = report is not None and not report.problem_count
    ready = report is not None and sound and bool(report.added or report.updated)
    if sound and not ready and token:  # There is nothing to confirm, but the next such file may hold more.
        await _remember(visit, path, stated)
    in_doubt = found is not None and (found.header.ignored or found.header.likely or len(found.sheets) > 1)
    if not token and (ready or in_doubt or remembered or report is None or _could_be_settled(report)):
        token = await keep_upload(visit.runtime, path=path, actor=visit.actor)
    return Again(
        report=report,
        name=name,
        token=token,
        ready=ready,
        survey=found,
        fingerprint=own and own.fingerprint,
        stated=stated,
        carried_choices=_STATED.dump_json(stated).decode(),
        remembered=remembered,
    )


def _could_be_settled(report: Report) -> bool:
    return any(each.cause.key in _SETTLED_BY_A_CHOICE for each in report.problems)


async def _import(visit: Visit, path: Path, name: str, stated: Stated, *, dry_run: bool) -> Report:
    key = str(visit.actor), visit.form.text("once")

    def moved(stage: str, done: int, total: int) -> None:
        if key in _UNDER_WAY:  # A thread may outlast its request.
            _UNDER_WAY[key] = stage, min(100 * done // max(total, 1), 100)

    _UNDER_WAY[key] = "reading", 0
    try:
        return await import_file(
            visit.runtime,
            kind=visit.form.text("kind"),
            path=path,
            actor=visit.actor,
            name=name,
            dry_run=dry_run,
            confirmed=visit.form.ticked("confirm"),
            reinstate=visit.form.ticked("reinstate"),
            bill_from=visit.form.optional_month("bill_from"),
            decimal_mark=stated.decimal_mark,
            encoding=stated.encoding,
            date_order=stated.date_order,
            columns=stated.columns,
            ignore_columns=stated.ignored,
            sheets=stated.sheets,
            progress=moved,
        )
    finally:
        _UNDER_WAY.pop(key, None)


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
