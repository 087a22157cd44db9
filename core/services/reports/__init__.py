"""Summaries that change nothing: statements, usage, forecasts and figures about cases."""
