"""Keeping a file from handing a card over unnoticed, or from bringing back a stranger's number."""

from collections.abc import Collection, Mapping
from typing import Any

from core.imports.loading import Load
from core.services.accounts.likely_moves import likely_moves
from core.services.accounts.phone_changes import disowned_numbers


async def leave_out_disowned_numbers(
    load: Load, records: Mapping[int, dict[str, Any]], present: Mapping[int, Any]
) -> None:
    """Keeps a card's present number where the file has one whose user said that the card is not theirs."""
    differing = [key for key, each in records.items() if each["phone"] not in (None, present[key].phone)]
    for key, numbers in (await disowned_numbers(load.tx, differing) if differing else {}).items():
        if any(each.phone == records[key]["phone"] for each in numbers):
            records[key]["phone"] = present[key].phone
            load.report.name_card("disowned_number", records[key]["card"])


async def warn_of_moves(
    load: Load, before: Mapping[int, Mapping[str, Any]], changes: Mapping[int, Collection[str]]
) -> None:
    """Names the cards that look like a move, and counts the old numbers that will be told."""
    for key in sorted(await likely_moves(load.tx, changes)):
        load.report.name_card("likely_move", before[key]["card"])
    told = [key for key in changes if "phone" in changes[key] and before[key]["phone"]]
    load.report.tallies["old_numbers_told"] += len(told)
