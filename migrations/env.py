"""Run by Alembic for each command."""

import warnings

from alembic import context
from sqlalchemy.exc import SAWarning

from core.storage.tables import whole_schema

# Copying a table on SQLite also reads those that it refers to, whose indexes stay as they are.
warnings.filterwarnings("ignore", ".*expression-based index")

context.configure(connection=context.config.attributes["connection"], target_metadata=whole_schema())
with warnings.catch_warnings(), context.begin_transaction():
    # To alter a table on SQLite, Alembic also reads those that it refers to, whose indexes it leaves alone.
    warnings.filterwarnings("ignore", "Skipped unsupported reflection of expression-based index", SAWarning)
    context.run_migrations()
