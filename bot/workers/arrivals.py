"""A message on its way into the inbox, and back out of it."""

import asyncio
from base64 import b64decode, b64encode
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, cast

from bot.messages import Channel, Contact, Incoming
from bot.workers.sender import Download, NotDownloaded
from core.runtime import Runtime
from core.storage import inbox
from core.storage.inbox import Arrival, Claimed
from core.storage.queues import storable


async def receive(runtime: Runtime, incoming: Incoming, *, key: str) -> None:
    """Stores an incoming message in the inbox.

    Once this returns the message cannot be lost. Another with the same key has no effect.
    """
    await Intake(runtime).store([arrival_of(incoming, key=key)])


@dataclass
class _Batch:
    arrivals: list[Arrival] = field(default_factory=list)
    stored: bool = False
    failure: Exception | None = None


class Intake:
    """Stores arrivals in the order they came. Those that come during one commit share the next."""

    def __init__(self, runtime: Runtime) -> None:
        self._runtime = runtime
        self._filling = _Batch()
        self._one_at_a_time = asyncio.Lock()

    async def store(self, arrivals: Sequence[Arrival]) -> None:
        if not arrivals:
            return
        batch = self._filling
        batch.arrivals += arrivals
        async with self._one_at_a_time:
            if batch is self._filling:
                self._filling = _Batch()
            if not batch.stored and batch.failure is None:
                try:
                    async with self._runtime.write() as tx:
                        await inbox.store(tx, batch.arrivals)
                    batch.stored = True
                except Exception as failure:
                    batch.failure = failure
        if batch.failure:
            raise batch.failure


def arrival_of(
    incoming: Incoming,
    *,
    key: str,
    file_id: str | None = None,
    file_name: str = "",
    album: str | None = None,
    label: str | None = None,
    unix_time: int | None = None,
) -> Arrival:
    """Turns an incoming message into an inbox arrival.

    `file_id` names a file still to be downloaded, which is no photo if the message is `unusable`.
    `label` is a pressed button's, for staff to read.
    """
    files = [{"content": b64encode(photo).decode()} for photo in incoming.photos]
    files += [
        {"content": b64encode(content).decode(), "document": name} for name, content in incoming.documents
    ]
    if file_id:
        files.append({"id": file_id, "document" if incoming.unusable else "name": storable(file_name)})
    has_photo = any("document" not in file for file in files)
    details: dict[str, Any] = {"label": label, "photo": has_photo, "edited": incoming.edited}
    details = {name: value for name, value in (details | {"unusable": incoming.unusable}).items() if value}
    if incoming.is_location:
        details["location"] = True
    if incoming.forwarded_at:
        details["forwarded_at"] = incoming.forwarded_at.isoformat()
    if incoming.pressed is not None:
        details["pressed"] = incoming.pressed
    if incoming.contact:
        details |= {"contact": incoming.contact.phone, "own": incoming.contact.own}
    return Arrival(
        key=f"{incoming.channel}:{key}",
        channel=incoming.channel,
        address=incoming.sender,
        text=incoming.text,
        details=details,
        files=files or None,
        album=album,
        unix_time=unix_time,
    )


def block_of(address: str, *, key: str, blocked: bool) -> Arrival:
    """Makes the arrival that says a user has blocked or unblocked the bot.

    It is queued like a message, so that it keeps its place among them and counts once.
    """
    return Arrival(key=f"telegram:{key}", channel="telegram", address=address, details={"blocked": blocked})


async def incoming_of(message: Claimed, download: Download | None) -> Incoming:
    details = message.details
    fetched = await asyncio.gather(*(_fetch(file, download) for file in message.files or ()))
    files = zip(message.files or (), fetched, strict=True)
    came = [(file, content) for file, content in files if isinstance(content, bytes)]
    return Incoming(
        channel=cast(Channel, message.channel),
        sender=message.address,
        text=message.text,
        pressed=details.get("pressed"),
        contact=Contact(details["contact"], details["own"]) if "contact" in details else None,
        photos=tuple(content for file, content in came if "document" not in file),
        photo_names=tuple(file.get("name", "") for file, _ in came if "document" not in file),
        documents=tuple((file["document"], content) for file, content in came if "document" in file),
        sent_at=message.sent_at or message.at,
        forwarded_at=datetime.fromisoformat(details["forwarded_at"]) if "forwarded_at" in details else None,
        edited=details.get("edited", False),
        is_location=details.get("location", False),
        unusable=next(
            (one.why for one in fetched if isinstance(one, NotDownloaded)), details.get("unusable")
        ),
    )


async def _fetch(file: dict[str, str], download: Download | None) -> bytes | NotDownloaded:
    if "content" in file:
        return b64decode(file["content"])
    try:
        return await download(file["id"]) if download else NotDownloaded("download_failed")
    except NotDownloaded as failure:
        return failure
