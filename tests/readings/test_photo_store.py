"""Photos from their arrival to the reading that they back."""

import asyncio
import threading
from decimal import Decimal
from io import BytesIO

import pytest
from PIL import Image

from core.photos import reader
from core.refusals import NotFound
from core.services.photos.intake import PHOTOS_WAITING_TO_BE_READ, ReceivedPhoto, keep_photo
from core.services.photos.store import photo_by_id, photo_content
from core.services.readings.listing import list_readings
from core.services.readings.meter_photos import receive_photos
from core.services.readings.submitting import submit_reading
from tests.support.records import add_account


def picture(shade=0):
    file = BytesIO()
    Image.new("RGB", (64, 48), (shade, shade, shade)).save(file, "PNG")
    return file.getvalue()


async def test_a_photo_is_kept_once_backs_a_reading_and_belongs_to_its_card(runtime):
    own, other = [await add_account(runtime, card, zones=1) for card in ("0000001", "0000002")]
    (photo,), _ = await receive_photos(runtime, contents=[picture()], account=own, read=False)
    async with runtime.write() as tx:
        photo_id = await keep_photo(tx, account=own, photo=photo)
        assert await keep_photo(tx, account=own, photo=ReceivedPhoto(photo.digest, 1200, True)) == photo_id
        assert await keep_photo(tx, account=own, photo=photo) == photo_id
        await submit_reading(tx, account=own, values={"day": Decimal(1206)}, photo_ids=[photo_id])
        (reading,) = await list_readings(tx, account_id=own.id)
        assert (reading.values["day"], [each.reading for each in reading.photos]) == (1206, [1200])
        kept = Image.open(BytesIO(await photo_content(tx, account_id=own.id, photo_id=photo_id)))
        assert (kept.format, kept.size) == ("JPEG", (64, 48))
        with pytest.raises(NotFound):
            await photo_by_id(tx, account_id=other.id, photo_id=photo_id)


async def test_a_bad_file_is_refused_and_the_good_one_beside_it_is_kept(runtime):
    contents = [b"%PDF-1.7", picture(), picture()[:60]]
    received, refusals = await receive_photos(runtime, contents=contents, account=None, read=False)
    assert len(received) == 1
    assert [each.text.key for each in refusals] == ["meter.photo.not_an_image", "meter.photo.truncated"]


async def test_past_the_queues_bound_a_photo_is_kept_unread_at_once(runtime, monkeypatch):
    go_on = threading.Event()

    def slow_reader(*_, **__):
        go_on.wait(60)
        return reader.PhotoReading(7, True, None, None)

    monkeypatch.setattr(reader, "read_meter_for", slow_reader)
    arrivals = [
        asyncio.create_task(receive_photos(runtime, contents=[picture(shade)], account=None, read=True))
        for shade in range(PHOTOS_WAITING_TO_BE_READ + 1)
    ]
    (first,), _ = await next(asyncio.as_completed(arrivals))
    go_on.set()
    readings = [received[0].reading for received, _ in await asyncio.gather(*arrivals)]
    assert (first.advice, readings.count(7)) == ("busy", PHOTOS_WAITING_TO_BE_READ)
