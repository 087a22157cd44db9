"""Summaries of the records: statements, certificates, usage, forecasts and figures about cases."""
