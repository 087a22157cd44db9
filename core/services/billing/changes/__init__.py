"""Entering the facts that price a month, which can make corrections due."""
