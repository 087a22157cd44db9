"""Computing what a month should cost, from the loaded card and the prices. It posts nothing."""
