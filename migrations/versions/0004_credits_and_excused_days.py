"""Credits and excused days."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "excused_periods",
        sa.Column("id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("first_day", sa.Date(), nullable=False),
        sa.Column("last_day", sa.Date(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("withdrawn_on", sa.Date(), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_excused_periods_account_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_excused_periods")),
    )
    op.create_index(op.f("ix_excused_periods_account_id"), "excused_periods", ["account_id"], unique=False)
    op.add_column("repayment_schedules", sa.Column("after_adjustment_id", ID, nullable=True))


def downgrade() -> None:
    op.drop_column("repayment_schedules", "after_adjustment_id")
    op.drop_index(op.f("ix_excused_periods_account_id"), table_name="excused_periods")
    op.drop_table("excused_periods")
