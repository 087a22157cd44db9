"""Carrying out one operation: who asks, what they sent, and the transaction around it."""

import asyncio
import hmac
import json
import re
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager, nullcontext
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple
from urllib.parse import quote

from aiohttp import web
from pydantic import BaseModel, ValidationError

from api.rest.errors import Malformed, TooLarge, Unauthenticated, refusal_of
from api.rest.operations import Operation
from api.rest.shapes import File
from api.rest.shown.approvals import Waiting
from core.actors import Actor
from core.refusals import Forbidden, Refusal
from core.runtime import Runtime
from core.services.approval_list import approval_by_id
from core.services.approvals.asking import Watch, watching
from core.services.calc.kinds import read_json
from core.services.integration.api_keys import authenticate_key
from core.services.integration.idempotency import Repeatable, earlier_answer, remember_answer
from core.services.suppliers.customers import customer_by_card
from core.storage.accounts import Account, account_by_card
from core.storage.savepoints import rehearsal
from core.storage.transaction import Transaction
from locales import Language, Text

MAX_JSON_BYTES = 256 * 1024
IDEMPOTENCY_KEY = r"^[!-~]{1,200}$"

_WAITS = "approval:"  # begins the stored answer to a request that waited, before the approval's id


class Held(NamedTuple):
    """The JSON answer to an act that waits for approval, or in a dry run would."""

    text: str


Answer = str | File | Refusal | Held  # a string is JSON, or empty for no content


def language_of(request: web.Request) -> Language:
    return "hy" if request.headers.get("Accept-Language", "").lower().startswith("hy") else "en"


async def carry_out(runtime: Runtime, operation: Operation, request: web.Request) -> web.Response:
    bearer = re.fullmatch(r"(?i:Bearer) +([!-~]+)", request.headers.get("Authorization", ""))
    secret = bearer[1] if bearer else ""
    actor = await _authorise(runtime, operation, secret)
    key = _idempotency_key(request) if operation.writes else None
    # Keyed, since a body may hold a password and the fingerprint is stored.
    fingerprint = hmac.new(secret.encode(), f"{request.method} {request.rel_url} ".encode(), "sha256")
    chunks = _chunks(request, operation.upload_limit or MAX_JSON_BYTES, fingerprint)
    sent = b"" if operation.upload_limit else b"".join([chunk async for chunk in chunks])
    arguments = _checked(operation, request, sent)
    arguments |= {"runtime": runtime, "actor": actor, "language": language_of(request), "raw_body": sent}

    async with AsyncExitStack() as stack:
        if operation.upload_limit:
            arguments["upload"] = await stack.enter_async_context(_spooled(chunks))
        repeat = Repeatable(key, fingerprint.hexdigest()) if key else None
        run = _in_one_transaction if "tx" in operation.arguments else _in_its_own_transactions
        answer, dry_run = await run(runtime, operation, arguments, repeat), _is_dry_run(operation, arguments)
        if isinstance(answer, Held):
            headers = {"Luys-Approval": "needed"}
            return web.json_response(text=answer.text, status=200 if dry_run else 202, headers=headers)
        return _response(answer, 200 if dry_run else operation.status)


async def _authorise(runtime: Runtime, operation: Operation, secret: str) -> Actor:
    async with runtime.read() as tx:
        key = await authenticate_key(tx, secret)
    if key is None:
        raise Unauthenticated(Text("api.unauthenticated"))
    if not key.allows(operation.scope):
        if key.supplier_id:
            raise Forbidden(Text("supplier.key.own_routes_only"))
        needed = Text("api.scope_needed", scope=operation.scope)
        raise Forbidden(needed if operation.scope else Text("api.terminal_only"))
    if not key.supplier_id:
        key.actor.require(operation.role)
    return key.actor


def _checked(operation: Operation, request: web.Request, sent: bytes) -> dict[str, Any]:
    # A repeated parameter becomes a list, which no parameter accepts.
    query = {
        name: found[0] if len(found := request.query.getall(name)) == 1 else found for name in request.query
    }
    try:
        arguments = dict(operation.parameters.model_validate({**query, **request.match_info}))
        if operation.body:
            arguments["body"] = operation.body.model_validate_json(_rewritten(sent), strict=True)
    except ValidationError as invalid:
        raise refusal_of(invalid) from None
    return arguments


def _rewritten(sent: bytes) -> str:
    """Checks a JSON body and rewrites it for pydantic.

    Left alone, pydantic takes the last of a repeated field, and refuses 5.0, which JSON Schema calls an
    integer.
    """

    def number(written: Decimal) -> int | float:
        return int(value) if (value := float(written)).is_integer() else value

    try:
        return json.dumps(read_json(sent), default=number)
    except Refusal as refusal:
        raise Malformed(
            refusal.text if refusal.field else Text("api.not_json"), field=refusal.field
        ) from None
    except RecursionError:
        raise Malformed(Text("api.not_json")) from None


def _idempotency_key(request: web.Request) -> str | None:
    key = request.headers.get("Idempotency-Key")
    if key is not None and not re.fullmatch(IDEMPOTENCY_KEY, key):
        raise Malformed(Text("api.idempotency_key_form"), field="Idempotency-Key")
    return key


def _is_dry_run(operation: Operation, arguments: dict[str, Any]) -> bool:
    return operation.rehearsable and bool(arguments["dry_run"])


async def _in_one_transaction(
    runtime: Runtime, operation: Operation, arguments: dict[str, Any], repeat: Repeatable | None
) -> Answer:
    async with (runtime.write if operation.writes else runtime.read)(arguments["actor"]) as tx:
        if repeat and (earlier := await earlier_answer(tx, repeat)) is not None:
            return await _held(tx, earlier, arguments) if earlier.startswith(_WAITS) else earlier
        dry_run = _is_dry_run(operation, arguments)
        async with rehearsal(tx, when=dry_run):
            account = await _account(tx, operation, arguments)
            async with watching(tx) if operation.writes else nullcontext(Watch()) as watch:
                answer = await _call(operation, {**arguments, **account, "tx": tx})
            if watch.request and dry_run:
                return Held(str(answer))
            if watch.request:
                answer = f"{_WAITS}{watch.request.id}"
            if repeat and isinstance(answer, str):
                await remember_answer(tx, repeat, None if operation.secret else answer)
        return await _held(tx, str(answer), arguments) if watch.request else answer


async def _held(tx: Transaction, stored: str, arguments: dict[str, Any]) -> Held:
    """Shows the approval as it is now, so that a repeat learns what became of it."""
    waiting = Waiting.model_validate({"approval": await approval_by_id(tx, stored.removeprefix(_WAITS))})
    return Held(waiting.model_dump_json(by_alias=True, context={"language": arguments["language"]}))


async def _in_its_own_transactions(
    runtime: Runtime, operation: Operation, arguments: dict[str, Any], repeat: Repeatable | None
) -> Answer:
    """Runs a slow operation, which opens its own transactions.

    Repeats that overlap both run, and both get the answer of the first to finish.
    """
    if repeat or "account" in operation.arguments:
        async with runtime.read(arguments["actor"]) as tx:
            if repeat and (earlier := await earlier_answer(tx, repeat)) is not None:
                return earlier
            arguments = {**arguments, **await _account(tx, operation, arguments)}
    answer = await _call(operation, arguments)
    if repeat and isinstance(answer, str):
        async with runtime.write(arguments["actor"]) as tx:
            if (earlier := await earlier_answer(tx, repeat)) is not None:
                return earlier
            await remember_answer(tx, repeat, None if operation.secret else answer)
    return answer


async def _account(tx: Transaction, operation: Operation, arguments: dict[str, Any]) -> dict[str, Account]:
    if "account" not in operation.arguments:
        return {}
    if supplier_id := tx.actor.supplier_id:
        customer = await customer_by_card(tx, supplier_id=supplier_id, card=arguments["card"])
        return {"account": customer.account}
    return {"account": await account_by_card(tx, arguments["card"])}


async def _call(operation: Operation, arguments: dict[str, Any]) -> Answer:
    try:
        answer = await operation.handler(**{name: arguments[name] for name in operation.arguments})
    except Refusal as refusal:
        refusal.field = operation.renamed.get(refusal.field or "", refusal.field)
        raise
    if not isinstance(answer, BaseModel):
        return answer or ""
    return answer.model_dump_json(
        by_alias=True, exclude_unset=True, context={"language": arguments["language"]}
    )


def _response(answer: str | File | Refusal, status: int) -> web.Response:
    if isinstance(answer, Refusal):
        raise answer
    if isinstance(answer, File):
        disposition = f"attachment; filename*=UTF-8''{quote(answer.filename)}"
        return web.Response(
            body=answer.content, content_type=answer.media_type, headers={"Content-Disposition": disposition}
        )
    return web.json_response(text=answer, status=status) if answer else web.Response(status=204)


async def _chunks(request: web.Request, limit: int, fingerprint: hmac.HMAC) -> AsyncIterator[bytes]:
    too_large = TooLarge(Text("api.too_large", limit=limit))
    if (request.content_length or 0) > limit:
        raise too_large
    size = 0
    async for chunk in request.content.iter_any():
        size += len(chunk)
        if size > limit:
            raise too_large
        fingerprint.update(chunk)
        yield chunk


@asynccontextmanager
async def _spooled(chunks: AsyncIterator[bytes]) -> AsyncIterator[Path]:
    with TemporaryDirectory(prefix="luys-") as folder:
        path = Path(folder, "upload")
        with await asyncio.to_thread(path.open, "wb") as file:
            async for chunk in chunks:
                await asyncio.to_thread(file.write, chunk)
        yield path
