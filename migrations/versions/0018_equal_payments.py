"""Equal payments."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID

revision = "0018"
down_revision = "0017"


def upgrade() -> None:
    op.create_table(
        "equal_payment_plans",
        sa.Column("id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("steps", sa.JSON(), nullable=False),
        sa.Column("after_month", sa.Integer(), nullable=True),
        sa.Column("after_entry_id", ID, nullable=False),
        sa.Column("opening_deposit", sa.BigInteger(), nullable=False),
        sa.Column("started_on", sa.Date(), nullable=False),
        sa.Column("review_on", sa.Date(), nullable=False),
        sa.Column("ended_on", sa.Date(), nullable=True),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name=op.f("fk_equal_payment_plans_account_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_equal_payment_plans")),
    )
    op.create_index(
        op.f("ix_equal_payment_plans_account_id"), "equal_payment_plans", ["account_id"], unique=False
    )
    op.create_index(
        "ix_equal_payment_plans_review", "equal_payment_plans", ["ended_on", "review_on"], unique=False
    )


def downgrade() -> None:
    op.drop_index("ix_equal_payment_plans_review", table_name="equal_payment_plans")
    op.drop_index(op.f("ix_equal_payment_plans_account_id"), table_name="equal_payment_plans")
    op.drop_table("equal_payment_plans")
