"""The manual points only at files that exist."""

import re

import pytest

from tests.support.outside import CHECKOUT

PAGES = sorted([*CHECKOUT.glob("*.md"), *CHECKOUT.glob("docs/*.md")])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_path_and_link_leads_to_a_file(page):
    text = page.read_text()
    paths = re.findall(r"`((?:api|bot|core|docs|locales|migrations|tests|training)/[a-z0-9_./]*)`", text)
    links = re.findall(r"\]\(([\w./-]+)(?:#[^)]*)?\)", text)
    assert [path for path in paths if not (CHECKOUT / path).exists()] == []
    assert [link for link in links if not (page.parent / link).exists()] == []
