"""Meter photos: cleaning what a customer sent, and reading the display in it."""
