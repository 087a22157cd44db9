"""Reading the number, date or word in one cell."""
