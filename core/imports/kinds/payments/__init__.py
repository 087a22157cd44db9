"""Payments and reversals, as banks and terminals report them."""

from core.imports.kinds.payments.columns import COLUMNS
from core.imports.kinds.payments.loader import load_payments
from core.imports.kinds.payments.undoing import undo_payments
from core.imports.loading import Kind
from core.storage.tables.books import ledger
from core.storage.tables.unmatched_payments import unmatched_payments

KIND = Kind("supervisor", COLUMNS, load_payments, undo_payments, (ledger, unmatched_payments))
