"""How values are spelt and written out: words, phones, case numbers, steps, JSON and CSV. No database."""
