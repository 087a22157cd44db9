"""Checks of what is kept on other hosts: PostgreSQL and the bucket of photos."""

import asyncio
import secrets

from api.doctor.findings import Findings, fault, ok, warning
from core.services.photos.copying import stored_names
from core.settings import Settings
from core.storage.bucket import Bucket, BucketUnavailable
from core.storage.database import Database
from core.storage.photo_files import Folder, bucket_of
from core.storage.postgres import durability
from locales import Text


async def postgres(database: Database) -> Findings:
    assert database.server
    async with database.reading() as connection:
        commits = await durability(connection)
    if commits.read_only:
        yield fault(Text("hosts.doctor.read_only"))
    elif commits.waits_for_standby and not commits.has_standby:
        yield fault(Text("hosts.doctor.standby_away"))
    elif not commits.waits_for_disk:
        yield warning(Text("hosts.doctor.commits_unsafe"))
    elif len(database.server.address.hosts) > 1 and not commits.waits_for_standby:
        yield warning(Text("hosts.doctor.no_standby"))
    if database.server.pooled:
        yield ok(Text("hosts.doctor.pooled"))
    if database.server.address.binding_replaced:
        yield warning(Text("hosts.binding_replaced"))


async def bucket(settings: Settings) -> Findings:
    try:
        if not (place := await asyncio.to_thread(bucket_of, settings)):
            return
        await asyncio.to_thread(_try_out, place)
    except BucketUnavailable as error:
        yield fault(Text("hosts.doctor.bucket_unusable", cause=str(error)))
        return
    yield ok(Text("hosts.doctor.bucket_ok", url=place.url))
    if next(stored_names(Folder(settings.photo_dir)), None):
        yield warning(Text("hosts.doctor.folder_left", path=settings.photo_dir))


def _try_out(place: Bucket) -> None:
    """Does all that Luys does with a file. Without the right to list, S3 calls a missing one forbidden."""
    name, content = f"doctor-{secrets.token_hex(8)}", secrets.token_bytes(16)
    place.put(name, content)
    try:
        read = place.get(name)
    finally:
        place.remove(name)
    if read != content or place.get(name) is not None:
        raise BucketUnavailable(f"{place.url}: it does not return what was last written")
