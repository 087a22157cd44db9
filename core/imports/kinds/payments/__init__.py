"""Payments and reversals, as banks and terminals report them."""

from core.imports.kinds.payments.columns import COLUMNS
from core.imports.kinds.payments.loader import load_payments
from core.imports.loading import Kind

KIND = Kind("supervisor", COLUMNS, load_payments)
