"""Money that comes in: recording, reversing and moving payments, unmatched ones, and refunds."""
