"""Photos of meters, and other evidence."""

import asyncio
from pathlib import Path

from api.rest.errors import TooLarge
from api.rest.operations import Routes
from api.rest.shapes import PAGE, Cursor, File, Limit, Page, RecordId, Switch, page
from api.rest.shown.photos import Photo
from core.actors import Actor
from core.photos.intake import MAX_PHOTO_BYTES
from core.refusals import NotFound, OverLimit
from core.runtime import Runtime
from core.services.photos import store
from core.services.photos.intake import keep_photo
from core.services.readings.meter_photos import receive_photos
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Text

route = Routes("readings", scope="readings")

_IN_THE_PATH = {"photo_ids": "photo_id"}


@route("POST", "/accounts/{card}/photos", status=201, upload_limit=MAX_PHOTO_BYTES, renamed={"photo": "body"})
async def upload_photo(
    runtime: Runtime, actor: Actor, account: Account, upload: Path, read: Switch = True
) -> Photo:
    """The body is a JPEG, PNG, WebP or HEIC file. It is kept without its metadata, and read unless `read`
    is false. To confirm what was read, submit a reading with the photo's `id`; a case takes it too."""
    content = await asyncio.to_thread(upload.read_bytes)
    received, refusals = await receive_photos(runtime, contents=[content], account=account, read=read)
    for refusal in refusals:
        # Waiting would not help, which is what 429 would say.
        raise TooLarge(refusal.text, field=refusal.field) if isinstance(refusal, OverLimit) else refusal
    async with runtime.write(actor) as tx:
        return await get_photo(tx, account, await keep_photo(tx, account=account, photo=received[0]))


@route("GET", "/accounts/{card}/photos")
async def list_photos(
    tx: Transaction, account: Account, cursor: Cursor | None = None, limit: Limit = PAGE
) -> Page[Photo]:
    """Newest first, whether or not a reading came of them."""
    found = await store.list_photos(tx, account_id=account.id, before_id=cursor, limit=limit + 1)
    return page(Photo, found, limit, lambda photo: photo.id)


@route("GET", "/accounts/{card}/photos/{photo_id}", renamed=_IN_THE_PATH)
async def get_photo(tx: Transaction, account: Account, photo_id: RecordId) -> Photo:
    return Photo.model_validate(await store.photo_by_id(tx, account_id=account.id, photo_id=photo_id))


@route("GET", "/accounts/{card}/photos/{photo_id}/image", media_types=("image/jpeg",), renamed=_IN_THE_PATH)
async def get_photo_image(tx: Transaction, account: Account, photo_id: RecordId) -> File:
    content = await store.photo_content(tx, account_id=account.id, photo_id=photo_id)
    if content is None:
        raise NotFound(Text("api.photo_gone"))
    return File(f"photo-{photo_id}.jpg", "image/jpeg", content)
