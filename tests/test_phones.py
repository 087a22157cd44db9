import pytest

from core.formats.phones import normalise_phone


@pytest.mark.parametrize(
    "written",
    [
        "091123456",
        "37491123456",
        "+374 91 123456",
        "0037491123456",
        "(091) 12-34-56",
        "+374\xa0(91) 12 34 56",
        "91123456",
    ],
)
def test_every_way_of_writing_a_number_is_one_number(written):
    assert normalise_phone(written) == "+37491123456"


@pytest.mark.parametrize(
    "written", ["", "1234", "0911234567", "123456", "call 091123456", "091LUYSLU", "3.7491E+10"]
)
def test_what_is_not_a_whole_number_is_not_guessed(written):
    assert normalise_phone(written) is None


def test_a_foreign_number_keeps_its_country():
    assert normalise_phone("+7 916 123-45-67") == "+79161234567"
