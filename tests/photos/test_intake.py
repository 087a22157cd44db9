"""What a customer's file becomes, and which files are refused."""

import struct
import zlib
from io import BytesIO

import numpy as np
import pytest
from PIL import ExifTags, Image, ImageOps

from core.photos.intake import (
    MAX_PHOTO_BYTES,
    MAX_PHOTO_PIXELS,
    MAX_WEBP_PIXELS,
    STORED_SIDE,
    BadPhoto,
    clean_photo,
)

FORMATS = ["JPEG", "PNG", "WEBP", "HEIF"]


def flag():
    """Blue, with a red top left corner."""
    picture = Image.new("RGB", (120, 80), "blue")
    picture.paste("red", (0, 0, 40, 40))
    return picture


def encoded(picture, image_format="JPEG", **options):
    file = BytesIO()
    picture.save(file, image_format, **options)
    return file.getvalue()


def cleaned(data):
    return Image.open(BytesIO(clean_photo(data)))


def alike(one, other):
    return one.size == other.size and np.abs(np.asarray(one, int) - np.asarray(other, int)).mean() < 8


def cause_of(data):
    with pytest.raises(BadPhoto) as refusal:
        clean_photo(data)
    return refusal.value.cause


def png_claiming(width, height):
    """A small file whose header promises a picture of this size."""
    data = encoded(flag(), "PNG")
    header = b"IHDR" + struct.pack(">II", width, height) + data[24:29]
    return data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:]


@pytest.mark.parametrize("image_format", FORMATS)
def test_each_format_becomes_a_jpeg_of_the_same_picture(image_format):
    stored = cleaned(encoded(flag(), image_format))
    assert stored.format == "JPEG"
    assert alike(stored, flag())


def test_a_phone_jpeg_with_a_second_frame_gives_its_first():
    data = encoded(flag(), "MPO", save_all=True, append_images=[Image.new("RGB", (30, 20))])
    assert alike(cleaned(data), flag())


@pytest.mark.parametrize("image_format", FORMATS)
@pytest.mark.parametrize(("orientation", "degrees"), [(3, 180), (6, 90), (8, 270)])
def test_a_sideways_photo_is_stored_upright(image_format, orientation, degrees):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = orientation
    stored = cleaned(encoded(flag().rotate(degrees, expand=True), image_format, exif=exif.tobytes()))
    assert alike(stored, flag())
    assert alike(ImageOps.exif_transpose(stored), flag())


@pytest.mark.parametrize("image_format", FORMATS)
def test_location_and_other_metadata_are_removed(image_format):
    exif = Image.Exif()
    exif[ExifTags.Base.Make] = "private"
    exif[ExifTags.IFD.GPSInfo] = {ExifTags.GPS.GPSLatitude: (40.0, 10.0, 52.0)}
    data = encoded(flag(), image_format, exif=exif.tobytes(), xmp=b"<x>private</x>", comment="private")
    assert Image.open(BytesIO(data)).getexif().get_ifd(ExifTags.IFD.GPSInfo)
    stored = clean_photo(data + b"private" * (image_format == "JPEG"))
    assert b"private" not in stored
    assert [marker for marker, _ in Image.open(BytesIO(stored)).applist] == ["APP0"]


def test_damaged_metadata_does_not_cost_the_photo():
    assert alike(cleaned(encoded(flag(), exif=b"Exif\0\0not a directory")), flag())


@pytest.mark.parametrize(("mode", "image_format"), [("CMYK", "JPEG"), ("P", "PNG"), ("L", "JPEG")])
def test_other_colour_modes_keep_their_look(mode, image_format):
    picture = flag().convert(mode)
    assert alike(cleaned(encoded(picture, image_format)), picture.convert("RGB"))


def test_sixteen_bit_grey_is_not_burnt_out():
    picture = Image.fromarray(np.full((40, 40), 100 * 256, np.uint16))
    assert alike(cleaned(encoded(picture, "PNG")), Image.new("RGB", (40, 40), (100, 100, 100)))


@pytest.mark.parametrize("mode", ["RGBA", "LA"])
@pytest.mark.parametrize("shrink", [1, 2])
def test_transparency_becomes_white(mode, shrink):
    clear = Image.new(mode, (STORED_SIDE * shrink, 40 * shrink))
    assert alike(cleaned(encoded(clear, "PNG")), Image.new("RGB", (STORED_SIDE, 40), "white"))


@pytest.mark.parametrize(("mode", "image_format"), [("RGB", "JPEG"), ("RGBA", "PNG"), ("RGBA", "WEBP")])
def test_a_large_sideways_photo_is_both_shrunk_and_turned(mode, image_format):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    sideways = flag().resize((2400, 300)).rotate(90, expand=True).convert(mode)
    if mode == "RGBA":
        sideways.putalpha(254)
    stored = cleaned(encoded(sideways, image_format, exif=exif.tobytes()))
    assert alike(stored, flag().resize((STORED_SIDE, 200)))


@pytest.mark.parametrize("image_format", ["JPEG", "PNG"])
def test_a_large_photo_is_shrunk(image_format):
    assert cleaned(encoded(flag().resize((3600, 900)), image_format)).size == (STORED_SIDE, STORED_SIDE // 4)


@pytest.mark.parametrize(
    "data", [b"", b"12345", b"%PDF-1.7\n", encoded(flag(), "GIF"), encoded(flag(), "TIFF")]
)
def test_other_files_are_not_photos(data):
    assert cause_of(data) == "not_an_image"


@pytest.mark.parametrize("image_format", FORMATS)
@pytest.mark.parametrize("share", [0.01, 0.5, 0.9])
def test_a_truncated_file_is_refused(image_format, share):
    data = encoded(Image.effect_noise((96, 96), 60).convert("RGB"), image_format)
    assert cause_of(data[: int(len(data) * share)]) == "truncated"


def test_the_size_limit_is_exact():
    data = encoded(flag())
    assert alike(cleaned(data.ljust(MAX_PHOTO_BYTES, b"\0")), flag())
    assert cause_of(data.ljust(MAX_PHOTO_BYTES + 1, b"\0")) == "too_large"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("height", [MAX_PHOTO_PIXELS // 8000 + 1, 15_000, 1_000_000])
def test_too_many_pixels_are_refused_from_the_header(height):
    assert cause_of(png_claiming(8000, height)) == "too_many_pixels"


def test_webp_has_a_lower_pixel_limit_and_its_refusal_names_it():
    with pytest.raises(BadPhoto) as refusal:
        clean_photo(encoded(Image.new("L", (5000, MAX_WEBP_PIXELS // 5000 + 1)), "WEBP", method=0))
    assert (refusal.value.cause, refusal.value.limits["megapixels"]) == ("too_many_pixels", 20)


def test_a_picture_at_the_pixel_limit_gets_as_far_as_decoding():
    assert cause_of(png_claiming(8000, MAX_PHOTO_PIXELS // 8000)) == "truncated"
