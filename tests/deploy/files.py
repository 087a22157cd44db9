"""The deployment's files and the manual, read as their users would."""

import os
import re
import shutil

import pytest
import yaml

from tests.support.outside import CHECKOUT

# ${NAME:?message} or ${NAME:-default}
VARIABLE = re.compile(r"\$\{(\w+):([?-])([^}]*)\}")


def read(path):
    return (CHECKOUT / path).read_text()


def example_variables():
    return dict(line.split("=", 1) for line in read("deploy/example.env").splitlines() if line[:1].isupper())


def compose(variables=None):
    """With `variables`, interpolated as Compose does it."""

    def value(match):
        name, kind, fallback = match.groups()
        assert variables.get(name) or kind == "-", f"{name}: {fallback}"
        return variables.get(name) or fallback

    written = read("docker-compose.yml")
    return yaml.safe_load(written if variables is None else VARIABLE.sub(value, written))


def replaced(text, replacements):
    for old, new in replacements.items():
        assert old in text, old
        text = text.replace(old, str(new))
    return text


def documented(heading):
    """The first block of commands under that heading of the manual."""
    return re.search(rf"^#+ {heading}\n.*?^```sh\n(.*?)^```", read("docs/running.md"), re.M | re.S)[1]


def program(name):
    if found := shutil.which(name) or shutil.which(name, path="/usr/sbin"):
        return found
    return (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"{name} is not installed")
