"""What release 825d651 made public stays. Names may be added, but no required input."""

from pathlib import Path

import pytest

from tests.upgrade.public_names import NEEDED, public_names

PROMISES = Path(__file__).with_name("released") / "promises.txt"


def broken(promises, present):
    """A line for each promise that is not kept."""
    found = []
    for subject, owner, *promised in (line.split(" | ") for line in promises):
        if (names := present[subject].get(owner)) is None:
            found.append(f"{subject}: {owner} is gone")
            continue
        found += [
            f"{subject}: {owner} has lost {name}"
            for name in promised
            if name not in names and not name.startswith(NEEDED)
        ]
        for name in sorted(names.difference(promised)):
            # A field that is needed inside a new, optional object breaks no caller.
            parent = name.removeprefix(NEEDED).rpartition(".")[0]
            if name.startswith(NEEDED) and (not parent or parent in promised):
                found.append(f"{subject}: {owner} now {name}")
    return found


@pytest.mark.parametrize("backend", ["sqlite"])
async def test_every_released_name_is_still_there(runtime):
    promises, present = PROMISES.read_text(encoding="utf-8").splitlines(), await public_names(runtime)
    assert {line.partition(" | ")[0] for line in promises} == set(present)
    assert broken(promises, present) == []


@pytest.mark.parametrize(
    ("present", "faults"),
    [
        ({"pay": {"body", "body.sum", "body.payer", "needs body.payer.name"}, "new": set()}, []),
        ({"pay": {"body", "body.amount"}}, ["operations: pay has lost body.sum"]),
        ({"pay": {"body", "body.sum", "needs body.day"}}, ["operations: pay now needs body.day"]),
        ({"record": {"body", "body.sum"}}, ["operations: pay is gone"]),
    ],
)
def test_additions_pass_and_removals_do_not(present, faults):
    assert broken(["operations | pay | body | body.sum | needs body.sum"], {"operations": present}) == faults
