"""Voice notes and documents sent in chat, kept with a case's event or a conversation's line."""

import asyncio
import re
from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass, fields
from datetime import timedelta

from sqlalchemy import Column, insert, select, update

from core.formats.folding import cleaned
from core.refusals import NotFound, OverLimit, Refusal
from core.runtime import Runtime
from core.storage.photo_files import load_photo_file, save_photo_file
from core.storage.tables.conversations import sent_files
from core.storage.transaction import Transaction
from locales import Text

LARGEST_FILE = 20_000_000  # what Telegram lets a bot download
# A file that belongs nowhere yet joins the sender's next words on a case within this time.
LOOSE_FOR = timedelta(hours=1)

_MEDIA_TYPES = {
    "jpg": "image/jpeg",
    "pdf": "application/pdf",
    "ogg": "audio/ogg",
    "mp3": "audio/mpeg",
    "wav": "audio/wav",
    "m4a": "audio/mp4",
    "mp4": "video/mp4",
}
# A file is known by its first bytes. Its name and its declared type are the sender's word.
_SIGNATURES = {
    "jpg": rb"\xff\xd8\xff|\x89PNG|RIFF....WEBP|....ftyp(?:hei|hev|mif1|msf1)",
    "pdf": rb"%PDF",
    "ogg": rb"OggS",
    "mp3": rb"ID3|\xff[\xe2\xe3\xf2\xf3\xfa\xfb]",
    "wav": rb"RIFF....WAVE",
    "m4a": rb"....ftypM4A",
    "mp4": rb"....ftyp",
}
# Any other file is only ever downloaded, and keeps no ending that a computer would run.
_OFFICE_ENDINGS = {"doc", "docx", "xls", "xlsx", "odt", "ods", "rtf", "txt", "csv", "zip"}
_LONGEST_NAME = 120
_FILE = sent_files.c


@dataclass(frozen=True, slots=True)
class ReceivedFile:
    """A file that is stored, but has no record yet."""

    digest: str
    ending: str
    name: str
    size: int


@dataclass(frozen=True, slots=True)
class SentFile:
    id: int
    digest: str
    ending: str
    name: str  # as the sender named it; empty for a voice note or a photo
    size: int
    sent_by: str

    @property
    def media_type(self) -> str:
        return _MEDIA_TYPES.get(self.ending, "application/octet-stream")

    @property
    def kind(self) -> str:
        """Returns image, audio, video or document."""
        return self.media_type.partition("/")[0].replace("application", "document")

    @property
    def filename(self) -> str:
        """Returns a name that is safe in a header and on a disk."""
        stem = re.sub(r"[^A-Za-z0-9]+", "-", self.name.rpartition(".")[0]).strip("-")
        return f"{stem or f'file-{self.id}'}.{self.ending}"


_FILES = select(*(_FILE[field.name] for field in fields(SentFile)))


async def take_in_file(runtime: Runtime, *, name: str, content: bytes) -> ReceivedFile:
    """Stores a picture without its metadata, and any other file unopened. Call it outside a transaction."""
    if not content:
        raise Refusal(Text("live.file.empty"), field="file")
    if len(content) > LARGEST_FILE:
        raise OverLimit(Text("live.file.too_large", limit=LARGEST_FILE // 10**6), field="file")
    name = cleaned(name)[-_LONGEST_NAME:]
    named = name.rpartition(".")[2].lower()
    known = (ending for ending, start in _SIGNATURES.items() if re.match(start, content, re.DOTALL))
    ending = next(known, named if named in _OFFICE_ENDINGS else "bin")
    if ending == "jpg":
        content = await asyncio.to_thread(_clean_picture, content)
    digest = await save_photo_file(runtime.settings, content, _stored(ending))
    return ReceivedFile(digest, ending, name, len(content))


async def keep_files(
    tx: Transaction, files: Sequence[ReceivedFile], *, line_id: int | None = None
) -> list[int]:
    """Records the actor's files on a conversation's line, or else as loose. Returns their ids."""
    sending = {"sent_at": tx.now, "sent_by": str(tx.actor), "line_id": line_id}
    return [await tx.scalar(insert(sent_files).returning(_FILE.id), sending | asdict(file)) for file in files]


async def place_loose_files(
    tx: Transaction, *, event_id: int | None = None, line_id: int | None = None
) -> None:
    """Puts the files that the actor has lately sent, and that belong nowhere, on an event or a line."""
    loose = (_FILE.event_id.is_(None), _FILE.line_id.is_(None))
    theirs = (_FILE.sent_by == str(tx.actor), _FILE.sent_at > tx.now - LOOSE_FOR)
    await tx.execute(update(sent_files).where(*loose, *theirs).values(event_id=event_id, line_id=line_id))


async def files_of_events(tx: Transaction, event_ids: Collection[int]) -> dict[int, list[SentFile]]:
    return await _files_by(tx, _FILE.event_id, event_ids)


async def files_of_lines(tx: Transaction, line_ids: Collection[int]) -> dict[int, list[SentFile]]:
    return await _files_by(tx, _FILE.line_id, line_ids)


async def open_file(tx: Transaction, *, file_id: int) -> tuple[SentFile, bytes]:
    """Returns a file of a case or a conversation, with its content."""
    tx.actor.require("agent")
    placed = _FILES.where(_FILE.id == file_id, _FILE.event_id.is_not(None) | _FILE.line_id.is_not(None))
    if not (0 < file_id < 2**63 and (row := (await tx.execute(placed)).first())):
        raise NotFound(Text("live.file.no_such_file"), field="file_id")
    file = SentFile(*row)
    return file, await content_of(tx, file)


async def content_of(tx: Transaction, file: SentFile) -> bytes:
    content = await load_photo_file(tx.settings, file.digest, _stored(file.ending))
    if content is None:
        raise NotFound(Text("live.file.gone"))
    return content


async def _files_by(tx: Transaction, owner: Column[int], ids: Collection[int]) -> dict[int, list[SentFile]]:
    found: dict[int, list[SentFile]] = {}
    for *file, owner_id in await tx.execute(
        _FILES.add_columns(owner).where(owner.in_(ids)).order_by(_FILE.id)
    ):
        found.setdefault(owner_id, []).append(SentFile(*file))
    return found


def _stored(ending: str) -> str:
    # Keeps them apart from applicants' papers of the same content, which are deleted when abandoned.
    return f"sent.{ending}"


def _clean_picture(content: bytes) -> bytes:
    from core.photos.intake import BadPhoto, clean_photo  # Most commands never see a picture.

    try:
        return clean_photo(content)
    except BadPhoto as bad:
        raise Refusal(Text(f"meter.photo.{bad.cause}", **bad.limits), field="file") from bad
