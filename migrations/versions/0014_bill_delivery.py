"""Requests for bills by e-mail and by post, and the accounts file's address."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID

revision = "0014"
down_revision = "0013"


def upgrade() -> None:
    op.create_table(
        "email_requests",
        sa.Column("account_id", ID, autoincrement=False, nullable=False),
        sa.Column("address", sa.Text(), nullable=True),
        sa.Column("from_month", sa.Integer(), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_email_requests_account_id")),
        sa.PrimaryKeyConstraint("account_id", name=op.f("pk_email_requests")),
    )
    op.create_table(
        "paper_requests",
        sa.Column("id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("from_month", sa.Integer(), nullable=False),
        sa.Column("until_month", sa.Integer(), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_paper_requests_account_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_paper_requests")),
    )
    op.create_index(op.f("ix_paper_requests_account_id"), "paper_requests", ["account_id"], unique=False)
    op.add_column("accounts", sa.Column("email", sa.Text(), nullable=True))


def downgrade() -> None:
    op.drop_column("accounts", "email")
    op.drop_index(op.f("ix_paper_requests_account_id"), table_name="paper_requests")
    op.drop_table("paper_requests")
    op.drop_table("email_requests")
