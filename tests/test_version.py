"""The command and the changelog name the release."""

import re
import tomllib
from importlib.metadata import version

from tests.support.command import luys
from tests.support.outside import CHECKOUT


def test_the_version_is_printed_without_opening_a_database(tmp_path):
    result = luys("--version")
    assert (result.returncode, result.stdout) == (0, f"luys {version('luys')}\n")
    assert list(tmp_path.iterdir()) == []


def test_the_changelog_begins_with_this_version():
    released = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())["project"]["version"]
    assert re.findall(r"(?m)^## (\S+)", (CHECKOUT / "CHANGELOG.md").read_text())[0] == released
