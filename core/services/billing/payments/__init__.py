"""Money that comes in: payments with their receipts and reversals, Telegram's invoices, and refunds."""
