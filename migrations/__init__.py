"""The schema's revisions, which Alembic runs, and `make migration`, which writes the next one."""
