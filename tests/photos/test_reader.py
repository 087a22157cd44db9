"""The shipped networks, on meters drawn by other code than that which trained them."""

from concurrent.futures import ThreadPoolExecutor
from io import BytesIO

import pytest
from PIL import Image, ImageDraw, ImageFilter, ImageFont

from core.photos.intake import BadPhoto
from core.photos.networks import MODELS
from core.photos.reader import PhotoReading, read_meter, read_meter_for
from tests.photos.meters import meter_photo, wall_photo

NO_METER = PhotoReading(reading=None, confident=False, zone=None, advice="no_meter")


def opened(photo):
    return Image.open(BytesIO(photo))


def jpeg(picture):
    file = BytesIO()
    picture.save(file, "JPEG")
    return file.getvalue()


@pytest.mark.parametrize("display", ["lcd", "drum"])
@pytest.mark.parametrize(("reading", "decimals"), [(12270, 0), (345689, 1), (907, 2)])
def test_a_clear_meter_is_read_with_confidence(display, reading, decimals):
    photo = meter_photo(reading, decimals=decimals, display=display)
    assert read_meter(photo, previous=reading - 200, decimals=decimals) == PhotoReading(
        reading, True, None, None
    )


@pytest.mark.parametrize("display", ["lcd", "drum"])
def test_the_point_or_the_red_wheel_is_enough_to_drop_the_tenths(display):
    assert read_meter(meter_photo(4538, decimals=1, display=display)).reading == 4538


@pytest.mark.parametrize("turned", [-20, 90, 180, 270])
def test_a_slanted_or_sideways_meter_is_read(turned):
    seen = read_meter(meter_photo(12374, turned=turned), previous=12100, decimals=0)
    assert (seen.reading, seen.confident) == (12374, True)


@pytest.mark.parametrize(("zone", "reading"), [("day", 12270), ("night", 5130)])
def test_the_zone_is_taken_from_the_display(zone, reading):
    seen = read_meter_for(meter_photo(reading, zone=zone), previous=[12100, 5000], decimals=0)
    assert seen == PhotoReading(reading, True, zone, None)


@pytest.mark.parametrize(("code", "zone"), [("1.8.1", "day"), ("1.8.2", "night"), ("1.8.0", None)])
def test_the_zone_is_taken_from_the_registers_code(code, zone):
    seen = read_meter(meter_photo(12270, code=code), previous=12100, decimals=0)
    assert seen == PhotoReading(12270, True, zone, None)


@pytest.mark.parametrize("previous", [12300, 72100])
def test_digits_that_contradict_the_previous_reading_are_reported_as_seen(previous):
    seen = read_meter(meter_photo(12270), previous=previous, decimals=0)
    assert (seen.reading, seen.confident) == (12270, False)


@pytest.mark.parametrize(
    ("shown", "places", "previous", "confident"),
    [(16, 4, 0, False), (125, 4, None, False), (16, 6, 0, False), (141, 6, 0, True), (125, 4, 100, True)],
)
def test_a_new_meters_short_or_small_number_may_be_another_screen(shown, places, previous, confident):
    seen = read_meter(meter_photo(shown, places=places), previous=previous, decimals=0)
    assert (seen.reading, seen.confident) == (shown, confident)


def test_a_digit_under_glare_is_not_made_up():
    picture = opened(meter_photo(12270))
    ImageDraw.Draw(picture).ellipse((490, 350, 570, 500), fill="white")
    seen = read_meter(jpeg(picture), previous=12100, decimals=0)
    assert (seen.confident, seen.advice) == (False, "glare")


def test_a_smeared_photo_is_not_trusted():
    picture = opened(meter_photo(12270)).filter(ImageFilter.GaussianBlur(20))
    assert not read_meter(jpeg(picture), previous=12100, decimals=0).confident


def test_two_meters_that_both_fit_are_not_chosen_between():
    picture = Image.new("RGB", (1920, 1100))
    picture.paste(opened(meter_photo(12270)))
    picture.paste(opened(meter_photo(12345)), (960, 0))
    assert not read_meter(jpeg(picture), previous=12100, decimals=0).confident
    seen = read_meter(jpeg(picture), previous=12300, decimals=0)
    assert (seen.reading, seen.confident) == (12345, True)


def test_a_plausible_number_on_paper_is_not_a_meter():
    page = Image.new("RGB", (900, 700), "white")
    ImageDraw.Draw(page).text((200, 300), "012270 kWh", font=ImageFont.load_default(80), fill="black")
    assert not read_meter(jpeg(page), previous=12100, decimals=0).confident


def test_a_wall_has_no_meter():
    assert read_meter(wall_photo(), previous=12100, decimals=0) == NO_METER


@pytest.mark.parametrize("size", [(1, 1), (1600, 2), (3, 900), (640, 480)])
def test_noise_of_any_shape_has_no_meter(size):
    assert read_meter(jpeg(Image.effect_noise(size, 70))) == NO_METER


def test_a_file_that_is_no_photo_is_refused():
    with pytest.raises(BadPhoto):
        read_meter(b"12270")


def test_threads_get_their_own_readings():
    readings = [1357, 2468, 9753, 8642]
    photos = [meter_photo(reading) for reading in readings]
    with ThreadPoolExecutor(4) as pool:
        assert [seen.reading for seen in pool.map(read_meter, photos)] == readings


def test_the_networks_stay_within_ten_megabytes():
    assert 0 < sum(file.stat().st_size for file in MODELS.glob("*.onnx")) <= 10_000_000
