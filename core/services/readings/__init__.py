"""Taking, listing and reviewing meter readings."""
