"""Trains and measures the classifier of topics in bot/understanding. It needs only numpy."""
