"""The manual points only at files and headings that exist, and lists every job and kind of case."""

import re

import pytest

from core.jobs.registry import all_jobs
from core.rules.case_kinds import CASE_KINDS
from tests.support.outside import CHECKOUT

PAGES = sorted([*CHECKOUT.glob("*.md"), *CHECKOUT.glob("docs/*.md")])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_path_and_link_leads_to_a_file(page):
    text = page.read_text()
    paths = re.findall(r"`((?:api|bot|core|docs|locales|migrations|tests|training)/[a-z0-9_./]*)`", text)
    links = re.findall(r"\]\(([\w./-]+)(?:#[^)]*)?\)", text)
    assert [path for path in paths if not (CHECKOUT / path).exists()] == []
    assert [link for link in links if not (page.parent / link).exists()] == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_to_a_section_finds_its_heading(page):
    links = re.findall(r"\]\(([\w./-]*)#([^)]+)\)", page.read_text())
    assert [link for link in links if link[1] not in anchors(page.parent / (link[0] or page.name))] == []


def first_column(name):
    cells = re.findall(r"^\| (.*?) \|", (CHECKOUT / "docs" / name).read_text(), re.MULTILINE)
    return {word for cell in cells for word in re.findall("`([a-z_]+)`", cell)}


def test_the_tables_of_jobs_and_of_cases_are_whole():
    assert first_column("scheduler.md") == {job.name for job in all_jobs()}
    assert first_column("cases.md") == set(CASE_KINDS)
