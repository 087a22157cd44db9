"""The customers' manual names every command, in words that work."""

import re

import pytest

from bot.registry import all_topics, command_finder
from bot.understanding import TOPICS
from tests.support.outside import CHECKOUT

# These need no explaining; the manual gives HY and EN for the last.
UNLISTED = {"hello", "thanks", "language"}


@pytest.mark.parametrize("page", ["customers.md", "customers.hy.md"])
def test_the_table_of_commands_is_whole_and_true(page):
    rows = [line.split(" | ") for line in (CHECKOUT / "docs" / page).read_text().splitlines()]
    listed = set()
    for cells in (row[:2] for row in rows if len(row) == 3 and row[0].startswith("| `")):
        one, other = (
            {command_finder().find(word).command for word in re.findall("`(.*?)`", cell)} for cell in cells
        )
        assert one == other, cells
        listed |= one
    assert listed == {*all_topics().commands, "cancel"} - UNLISTED


def test_every_topic_of_the_classifier_has_an_answer():
    assert set(all_topics().answers) == set(TOPICS)
