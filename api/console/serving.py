"""Serving one route: who asks, whether they may, and what becomes of a form."""

import hmac
import json
from collections.abc import Sequence
from typing import Any
from urllib.parse import parse_qsl

from aiohttp import BodyPartReader, web

from api.console.browser import NOTICE_COOKIE, SESSION_COOKIE, cookie, is_from_another_site
from api.console.fields import Fields
from api.console.routes import PREFIX, Again, Done, Rehearsed, Route, View
from api.console.templating import render
from api.console.visit import Visit, redirect
from core.refusals import Conflict, Forbidden, NotFound, OverLimit, Refusal
from core.services.approvals.asking import watching
from core.services.integration.idempotency import Repeatable, earlier_answer, remember_answer
from core.services.messaging.rehearsals import current_rehearsal
from core.services.staff.alerts import count_alerts
from core.services.staff.sessions import signed_in_member
from core.storage.changes import announce
from core.storage.transaction import Transaction
from locales import Text

_MOST_FIELDS = 200
_LONGEST_FIELD_BESIDE_A_FILE = 4096
_STATUSES = {Forbidden: 403, NotFound: 404, Conflict: 409, OverLimit: 429, Refusal: 422}


async def serve(visit: Visit, route: Route, menu: Sequence[Route]) -> web.StreamResponse:
    if route.role:
        async with visit.runtime.read() as tx:
            visit.member = await signed_in_member(tx, cookie(visit.request, SESSION_COOKIE))
    try:
        if route.method == "POST":
            await _read_form(visit)
        if route.role and not visit.member:
            return _ask_to_sign_in(visit)
        if route.role:
            visit.actor.require(route.role)
        if route.page:
            return await _submit(visit, route, route.page, menu)
        if route.in_transaction:
            return await _show(visit, route, menu)
        response: web.StreamResponse = await route.handler(visit)
    except Refusal as refusal:
        return problem_page(visit, _status_of(refusal), refusal.text, menu)
    return response


def problem_page(visit: Visit, status: int, cause: Text, menu: Sequence[Route] = ()) -> web.Response:
    visit.refusal_shown = True
    entries = [(route, 0) for route in _menu_for(visit, menu)]
    return _html(
        render(visit, View("problem.html", cause=cause, status=status), menu=entries, notice=""), status
    )


def _ask_to_sign_in(visit: Visit) -> web.Response:
    if visit.request.method == "POST":
        return problem_page(visit, 401, Text("console.problem.signed_out"))
    wanted = visit.link().removeprefix(PREFIX)
    return redirect("/sign-in", next=None if wanted == "/" else wanted)


async def _show(visit: Visit, page: Route, menu: Sequence[Route], **more: Any) -> web.Response:
    async with visit.runtime.read(visit.actor) as tx:
        view: View | web.Response = await page.handler(visit, tx)
        if not isinstance(view, View):
            if visit.refusal:
                raise visit.refusal
            return view
        entries = [(route, await _count(route, tx)) for route in _menu_for(visit, menu)]
        more["rehearsal"] = await current_rehearsal(tx) if visit.member else None
        more["urgent_alerts"] = await count_alerts(tx, only_urgent=True) if visit.member else 0
    if notice := "" if visit.is_refresh else cookie(visit.request, NOTICE_COOKIE):
        visit.cookies[NOTICE_COOKIE] = ""
    status = _status_of(visit.refusal) if visit.refusal else 200
    return _html(render(visit, view, menu=entries, notice=notice, **more), status)


async def _submit(visit: Visit, route: Route, page: Route, menu: Sequence[Route]) -> web.Response:
    if not hmac.compare_digest(visit.form.text("csrf").encode(errors="replace"), visit.csrf.encode()):
        raise Forbidden(Text("console.problem.stale_form"))
    outcome: Done | Again | web.Response
    try:
        outcome = await (_act_once(visit, route) if route.in_transaction else route.handler(visit))
    except Refusal as refusal:
        visit.refusal, outcome = refusal, Again()
    except Rehearsed as rehearsed:
        outcome = Again(**rehearsed.values)
    if isinstance(outcome, Again):
        return await _show(visit, page, menu, **outcome.values)
    if isinstance(outcome, Done):
        return _announce(visit, outcome.message.render(visit.language), outcome.path)
    return outcome


async def _act_once(visit: Visit, route: Route) -> Again | web.Response:
    repeat = Repeatable(visit.form_key, "form")
    async with visit.runtime.write(visit.actor) as tx:
        if (answer := await earlier_answer(tx, repeat)) is None:
            async with watching(tx) as watch:
                outcome: Done | Again = await route.handler(visit, tx)
            if watch.request:
                outcome = Done(Text("approval.sent"), f"/approvals/{watch.request.id}")
            if isinstance(outcome, Again):
                return outcome
            answer = json.dumps([outcome.message.render(visit.language), outcome.path])
            await remember_answer(tx, repeat, answer)
            if route.page and route.page.menu and route.page.menu.count:
                announce(tx, "counts")
    return _announce(visit, *json.loads(answer))


def _announce(visit: Visit, message: str, path: str | None) -> web.Response:
    visit.cookies[NOTICE_COOKIE] = message[:500]  # Longer Armenian would not fit a cookie.
    return redirect(path) if path else web.Response(status=303, headers={"Location": visit.link()})


async def _read_form(visit: Visit) -> None:
    request = visit.request
    if is_from_another_site(request):
        raise Forbidden(Text("console.problem.stale_form"))
    try:
        if request.content_type == "multipart/form-data":
            await _read_up_to_the_file(visit)
        else:
            sent = (await request.read()).decode()
            visit.form = Fields(parse_qsl(sent, keep_blank_values=True, max_num_fields=_MOST_FIELDS))
    except (ValueError, web.HTTPRequestEntityTooLarge):
        raise Refusal(Text("console.problem.unreadable_form")) from None


async def _read_up_to_the_file(visit: Visit) -> None:
    """Reads an upload's form as far as its file.

    The file comes last in its form, so none of it is kept before the sender has been checked.
    """
    parts = await visit.request.multipart()
    while isinstance(part := await parts.next(), BodyPartReader):
        if part.filename is not None:
            visit.upload = part
            return
        value = b""
        while not part.at_eof() and len(value) <= _LONGEST_FIELD_BESIDE_A_FILE:
            value += await part.read_chunk()
        if len(value) > _LONGEST_FIELD_BESIDE_A_FILE or len(visit.form.typed) >= _MOST_FIELDS:
            raise ValueError("too much beside the file")
        visit.form.typed.add(part.name or "", value.decode())


def _menu_for(visit: Visit, menu: Sequence[Route]) -> list[Route]:
    return [route for route in menu if route.role and visit.actor.may(route.role)]


async def _count(route: Route, tx: Transaction) -> int:
    return await route.menu.count(tx) if route.menu and route.menu.count else 0


def _status_of(refusal: Refusal) -> int:
    return next(status for kind, status in _STATUSES.items() if isinstance(refusal, kind))


def _html(text: str, status: int) -> web.Response:
    return web.Response(
        body=text.encode(errors="replace"), status=status, content_type="text/html", charset="utf-8"
    )
