"""The manual's table has every provision once, and names only code and tests that exist."""

import re

import pytest

from tests.support.outside import CHECKOUT


def numbers(written):
    """Yields 1, 2, 3, 88.9 and 88.10 for `1–3, 88.9–88.10`."""
    for span in written.split(", "):
        first, _, last = span.partition("–")
        stem, dot, start = first.rpartition(".")
        yield from (f"{stem}{dot}{n}" for n in range(int(start), int((last or first).split(".")[-1]) + 1))


PROVISIONS = {
    "517-N: the trading rules": "1–109, 29.1, 81.1, 88.1–88.25, 97.1, 104.1",
    "517-N, annex 1: feeding sub-customers": "1–15, 14.1, 17, 18",
    "519-N, annex 1: the connection contract": "1–43",
    "519-N, annex 2: the public contract": "1–27",
    "519-N, annex 3: a developer's connection": "1–26",
}
ROWS = {
    section.partition("\n")[0]: [
        [cell.strip() for cell in line.split("|")[1:-1]] for line in re.findall(r"^\| \d.*", section, re.M)
    ]
    for section in (CHECKOUT / "docs/provisions.md").read_text().split("\n## ")[1:]
}


@pytest.mark.parametrize("text", PROVISIONS)
def test_every_provision_has_one_row(text):
    listed = [number for row in ROWS[text] for number in numbers(row[0])]
    assert sorted(listed) == sorted(numbers(PROVISIONS[text]))


@pytest.mark.parametrize("text", PROVISIONS)
def test_a_row_names_real_code_and_tests_or_says_why_it_has_none(text):
    missing = []
    for provision, _, code, tests in ROWS[text]:
        if code.startswith(("Nothing to do", "**Not built:**")):
            assert not tests, provision
            continue
        sources, suites = re.findall("`(.+?)`", code), re.findall("`(.+?)`", tests)
        assert sources, provision
        assert suites, provision
        for name in sources:
            if not (CHECKOUT / ("" if name.startswith(("api/", "bot/")) else "core") / name).exists():
                missing.append(name)
        for name in suites:
            files = (CHECKOUT / "tests").glob(f"{name}test_*.py" if name.endswith("/") else name)
            if not any("def test_" in file.read_text() for file in files):
                missing.append(name)
    assert missing == []
