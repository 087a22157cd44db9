"""Advances from banks."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID

revision = "0022"
down_revision = "0021"


def upgrade() -> None:
    op.add_column("unmatched_payments", sa.Column("case_id", ID, nullable=True))


def downgrade() -> None:
    op.drop_column("unmatched_payments", "case_id")
