"""The columns of an accounts file."""

from decimal import Decimal
from functools import partial

from core.formats.emails import normalise_email
from core.formats.phones import is_mobile, normalise_phone, phones_among
from core.imports.cells.words import GROUP, YES_OR_NO, Choice, read_card, read_identifier, read_text, refusal
from core.imports.columns import AREA, CARD, KWH, METER_HEADINGS, Column, Day, Number, Words, YearMonth
from core.imports.conventions import Conventions
from core.services.accounts.contact import LONGEST
from core.services.readings.meter_change import DECIMALS, DIGITS
from core.services.validation import MAX_AMOUNT
from locales import Text

_LEAST = Decimal("0.001")
_LINE = Words(partial(read_text, limit=LONGEST))
_KW = Number(3, _LEAST, 1_000_000, "power")
_LANGUAGE = Choice(
    {"hy": "armenian, arm, հայերեն, հայ, армянский", "en": "english, eng, անգլերեն, английский"}
)
_SETTLEMENT = Choice(
    {"town": "city, urban, քաղաք, город", "village": "rural, գյուղ, село", "other": "elsewhere, այլ, другое"}
)


class _Phone(Words):
    """Also reads a cell with several numbers. A card has one, so the first that can get an SMS is kept."""

    def read(self, written: str, conventions: Conventions) -> str | None:
        phones = _phones_in(written)
        if len(phones) > 1:
            conventions.note_once(Text("layouts.note.several_phones"))
        return _best(phones)


def _phones_in(written: str) -> list[str]:
    if (text := read_identifier(written)) is None:
        return []
    if phone := normalise_phone(text):
        return [phone]
    if phones := phones_among(text):
        return phones
    raise refusal("imports.cell.not_a_phone", text)


def _best(phones: list[str]) -> str | None:
    return next(filter(is_mobile, phones), phones[0]) if len(phones) > 1 else next(iter(phones), None)


def _read_email(written: str) -> str | None:
    if (text := read_text(written, limit=LONGEST)) is None:
        return None
    if address := normalise_email(text):
        return address
    raise refusal("mail.cell.not_an_address", text)


COLUMNS = (
    CARD,
    Column(
        "name",
        _LINE,
        "full name, customer name, անուն, անուն ազգանուն, ԱԱՀ, սպառող, բաժանորդ, անվանում, имя, ФИО",
        required=True,
    ),
    Column("address", _LINE, "հասցե, адрес"),
    Column(
        "phone",
        _Phone(lambda written: _best(_phones_in(written))),
        "phone number, mobile, telephone, հեռախոս, հեռախոսահամար, հեռ, телефон",
    ),
    Column("language", Words(_LANGUAGE), "լեզու, язык"),
    Column("group", Words(GROUP), "tariff group, խումբ, սակագնային խումբ, группа"),
    Column("zones", Number(0, 1, 2), "գոտիներ, գոտի, գոտիների քանակ, зоны"),
    Column("meter", Words(read_identifier), METER_HEADINGS),
    Column("digits", Number(0, DIGITS[0], DIGITS[-1]), "whole digits, նիշեր, թվանշաններ, ամբողջ նիշեր"),
    Column("decimals", Number(0, DECIMALS[0], DECIMALS[-1]), "տասնորդականներ, տասնորդական նիշեր"),
    Column("ratio", Number(3, _LEAST, 1_000_000), "transformer ratio, գործակից, տրանսֆորմացիայի գործակից"),
    Column("max_kw", _KW, "permitted kw, առավելագույն հզորություն, թույլատրելի հզորություն"),
    Column("reversible", Words(YES_OR_NO), "դարձափոխիչային, դարձափոխիչային հաշվիչ"),
    Column("losses_kwh", Number(3, -1_000_000, 1_000_000, "energy"), "losses, կորուստներ, կորուստ"),
    Column("app_kw", Number(3, 0, 1_000_000, "power"), "ԻԷԱ հզորություն, դրվածքային հզորություն"),
    Column("app_since", YearMonth(), "ԻԷԱ սկիզբ"),
    Column("app_group", Words(read_card), "ԻԷԱ խումբ, ինքնավար խումբ"),
    Column("opening_balance", Number(2, -MAX_AMOUNT, MAX_AMOUNT, "money"), "սկզբնական մնացորդ"),
    Column("opening_surplus_day", KWH, "սկզբնական ցերեկային ավելցուկ"),
    Column("opening_surplus_night", KWH, "սկզբնական գիշերային ավելցուկ"),
    Column("bill_from", YearMonth(), "հաշվարկի սկիզբ"),
    AREA,
    Column("settlement", Words(_SETTLEMENT), "settlement type, բնակավայրի տեսակ, тип населённого пункта"),
    Column("email", Words(_read_email), "e-mail, email address, էլ. փոստ, էլ. հասցե, электронная почта"),
    Column("opening_due", Day(), "opening due date, սկզբնական պարտքի ժամկետ, срок оплаты долга"),
    Column("opened_on", Day(), "ստանձնման օր", descriptive=True),
    Column("closed_on", Day(), "փակման օր", descriptive=True),
    Column("from", Day(), "valid from, effective from, ուժի մեջ է, գործում է սկսած, действует с"),
)
