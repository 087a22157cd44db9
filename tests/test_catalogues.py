"""No message lacks a translation, and the catalogues and the source agree."""

import ast
import re
from decimal import Decimal
from string import Formatter

import pytest

from locales import LANGUAGES, Text
from locales.catalogues import catalogue
from locales.formats import FORMATS
from locales.translations import stale_catalogues, with_english
from tests.support.outside import CHECKOUT

SUBJECTS = sorted({path.stem for path in (CHECKOUT / "locales").glob("*/*.po")})
SOURCE = "\n".join(
    path.read_text()
    for package in ("api", "bot", "core")
    for path in (CHECKOUT / package).rglob("*")
    if path.suffix in {".py", ".html", ".typ"}
)


def keys():
    return {key for subject in SUBJECTS for key, _ in catalogue("en", subject)}


def placeholders(forms):
    return {
        (name, form) for text in forms for _, name, form, _ in Formatter().parse(text) if name is not None
    }


@pytest.mark.parametrize("subject", SUBJECTS)
def test_both_languages_have_the_same_messages_with_the_same_placeholders(subject):
    armenian, english = (
        {
            entry: {name for name, _ in placeholders(forms)}
            for entry, forms in catalogue(language, subject).items()
        }
        for language in LANGUAGES
    )
    assert armenian == english


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("subject", SUBJECTS)
def test_every_message_can_be_written(subject, language):
    messages = catalogue(language, subject)
    for (key, _), forms in messages.items():
        assert all(forms), f"{key} is empty"
        assert (key, None) in messages, f"{key} exists only for SMS"
        assert {form for _, form in placeholders(forms)} <= {
            *FORMATS,
            "",
            "paragraphs",
            "commas",
            "sentences",
        }, key


@pytest.mark.parametrize("subject", SUBJECTS)
def test_no_armenian_sentence_was_left_in_english(subject):
    for (key, _), forms in catalogue("hy", subject).items():
        words = re.sub(r"\{.*?\}", "", forms[0])
        assert re.search("[Ա-և]", words) or len(re.findall("[a-z]{3,}", words)) < 3, key


def test_the_armenian_catalogues_show_the_current_english():
    stale = [path.name for path in stale_catalogues(CHECKOUT / "locales")]
    assert not stale, "Run `make translations` (or `.venv/bin/python -m locales.translations`)."


def test_showing_the_english_replaces_the_old_and_keeps_every_other_line():
    english = r"""
msgid "a.hello"
msgstr "Hello,\n"
"\"friend\""

msgctxt "sms"
msgid "a.hello"
msgstr "Hi"

msgid "a.days"
msgid_plural "a.days"
msgstr[0] "a day"
msgstr[1] "{count} days"
"""
    shown = r"""
# A translator's note.
#. English: "Hi"
#, fuzzy
msgctxt "sms"
msgid "a.hello"
msgstr "Բարև"

#. English: "Hello,\n\"friend\""
msgid "a.hello"
msgstr "Բարև, "
"ընկեր"
#. English (one): "a day"
#. English (many): "{count} days"
msgid "a.days"
msgid_plural "a.days"
msgstr[0] "{count} օր"
msgstr[1] "{count} օր"
"""
    assert with_english(re.sub(r"#\. .*\n", "", shown), english) == shown
    assert with_english(shown.replace('"Hi"', '"An older text"'), english) == shown
    assert with_english(shown, english) == shown


def test_every_key_in_the_source_has_a_message():
    used = set(re.findall(r"""\b(?:Text|t|_)\(\s*["']([a-z_]+\.[\w.]*\w)["']\s*[,)]""", SOURCE))
    assert len(used) > 100
    assert used - keys() == set()


def test_every_message_is_used():
    named = set(re.findall(r"""["']([a-z_]+\.[\w.-]*)["']""", SOURCE))
    # A key may be built: f"case.kind.{kind}" in Python, "case.kind." ~ kind in a template.
    prefixes = (
        *re.findall(r"""f["']([a-z_]+\.[\w.]*)\{""", SOURCE),
        *(name for name in named if name.endswith((".", "_"))),
    )
    assert sorted(key for key in keys() - named if not key.startswith(prefixes)) == []


def test_plurals_follow_each_language():
    written = [
        Text("common.days", count=count).render(language) for language in LANGUAGES for count in (1, 2)
    ]
    assert written == ["1 օր", "2 օր", "1 day", "2 days"]


def test_a_value_that_looks_like_a_placeholder_stays_text():
    assert Text("common.no_such_card", card="{card:money}").render("en") == "There is no card {card:money}."


def test_amounts_are_written_as_each_language_writes_them():
    assert [FORMATS["money"](Decimal("11094.4"), language) for language in LANGUAGES] == [
        "11\xa0094,40\xa0֏",
        "11,094.40\xa0AMD",
    ]


def test_every_text_that_a_case_requires_has_a_refusal_for_when_it_is_empty():
    fields = {
        given["field"].value
        for path in CHECKOUT.glob("core/**/*.py")
        if "checked_case_text(" in (source := path.read_text())
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Call) and ast.unparse(node.func) == "checked_case_text"
        if "required" not in (given := {each.arg: each.value for each in node.keywords})
    }
    assert {"text", "outcome"} <= fields
    assert all(Text(f"case.empty.{field}").render("hy") for field in fields)
