"""Sources and reversals of payments, and the unmatched list. No row of the ledger is touched."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "unmatched_payments",
        sa.Column("id", ID, nullable=False),
        sa.Column("reference", sa.Text(), nullable=False),
        sa.Column("source", sa.Text(), nullable=True),
        sa.Column("card", sa.Text(), nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("purpose", sa.Text(), nullable=True),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("account_id", ID, nullable=True),
        sa.Column("reason", sa.Text(), nullable=True),
        sa.Column("entered_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("entered_by", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name=op.f("fk_unmatched_payments_account_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_unmatched_payments")),
    )
    op.create_index(
        op.f("ix_unmatched_payments_reference"), "unmatched_payments", ["reference"], unique=False
    )
    op.create_index(
        op.f("ix_unmatched_payments_status_id"), "unmatched_payments", ["status", "id"], unique=False
    )
    op.add_column("ledger", sa.Column("source", sa.Text(), nullable=True))
    op.add_column("ledger", sa.Column("note", sa.Text(), nullable=True))
    op.add_column("ledger", sa.Column("payment_id", ID, nullable=True))
    op.add_column("ledger", sa.Column("reverses_id", ID, nullable=True))
    op.add_column("ledger", sa.Column("cause", sa.Text(), nullable=True))
    op.add_column("ledger", sa.Column("change_reference", sa.Text(), nullable=True))
    op.drop_index(
        op.f("uq_ledger_reference"), table_name="ledger", sqlite_where=sa.text("reference IS NOT NULL")
    )
    op.create_index(
        "ix_ledger_reference",
        "ledger",
        ["reference"],
        unique=False,
        postgresql_where=sa.text("reference IS NOT NULL"),
        sqlite_where=sa.text("reference IS NOT NULL"),
    )
    op.create_index(
        "uq_ledger_reverses_id",
        "ledger",
        ["reverses_id"],
        unique=True,
        postgresql_where=sa.text("reverses_id IS NOT NULL"),
        sqlite_where=sa.text("reverses_id IS NOT NULL"),
    )


def downgrade() -> None:
    op.drop_index(
        "uq_ledger_reverses_id",
        table_name="ledger",
        postgresql_where=sa.text("reverses_id IS NOT NULL"),
        sqlite_where=sa.text("reverses_id IS NOT NULL"),
    )
    op.drop_index(
        "ix_ledger_reference",
        table_name="ledger",
        postgresql_where=sa.text("reference IS NOT NULL"),
        sqlite_where=sa.text("reference IS NOT NULL"),
    )
    op.create_index(
        op.f("uq_ledger_reference"),
        "ledger",
        ["reference"],
        unique=True,
        postgresql_where=sa.text("reference IS NOT NULL"),
        sqlite_where=sa.text("reference IS NOT NULL"),
    )
    op.drop_column("ledger", "change_reference")
    op.drop_column("ledger", "cause")
    op.drop_column("ledger", "reverses_id")
    op.drop_column("ledger", "payment_id")
    op.drop_column("ledger", "note")
    op.drop_column("ledger", "source")
    op.drop_index(op.f("ix_unmatched_payments_status_id"), table_name="unmatched_payments")
    op.drop_index(op.f("ix_unmatched_payments_reference"), table_name="unmatched_payments")
    op.drop_table("unmatched_payments")
