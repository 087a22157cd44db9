"""Bills and money. Its packages are layers, from `calculation` at the bottom up to `run`."""
