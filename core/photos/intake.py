"""Turns an uploaded file into the upright, anonymous JPEG that is stored and read."""

import warnings
from io import BytesIO
from typing import Literal

from PIL import Image, ImageOps, UnidentifiedImageError
from pillow_heif import register_heif_opener

MAX_PHOTO_BYTES = 20_000_000
MAX_PHOTO_PIXELS = 52_000_000
# Decoding WebP takes some 15 bytes a pixel, twice as many as any other format.
MAX_WEBP_PIXELS = 20_000_000
STORED_SIDE = 1600

_FORMATS = ("JPEG", "PNG", "WEBP", "HEIF")

Cause = Literal["not_an_image", "truncated", "too_large", "too_many_pixels"]

register_heif_opener(thumbnails=False, depth_images=False, aux_images=False)
# Such a picture is refused anyway, and needs no line in the log.
warnings.simplefilter("error", Image.DecompressionBombWarning)


class BadPhoto(ValueError):
    def __init__(self, cause: Cause, most_pixels: int = MAX_PHOTO_PIXELS) -> None:
        super().__init__(cause)
        self.cause: Cause = cause
        self.limits = {"megabytes": MAX_PHOTO_BYTES // 10**6, "megapixels": most_pixels // 10**6}


def clean_photo(data: bytes) -> bytes:
    """Re-encodes a photo as an upright JPEG of at most STORED_SIDE pixels a side, with no metadata.

    Raises BadPhoto.
    """
    picture = decode_photo(data)
    picture.info.clear()
    cleaned = BytesIO()
    picture.save(cleaned, "JPEG", quality=88)
    return cleaned.getvalue()


def decode_photo(data: bytes) -> Image.Image:
    """Decodes a photo to the upright RGB picture, at most STORED_SIDE pixels a side. Raises BadPhoto."""
    picture = _open(data)
    shrink = min(1.0, STORED_SIDE / max(picture.size))
    size = max(1, round(picture.width * shrink)), max(1, round(picture.height * shrink))
    try:
        picture.draft("RGB", size)
        picture.load()
    except (OSError, ValueError, SyntaxError, EOFError, RuntimeError) as error:
        raise BadPhoto("truncated") from error
    return _on_white(_upright(_shrunk(_eight_bit(picture), size)))


def _open(data: bytes) -> Image.Image:
    """Opens a picture and checks its size. It reads the header only, so that a refusal costs no decoding."""
    if len(data) > MAX_PHOTO_BYTES:
        raise BadPhoto("too_large")
    try:
        picture = Image.open(BytesIO(data), formats=_FORMATS)
    except (Image.DecompressionBombError, Image.DecompressionBombWarning) as error:
        raise BadPhoto("too_many_pixels") from error
    except (UnidentifiedImageError, OSError, ValueError, EOFError, RuntimeError) as error:
        raise BadPhoto("truncated" if _starts_like_a_photo(data) else "not_an_image") from error
    most_pixels = MAX_WEBP_PIXELS if picture.format == "WEBP" else MAX_PHOTO_PIXELS
    if picture.width * picture.height > most_pixels:
        raise BadPhoto("too_many_pixels", most_pixels)
    return picture


def _starts_like_a_photo(data: bytes) -> bool:
    return data.startswith((b"\xff\xd8\xff", b"\x89PNG")) or data[8:12] in (b"WEBP", b"heic", b"heix")


def _eight_bit(picture: Image.Image) -> Image.Image:
    if picture.mode.startswith("I"):
        # Converting 16-bit grey directly would clip nearly all of it to white.
        return picture.point(lambda level: level / 256).convert("L")
    if picture.mode in ("1", "P"):
        return picture.convert("RGBA" if picture.has_transparency_data else "RGB")
    return picture


def _shrunk(picture: Image.Image, size: tuple[int, int]) -> Image.Image:
    if picture.size == size:
        return picture
    if picture.mode not in ("RGBA", "LA"):
        return picture.resize(size, Image.Resampling.LANCZOS, reducing_gap=2)
    # Band by band, or Pillow would first copy the whole picture to premultiply it.
    small = Image.merge(picture.mode, [_shrunk(picture.getchannel(band), size) for band in picture.mode])
    small.info = picture.info
    return small


def _upright(picture: Image.Image) -> Image.Image:
    try:
        return ImageOps.exif_transpose(picture)
    except (OSError, ValueError, SyntaxError, TypeError):
        # Damaged EXIF is no reason to refuse: the reader copes with a sideways picture.
        return picture


def _on_white(picture: Image.Image) -> Image.Image:
    if picture.has_transparency_data:
        picture = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture.convert("RGBA"))
    return picture.convert("RGB")
