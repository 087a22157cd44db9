"""The bill run, and the check that the books add up."""
