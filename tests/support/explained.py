"""Cards whose bills have something to explain, and reading the documents drawn for them."""

from decimal import Decimal
from io import BytesIO

from pypdf import PdfReader

from core.documents.render import render_attachment
from core.rules.months import Month
from core.storage.attachments import Attachment
from tests.support.records import add_reading

PHONE = "+37491000001"
# Day kWh from April 2025 to April 2026. Each night is a third of its day, rounded down.
YEAR = (120, 105, 150, 210, 240, 135, 120, 180, 330, 360, 270, 135, 180)
MARKUP = '<b>bold</b> =1+1 #panic("x") *star* _under_ $x^2$ @label \\ `raw` // ] } {total}'


async def household(books, days=YEAR, **columns):
    """Billed through April 2026, which is 180 kWh by day and 60 by night. March was 135 and 45."""
    first = Month(2026, 5) - len(days)
    day, night = 12_000, 4_000
    readings = [(str(first.start), day, night)]
    for index, used in enumerate(days):
        day, night = day + used, night + used // 3
        readings.append((str((first + index).end), day, night))
    account = await books.card("1000001", *readings, **{"phone": PHONE, "language": "en", **columns})
    await books.run("2026-03", on="2026-04-05")
    books.on("2026-04-10")
    await books.pay(account, "2026-04-10", (await books.debt(account)).balance or 1)
    await books.run("2026-04", on="2026-05-05")
    return account


async def business(books, **columns):
    """January 2026 cost 53,480.00 and was due on 12 February."""
    readings = ("2026-01-01", 0, 0), ("2026-02-01", 1000, 0)
    account = await books.card("3000001", *readings, tariff_group="lv", phone=PHONE, language="en", **columns)
    await books.run("2026-01", on="2026-02-05")
    return account


async def group(books):
    """A founder whose plant falls short in March 2026, and a member. The distribution tariff is made up."""
    await books.tariff("2026-01-01", "distribution", "12.50")
    founder = await books.producer(
        "2000001",
        "2026-03",
        ("2026-03-01", 5000, 3000, 8000, 0),
        ("2026-04-01", 5137, 3071, 8300, 0),
        language="en",
        opening_surplus_day=Decimal(20),
    )
    member = await books.producer(
        "2000002",
        "2026-03",
        ("2026-03-01", 700, 300),
        ("2026-04-01", 953, 389),
        founder=founder,
        plant_kw=None,
        language="en",
        phone=PHONE,
    )
    await books.run("2026-03", on="2026-04-05")
    return founder, member


async def crowded(books, *, corrected_months=2):
    """An APP with a long name, whose April bill has a new meter, corrections and penalties."""
    first = Month(2026, 4) - corrected_months
    months = [first + index for index in range(corrected_months + 1)]
    account = await books.producer(
        "2000009",
        str(first),
        *(
            (str(month.start), 1000 + 400 * at, 500 + 100 * at, 200 * at, 0)
            for at, month in enumerate(months)
        ),
        name="«Արարատյան դաշտի պտղի և բանջարեղենի վերամշակման ու պահպանման գործարան» "
        "սահմանափակ պատասխանատվությամբ ընկերություն",
        address="Արարատի մարզ, Արտաշատ համայնք, Վերին Արտաշատ գյուղ, Մաշտոցի փողոց, 3-րդ նրբանցք, 128/4",
    )
    await books.run("2026-03", on="2026-04-05")
    for at, month in enumerate(months[1:], 1):
        await books.read(
            account, str(month.start), 1000 + 370 * at, 500 + 100 * at, 200 * at, 0, source="staff"
        )
    books.on("2026-05-05")
    at = corrected_months
    await add_reading(books.runtime, account, "2026-04-14", 1200 + 370 * at, 560 + 100 * at, 200 * at + 70, 0)
    await books.new_meter(account, "AM-2026-0047781", "2026-04-14")
    await add_reading(books.runtime, account, "2026-04-14", 0, 0, 0, 0)
    await add_reading(books.runtime, account, "2026-05-01", 230, 80, 120, 0, source="customer")
    await books.run("2026-04")
    return account


async def drawn(runtime, kind, account, subject="", language="en"):
    return await render_attachment(runtime, Attachment(kind, account.id, subject), language)


def pages(content):
    """Each page's text, with every run of white space as one space."""
    return [" ".join(page.extract_text().split()) for page in PdfReader(BytesIO(content)).pages]


def said(text, language="en"):
    return text.render(language).replace("\xa0", " ")


def missing(page, wanted):
    """Extraction guesses at spaces, so they are left out on both sides."""
    return [each for each in wanted if each.replace(" ", "") not in page.replace(" ", "")]
