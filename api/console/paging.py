"""Long lists, a page at a time."""

from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

Item = TypeVar("Item")

PAGE_SIZE = 50
ONE_MORE = PAGE_SIZE + 1  # Asking for this many shows whether another page follows.


class Listing(Generic[Item]):
    def __init__(
        self, found: Sequence[Item], key: Callable[[Item], object], *, size: int = PAGE_SIZE
    ) -> None:
        self.rows = found[:size]
        self.after = key(self.rows[-1]) if len(found) > size else None
