"""Run by Alembic for each command."""

import warnings

from alembic import context

from core.storage.tables import whole_schema

# Copying a table on SQLite also reads those that it refers to, whose indexes stay as they are.
warnings.filterwarnings("ignore", ".*expression-based index")

context.configure(connection=context.config.attributes["connection"], target_metadata=whole_schema())
with context.begin_transaction():
    context.run_migrations()
