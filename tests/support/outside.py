"""Where the checkout is, and the outside data that some tests use when it lies beside it."""

from pathlib import Path

CHECKOUT = Path(__file__).parents[2]
SHARED = CHECKOUT.parent / "shared"
