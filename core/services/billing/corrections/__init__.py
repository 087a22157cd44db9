"""Recomputing billed months, and posting and announcing the differences."""
