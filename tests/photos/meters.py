"""Drawn meters that the shipped reader reads with confidence."""

from io import BytesIO

from PIL import Image, ImageDraw, ImageFilter, ImageFont

LIT = ["abcdef", "bc", "abdeg", "abcdg", "bcfg", "acdfg", "acdefg", "abc", "abcdefg", "abcdfg"]
SEGMENTS = {
    "a": (7, 0, 33, 7),
    "b": (33, 6, 40, 36),
    "c": (33, 40, 40, 70),
    "d": (7, 69, 33, 76),
    "e": (0, 40, 7, 70),
    "f": (0, 6, 7, 36),
    "g": (7, 34, 33, 41),
}
LABELS = {"day": "T1", "night": "T2"}
INK = (25, 30, 28)


def meter_photo(
    reading, *, decimals=0, zone=None, code=None, display="lcd", turned=0, image_format="JPEG", places=6
):
    """A meter that shows `reading` whole kWh. An LCD shows `zone` ("day", "night") as T1 or T2,
    and `code` ("1.8.1") in small segments."""
    picture = Image.new("RGB", (960, 1100), (150, 140, 125))
    draw = ImageDraw.Draw(picture)
    draw.rounded_rectangle((110, 120, 850, 980), 40, fill=(226, 226, 220), outline=(90, 90, 90), width=5)
    draw.text((190, 200), "SAMPLE METER", font=ImageFont.load_default(40), fill=INK)
    draw.text((190, 620), "230 V  5(60) A  50 Hz", font=ImageFont.load_default(30), fill=INK)
    draw.text((190, 700), "No 20481977", font=ImageFont.load_default(34), fill=INK)
    digits = f"{reading:0{places}d}" + "40"[:decimals].ljust(decimals, "0")
    if display == "lcd":
        _draw_lcd(draw, digits, decimals, zone, code)
    else:
        _draw_drum(draw, digits, decimals)
    return _encode(picture.rotate(turned, expand=True).filter(ImageFilter.GaussianBlur(1)), image_format)


def wall_photo():
    """A picture with no meter in it."""
    return _encode(Image.linear_gradient("L").resize((800, 600)).convert("RGB"), "JPEG")


def _draw_segments(draw, digit, x, y, *, scale, point_before):
    for box in [SEGMENTS[segment] for segment in LIT[int(digit)]] + [(-11, 69, -5, 76)] * point_before:
        draw.rectangle([start + end * scale for start, end in zip((x, y, x, y), box, strict=True)], fill=INK)


def _draw_lcd(draw, digits, decimals, zone, code):
    left = 510 - 28 * len(digits)
    draw.rectangle((170, 345, 790, 505), fill=(160, 175, 150), outline=(50, 50, 50), width=6)
    for place, digit in enumerate(digits):
        _draw_segments(
            draw, digit, left + 56 * place, 385, scale=1, point_before=place == len(digits) - decimals
        )
    for place, digit in enumerate(code.split(".") if code else ()):
        _draw_segments(draw, digit, 195 + 30 * place, 365, scale=0.5, point_before=place > 0)
    draw.text((left + 56 * len(digits) - 60, 468), "kWh", font=ImageFont.load_default(26), fill=INK)
    if zone:
        draw.text((left - 75, 383), LABELS[zone], font=ImageFont.load_default(40), fill=INK, stroke_width=1)


def _draw_drum(draw, digits, decimals):
    left = 480 - 35 * len(digits)
    draw.rectangle((left - 10, 370, left + 70 * len(digits) + 10, 480), fill=(60, 60, 60))
    for place, digit in enumerate(digits):
        x = left + 70 * place
        wheel = (180, 35, 30) if place >= len(digits) - decimals else (15, 15, 15)
        draw.rectangle((x + 6, 378, x + 64, 472), fill=wheel)
        draw.text((x + 35, 425), digit, font=ImageFont.load_default(78), fill="white", anchor="mm")
    draw.text((440, 495), "kWh", font=ImageFont.load_default(34), fill=INK)


def _encode(picture, image_format):
    encoded = BytesIO()
    picture.save(encoded, image_format)
    return encoded.getvalue()
