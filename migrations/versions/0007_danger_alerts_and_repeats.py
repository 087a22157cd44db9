"""Danger alerts and repeats."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.add_column("people", sa.Column("repeats", sa.JSON(none_as_null=True), nullable=True))
    op.add_column(
        "staff_alerts", sa.Column("urgent", sa.Boolean(), server_default=sa.false(), nullable=False)
    )


def downgrade() -> None:
    op.drop_column("staff_alerts", "urgent")
    op.drop_column("people", "repeats")
