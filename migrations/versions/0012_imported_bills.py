"""Imported bills."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID

revision = "0012"
down_revision = "0011"


def upgrade() -> None:
    op.create_table(
        "imported_bills",
        sa.Column("id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("month", sa.Integer(), nullable=False),
        sa.Column("total", sa.BigInteger(), nullable=False),
        sa.Column("day", sa.BigInteger(), nullable=True),
        sa.Column("night", sa.BigInteger(), nullable=True),
        sa.Column("issued", sa.Date(), nullable=False),
        sa.Column("due", sa.Date(), nullable=False),
        sa.Column("owed_from", sa.Date(), nullable=False),
        sa.Column("replaces_id", ID, nullable=True),
        sa.Column("entered_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("entered_by", sa.Text(), nullable=False),
        sa.Column("withdrawn_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("counts", sa.Boolean(), nullable=False),
        sa.Column("expected", sa.BigInteger(), nullable=True),
        sa.Column("cause", sa.Text(), nullable=True),
        sa.Column("figures", sa.Text(), nullable=True),
        sa.Column("agreed", sa.Text(), nullable=True),
        sa.Column("carries", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("reviewed_by", sa.Text(), nullable=True),
        sa.Column("review_note", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_imported_bills_account_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_imported_bills")),
    )
    op.create_index(
        "ix_imported_bills_differing",
        "imported_bills",
        ["id"],
        unique=False,
        postgresql_where=sa.text("withdrawn_at IS NULL AND cause IS NOT NULL"),
        sqlite_where=sa.text("withdrawn_at IS NULL AND cause IS NOT NULL"),
    )
    op.create_index(op.f("ix_imported_bills_due_id"), "imported_bills", ["due", "id"], unique=False)
    op.create_index(
        "uq_imported_bills_standing",
        "imported_bills",
        ["account_id", "month"],
        unique=True,
        postgresql_where=sa.text("withdrawn_at IS NULL"),
        sqlite_where=sa.text("withdrawn_at IS NULL"),
    )
    op.create_table(
        "stated_balances",
        sa.Column("id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("balance", sa.BigInteger(), nullable=False),
        sa.Column("entered_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("entered_by", sa.Text(), nullable=False),
        sa.Column("withdrawn_at", sa.DateTime(timezone=True), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_stated_balances_account_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_stated_balances")),
    )
    op.create_index(
        op.f("ix_stated_balances_account_id_day_id"),
        "stated_balances",
        ["account_id", "day", "id"],
        unique=False,
    )
    op.create_table(
        "taken_adjustments",
        sa.Column("adjustment_id", ID, autoincrement=False, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("month", sa.Integer(), nullable=False),
        sa.Column("shown_by", sa.Text(), nullable=False),
        sa.Column("balance_id", ID, nullable=True),
        sa.Column("entered_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("entered_by", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["adjustment_id"], ["adjustments.id"], name=op.f("fk_taken_adjustments_adjustment_id")
        ),
        sa.PrimaryKeyConstraint("adjustment_id", name=op.f("pk_taken_adjustments")),
    )
    op.create_index(
        op.f("ix_taken_adjustments_account_id"), "taken_adjustments", ["account_id"], unique=False
    )


def downgrade() -> None:
    op.drop_index(op.f("ix_taken_adjustments_account_id"), table_name="taken_adjustments")
    op.drop_table("taken_adjustments")
    op.drop_index(op.f("ix_stated_balances_account_id_day_id"), table_name="stated_balances")
    op.drop_table("stated_balances")
    op.drop_index(
        "uq_imported_bills_standing",
        table_name="imported_bills",
        postgresql_where=sa.text("withdrawn_at IS NULL"),
        sqlite_where=sa.text("withdrawn_at IS NULL"),
    )
    op.drop_index(op.f("ix_imported_bills_due_id"), table_name="imported_bills")
    op.drop_index(
        "ix_imported_bills_differing",
        table_name="imported_bills",
        postgresql_where=sa.text("withdrawn_at IS NULL AND cause IS NOT NULL"),
        sqlite_where=sa.text("withdrawn_at IS NULL AND cause IS NOT NULL"),
    )
    op.drop_table("imported_bills")
