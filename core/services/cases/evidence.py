"""Checking the photos and readings that are put into a case."""

from collections.abc import Sequence
from datetime import timedelta

from sqlalchemy import column, select, table

from core.refusals import NotFound, Refusal
from core.services.cases.records import ClaimedReading
from core.storage.columns import Id
from core.storage.transaction import Transaction
from locales import Text

photos = table("photos", column("id", Id), column("account_id", Id))

PHOTOS_IN_A_MESSAGE = 10  # a Telegram album
_HIGHEST_READING = 10**9
_OLDEST_READING = timedelta(days=10 * 366)


async def checked_photos(tx: Transaction, *, account_id: int, photo_ids: Sequence[int]) -> list[int]:
    """Without repeats, and all of them the card's own."""
    wanted = list(dict.fromkeys(photo_ids))
    if len(wanted) > PHOTOS_IN_A_MESSAGE:
        raise Refusal(Text("case.too_many_photos", count=PHOTOS_IN_A_MESSAGE), field="photo_ids")
    for photo_id in wanted:
        own = select(photos.c.id).where(photos.c.id == photo_id, photos.c.account_id == account_id)
        if not 0 < photo_id < 2**63 or await tx.scalar(own) is None:
            raise NotFound(Text("case.no_such_photo", photo=photo_id), field="photo_ids")
    return wanted


def check_claimed(tx: Transaction, claimed: ClaimedReading) -> None:
    for register, value in claimed.registers.items():
        if not (value.is_finite() and 0 <= value < _HIGHEST_READING and value == round(value, 3)):
            raise Refusal(Text("case.bad_reading"), field=register)
    earliest = tx.today - _OLDEST_READING
    if claimed.taken_on and not earliest <= claimed.taken_on <= tx.today:
        raise Refusal(Text("case.bad_reading_day", earliest=earliest), field="taken_on")
