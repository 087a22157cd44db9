"""Copying the stored files between the folder and the bucket, each checked against its name."""

import hashlib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from typing import Literal

from core.storage.bucket import CONNECTIONS, Bucket
from core.storage.photo_files import FILE_NAME, Folder

Outcome = Literal["copied", "present", "damaged"]

_AT_A_TIME = 200


def stored_names(place: Folder | Bucket) -> Iterator[str]:
    """Yields the names of Luys's own whole files."""
    return (name for name in place.names() if FILE_NAME.fullmatch(name) and not name.endswith(".part"))


def copy_files(
    source: Folder | Bucket, target: Folder | Bucket, *, remove: bool = False
) -> Iterator[tuple[str, Outcome]]:
    """Copies what the target lacks or holds damaged, and yields each name with what became of it.

    With `remove`, a file leaves the source once it has been read back whole from the target.
    """

    def copy(name: str) -> Outcome | None:
        outcome: Outcome = "present"
        if not _is_whole(name, target.get(name)):
            if (content := source.get(name)) is None:
                return None  # an abandoned paper, deleted since it was listed
            if not _is_whole(name, content):
                return "damaged"
            target.put(name, content)
            if not _is_whole(name, target.get(name)):
                return "damaged"
            outcome = "copied"
        if remove:
            source.remove(name)
        return outcome

    names = stored_names(source)
    with ThreadPoolExecutor(CONNECTIONS) as threads:
        while batch := list(islice(names, _AT_A_TIME)):
            for name, outcome in zip(batch, threads.map(copy, batch), strict=True):
                if outcome:
                    yield name, outcome


def _is_whole(name: str, content: bytes | None) -> bool:
    return content is not None and f"/{hashlib.sha256(content).hexdigest()}." in name
