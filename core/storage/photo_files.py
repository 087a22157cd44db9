"""Photos and attachments, as files named by their content, in a folder or in an S3 bucket.

With a bucket, what the folder still holds is read from there, so files can be moved while Luys runs.
"""

import asyncio
import hashlib
import os
import re
import tempfile
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from typing import TypeVar

from core.settings import Settings
from core.storage.bucket import CONNECTIONS, Bucket

Result = TypeVar("Result")

FILE_NAME = re.compile(r"[0-9a-f]{2}/[0-9a-f]{2}/(?P<digest>[0-9a-f]{64})(\.[a-z0-9]+)+")

# Threads of its own, so that a bucket that hangs holds up nothing else.
_threads = ThreadPoolExecutor(CONNECTIONS, "photo-files")
_opening = threading.Lock()
_opened = cache(Bucket)


class Folder:
    """A folder of files, with the calls of a `Bucket`. They block."""

    def __init__(self, path: Path) -> None:
        self._path = path

    def put(self, name: str, content: bytes) -> None:
        path = self._path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=path.parent, suffix=".part", delete=False) as partial:
            partial.write(content)
            partial.flush()
            os.fsync(partial.fileno())
        os.replace(partial.name, path)
        _flush_folder(path.parent)

    def get(self, name: str) -> bytes | None:
        try:
            return (self._path / name).read_bytes()
        except FileNotFoundError:
            return None

    def has(self, name: str) -> bool:
        return (self._path / name).exists()

    def remove(self, name: str) -> None:
        if self.has(name):
            (self._path / name).unlink(missing_ok=True)

    def names(self) -> Iterator[str]:
        return (path.relative_to(self._path).as_posix() for path in self._path.glob("??/??/*"))


def bucket_of(settings: Settings) -> Bucket | None:
    """Returns the bucket that the settings name, if they do. The first call blocks."""
    if not (settings.s3_url and settings.s3_access_key and settings.s3_secret_key):
        return None
    with _opening:
        return _opened(
            settings.s3_url,
            access_key=settings.s3_access_key,
            secret_key=settings.s3_secret_key.get_secret_value(),
            region=settings.s3_region,
        )


async def save_photo_file(settings: Settings, content: bytes, ending: str = "jpg") -> str:
    """Stores a file, whole, before any row can name it. Returns its digest."""

    def save() -> str:
        digest = hashlib.sha256(content).hexdigest()
        name, place = _name(digest, ending), _places(settings)[0]
        if isinstance(place, Bucket) or not place.has(name):
            place.put(name, content)
        return digest

    return await _in_a_thread(save)


async def load_photo_file(settings: Settings, digest: str, ending: str = "jpg") -> bytes | None:
    """Returns None only for a file that is gone. A bucket that fails raises `BucketUnavailable`."""

    def load() -> bytes | None:
        # The folder first: a file that is being moved leaves it only once it is in the bucket.
        found = (place.get(_name(digest, ending)) for place in reversed(_places(settings)))
        return next((content for content in found if content is not None), None)

    return await _in_a_thread(load)


async def has_photo_file(settings: Settings, digest: str, ending: str) -> bool:
    return await _in_a_thread(lambda: _places(settings)[0].has(_name(digest, ending)))


async def delete_photo_file(settings: Settings, digest: str, ending: str) -> None:
    def delete() -> None:
        for place in _places(settings):
            place.remove(_name(digest, ending))

    await _in_a_thread(delete)


def _places(settings: Settings) -> list[Bucket | Folder]:
    """Returns where files may be. New ones go to the first."""
    bucket, folder = bucket_of(settings), Folder(settings.photo_dir)
    return [bucket, folder] if bucket else [folder]


def _name(digest: str, ending: str) -> str:
    return f"{digest[:2]}/{digest[2:4]}/{digest}.{ending}"


async def _in_a_thread(work: Callable[[], Result]) -> Result:
    return await asyncio.wrap_future(_threads.submit(work))


def _flush_folder(folder: Path) -> None:
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
