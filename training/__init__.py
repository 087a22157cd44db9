"""Generates meter pictures and trains the photo reader on them."""
