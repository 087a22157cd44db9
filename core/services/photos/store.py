"""The photos kept under a card."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from datetime import datetime

from sqlalchemy import bindparam, select

from core.refusals import NotFound, Refusal
from core.storage.photo_files import load_photo_file
from core.storage.tables.photos import photos, reading_photos
from core.storage.transaction import Transaction
from locales import Text

PHOTOS_IN_A_MESSAGE = 10  # a Telegram album


@dataclass(frozen=True, slots=True)
class Photo:
    """A photo filed under a card.

    `reading` is what the reader saw, in whole kWh. It may differ from what was confirmed.
    """

    id: int
    digest: str
    received_at: datetime
    sent_by: str
    reading: int | None
    confident: bool
    zone: str | None
    advice: str | None


_PHOTOS = select(*(photos.c[field.name] for field in fields(Photo)))
_BACKING = (
    _PHOTOS.add_columns(reading_photos.c.reading_id)
    .join(reading_photos)
    .where(reading_photos.c.reading_id.in_(bindparam("ids", expanding=True)))
    .order_by(photos.c.id)
)


async def photo_by_id(tx: Transaction, *, account_id: int, photo_id: int) -> Photo:
    own = _PHOTOS.where(photos.c.id == photo_id, photos.c.account_id == account_id)
    if 0 < photo_id < 2**63 and (row := (await tx.execute(own)).first()):
        return Photo(*row)
    raise NotFound(Text("meter.no_such_photo", photo=photo_id), field="photo_ids")


async def photo_content(tx: Transaction, *, account_id: int, photo_id: int) -> bytes | None:
    """Returns a photo as a JPEG, or None if its file is gone."""
    photo = await photo_by_id(tx, account_id=account_id, photo_id=photo_id)
    return await load_photo_file(tx.settings, photo.digest)


async def list_photos(
    tx: Transaction, *, account_id: int, before_id: int | None = None, limit: int = 50
) -> list[Photo]:
    """Returns a page of the card's photos, newest first, whether or not a reading came of them."""
    query = _PHOTOS.where(photos.c.account_id == account_id).order_by(photos.c.id.desc()).limit(limit)
    if before_id is not None:
        query = query.where(photos.c.id < before_id)
    return [Photo(*row) for row in await tx.execute(query)]


async def checked_photos(tx: Transaction, *, account_id: int, photo_ids: Sequence[int]) -> list[int]:
    """Returns the photos' ids without repeats, and refuses any that is not the card's own."""
    wanted = list(dict.fromkeys(photo_ids))
    if len(wanted) > PHOTOS_IN_A_MESSAGE:
        raise Refusal(Text("meter.too_many_photos", count=PHOTOS_IN_A_MESSAGE), field="photo_ids")
    return [(await photo_by_id(tx, account_id=account_id, photo_id=each)).id for each in wanted]


async def attach_photos(tx: Transaction, *, reading_id: int, photo_ids: Sequence[int]) -> None:
    if photo_ids:
        rows = [{"reading_id": reading_id, "photo_id": each} for each in photo_ids]
        await tx.execute(tx.insert(reading_photos).on_conflict_do_nothing(), rows)


async def photos_of_readings(tx: Transaction, reading_ids: Sequence[int]) -> dict[int, list[Photo]]:
    found: dict[int, list[Photo]] = {}
    for *photo, reading_id in await tx.execute(_BACKING, {"ids": reading_ids}) if reading_ids else ():
        found.setdefault(reading_id, []).append(Photo(*photo))
    return found
