"""Keeping a previewed file until whoever sent it confirms it."""

import asyncio
import secrets
from datetime import timedelta
from itertools import count
from pathlib import Path

from sqlalchemy import delete, insert, select

from core.actors import Actor
from core.imports.limits import MEGABYTE
from core.refusals import Conflict
from core.runtime import Runtime
from core.storage.tables.uploads import upload_parts
from core.storage.transaction import Transaction
from locales import Text

KEPT_FOR = timedelta(hours=2)

_PART = upload_parts.c


async def keep_upload(runtime: Runtime, *, path: Path, actor: Actor) -> str:
    token = secrets.token_hex(16)
    async with runtime.write(actor) as tx:
        part = {"token": token, "uploaded_at": tx.now, "uploaded_by": str(actor)}
        with path.open("rb") as file:
            for position in count():
                if not (content := await asyncio.to_thread(file.read, MEGABYTE)):
                    break
                await tx.execute(insert(upload_parts), {**part, "position": position, "content": content})
    return token


async def restore_upload(runtime: Runtime, *, token: str, path: Path, actor: Actor) -> None:
    async with runtime.read(actor) as tx:
        own = _PART.token == token, _PART.uploaded_by == str(actor), _PART.uploaded_at > tx.now - KEPT_FOR
        listed = select(_PART.position).where(*own).order_by(_PART.position)
        positions = (await tx.execute(listed)).scalars().all() if token.isalnum() else ()
        if not positions:
            raise Conflict(Text("imports.upload.gone"), field="file")
        with path.open("wb") as file:
            for position in positions:
                content = await tx.scalar(select(_PART.content).where(*own, _PART.position == position))
                await asyncio.to_thread(file.write, content)


async def forget_upload(tx: Transaction, *, token: str) -> None:
    await tx.execute(delete(upload_parts).where(_PART.token == token))


async def forget_stale_uploads(tx: Transaction) -> int:
    stale = delete(upload_parts).where(_PART.uploaded_at <= tx.now - KEPT_FOR).returning(_PART.token)
    return len(set((await tx.execute(stale)).scalars()))
