"""A test run ends with one line for each reason to skip."""

import shutil
import subprocess
import sys

from tests.support.command import environment
from tests.support.outside import CHECKOUT

SKIPPING = """
import pytest

@pytest.fixture
def server():
    pytest.skip("no server")

def test_one(server): ...
def test_two(server): ...

@pytest.mark.skip(reason="no browser")
def test_three(): ...
"""


def test_skips_are_counted_by_their_reason(tmp_path):
    shutil.copy(CHECKOUT / "pyproject.toml", tmp_path)
    shutil.copy(CHECKOUT / "tests/conftest.py", tmp_path)
    (tmp_path / "test_skipping.py").write_text(SKIPPING)
    command = [sys.executable, "-m", "pytest", "test_skipping.py"]
    output = subprocess.run(command, env=environment(), capture_output=True, text=True, check=True).stdout
    assert [line for line in output.splitlines() if "no server" in line or "no browser" in line] == [
        "2 skipped: no server",
        "1 skipped: no browser",
    ]
