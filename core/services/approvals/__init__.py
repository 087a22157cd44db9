"""Money that waits for a second person."""
