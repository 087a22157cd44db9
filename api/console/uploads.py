"""Reading a file that staff send with a form."""

from aiohttp import BodyPartReader

from core.refusals import Refusal
from core.services.photos.files import LARGEST_FILE
from locales import Text


async def read_upload(upload: BodyPartReader) -> bytes:
    """Reads a file, but only just past the size at which it is refused."""
    content = bytearray()
    while not upload.at_eof() and len(content) <= LARGEST_FILE:
        try:
            content += await upload.read_chunk(2**18)
        except (ValueError, AssertionError):  # aiohttp's ways of saying that the body broke off
            raise Refusal(Text("console.problem.unreadable_form"), field="file") from None
    return bytes(content)
