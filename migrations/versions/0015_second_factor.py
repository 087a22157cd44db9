"""Second factor."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID

revision = "0015"
down_revision = "0014"


def upgrade() -> None:
    op.create_table(
        "second_factors",
        sa.Column("staff_id", ID, autoincrement=False, nullable=False),
        sa.Column("secret", sa.Text(), nullable=False),
        sa.Column("last_step", sa.Integer(), nullable=False),
        sa.Column("recovery_digests", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["staff_id"], ["staff.id"], name=op.f("fk_second_factors_staff_id")),
        sa.PrimaryKeyConstraint("staff_id", name=op.f("pk_second_factors")),
    )
    op.add_column(
        "staff_sessions",
        sa.Column("awaits_code", sa.Boolean(), server_default=sa.text("false"), nullable=False),
    )


def downgrade() -> None:
    op.drop_column("staff_sessions", "awaits_code")
    op.drop_table("second_factors")
