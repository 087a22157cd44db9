"""Members of staff, their sessions and their alerts."""
