"""Taking in photos that may be of a card's meter."""

from collections.abc import Sequence

from core.refusals import Refusal
from core.runtime import Runtime
from core.services.photos.intake import ExpectedDisplay, ReceivedPhoto, take_in_photos
from core.services.readings.meter_state import ZONE_PAIRS, meter_state
from core.storage.accounts import Account


async def receive_photos(
    runtime: Runtime, *, contents: Sequence[bytes], account: Account | None, read: bool
) -> tuple[list[ReceivedPhoto], list[Refusal]]:
    """Takes photos in, helping the reader with the card's last readings. Call it outside a transaction."""
    meter = ExpectedDisplay() if read else None
    if read and account:
        async with runtime.read() as tx:
            state = await meter_state(tx, account=account)
        # The display shows the totals too, and one that was not expected would pass for a bad photo.
        last = state.previous
        totals = [last[day] + last[night] for day, night in ZONE_PAIRS if {day, night} <= last.keys()]
        meter = ExpectedDisplay([int(value) for value in (*last.values(), *totals)], state.meter.decimals)
    return await take_in_photos(runtime, contents=contents, meter=meter)
