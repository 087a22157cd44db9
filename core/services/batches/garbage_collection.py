"""Sparing a batch most of the garbage collector's passes."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

# More objects than a batch makes.
_OBJECTS_BETWEEN_PASSES = 200_000


@contextmanager
def rare_garbage_collection() -> Iterator[None]:
    """Makes the collector run seldom, and leaves it on, since the process may be serving others too.

    A batch's rows hold no cycles, and searching them for some took a quarter of a bill run's CPU time.
    """
    usual = gc.get_threshold()
    if usual[0] == _OBJECTS_BETWEEN_PASSES:  # A batch that overlaps this one will put it back.
        yield
        return
    gc.set_threshold(_OBJECTS_BETWEEN_PASSES)
    try:
        yield
    finally:
        gc.set_threshold(*usual)
