"""Sparing a batch most of the garbage collector's passes."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

# More objects than a batch makes.
_OBJECTS_BETWEEN_PASSES = 200_000
# The usual thresholds, once for each batch under way. The last to end puts them back.
_usual: list[tuple[int, int, int]] = []


@contextmanager
def rare_garbage_collection() -> Iterator[None]:
    """Makes the collector run seldom, and leaves it on, since the process may be serving others too.

    A batch's rows hold no cycles, and searching them for some took a quarter of a bill run's CPU time.
    """
    usual = _usual[0] if _usual else gc.get_threshold()
    _usual.append(usual)
    gc.set_threshold(_OBJECTS_BETWEEN_PASSES)
    try:
        yield
    finally:
        _usual.pop()
        if not _usual:
            gc.set_threshold(*usual)
