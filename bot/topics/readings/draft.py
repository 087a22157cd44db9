"""A reading that is still being put together, as it is kept between turns."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, NamedTuple

from bot.parsing.readings import Values
from core.services.photos.store import PHOTOS_IN_A_MESSAGE
from core.services.readings.meter_state import MeterState


class Sight(NamedTuple):
    """A number that the reader is sure of, and the zone that the display or the caption names."""

    number: int
    zone: str | None


@dataclass(frozen=True, slots=True)
class Draft:
    values: Values = field(default_factory=dict)  # typed or confirmed by the customer
    photo_ids: tuple[int, ...] = ()
    sights: tuple[Sight, ...] = ()  # read from photos, and not confirmed yet
    offered: tuple[Values, ...] = ()  # what the open question proposes to add to `values`

    @classmethod
    def restored(cls, data: Mapping[str, Any]) -> "Draft":
        stored = data["draft"]
        return cls(
            _decimals(stored["values"]),
            tuple(stored["photo_ids"]),
            tuple(Sight(**sight) for sight in stored["sights"]),
            tuple(map(_decimals, stored["offered"])),
        )

    def awaited(self, state: MeterState) -> list[str]:
        return [register for register in state.wanted if register not in self.values]

    def with_values(self, values: Values) -> "Draft":
        return Draft(self.values | values, self.photo_ids)

    def with_photos(self, photo_ids: list[int]) -> "Draft":
        every = tuple(dict.fromkeys([*self.photo_ids, *photo_ids]))
        return replace(self, photo_ids=every[-PHOTOS_IN_A_MESSAGE:])

    def emptied(self) -> "Draft":
        """Returns the draft without its figures. The photos stay, as evidence for whatever is typed next."""
        return Draft(photo_ids=self.photo_ids)


def _decimals(stored: Mapping[str, str]) -> Values:
    return {register: Decimal(value) for register, value in stored.items()}
