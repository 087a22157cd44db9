"""Pictures and applicants' PDFs, as files named by their content, in a folder that replicas share.

These calls block.
"""

import hashlib
import os
import tempfile
from pathlib import Path


def save_photo_file(folder: Path, content: bytes, ending: str = "jpg") -> str:
    """Writes a photo to disk, whole, before any row can name it. Returns its digest."""
    digest = hashlib.sha256(content).hexdigest()
    path = _path(folder, digest, ending)
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=path.parent, suffix=".part", delete=False) as partial:
            partial.write(content)
            partial.flush()
            os.fsync(partial.fileno())
        os.replace(partial.name, path)
        _flush_folder(path.parent)
    return digest


def load_photo_file(folder: Path, digest: str, ending: str = "jpg") -> bytes | None:
    try:
        return _path(folder, digest, ending).read_bytes()
    except FileNotFoundError:
        return None


def has_photo_file(folder: Path, digest: str, ending: str) -> bool:
    return _path(folder, digest, ending).exists()


def delete_photo_file(folder: Path, digest: str, ending: str) -> None:
    _path(folder, digest, ending).unlink(missing_ok=True)


def _path(folder: Path, digest: str, ending: str) -> Path:
    return folder / digest[:2] / digest[2:4] / f"{digest}.{ending}"


def _flush_folder(folder: Path) -> None:
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
