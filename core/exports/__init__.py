"""Giving data out as CSV or XLSX files."""
