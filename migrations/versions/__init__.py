"""The schema's revisions, in order. A released one is never edited."""
