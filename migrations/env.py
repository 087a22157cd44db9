"""Run by Alembic for each command."""

from alembic import context

from core.storage.tables import whole_schema

context.configure(connection=context.config.attributes["connection"], target_metadata=whole_schema())
with context.begin_transaction():
    context.run_migrations()
