"""Importing files: all of a file or none of it."""
