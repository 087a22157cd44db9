"""Moves."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID, make_append_only

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    op.create_table(
        "moves",
        sa.Column("id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("closed_on", sa.Date(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.Column("successor_id", ID, nullable=True),
        sa.Column("adopted", sa.Boolean(), nullable=False),
        sa.Column("memberships", sa.JSON(), nullable=False),
        sa.Column("file_row", sa.Text(), nullable=True),
        sa.Column("entered_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("entered_by", sa.Text(), nullable=False),
        sa.Column("undone_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("undone_by", sa.Text(), nullable=True),
        sa.Column("undone_because", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_moves_account_id")),
        sa.ForeignKeyConstraint(["successor_id"], ["accounts.id"], name=op.f("fk_moves_successor_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_moves")),
    )
    op.create_index(op.f("ix_moves_account_id"), "moves", ["account_id"], unique=False)
    op.create_index(op.f("ix_moves_successor_id"), "moves", ["successor_id"], unique=False)
    op.create_table(
        "supplementary_bills",
        sa.Column("id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("month", sa.Integer(), nullable=False),
        sa.Column("issued", sa.Date(), nullable=False),
        sa.Column("due", sa.Date(), nullable=False),
        sa.Column("tariff_group", sa.Text(), nullable=False),
        sa.Column("total", sa.BigInteger(), nullable=False),
        sa.Column("penalties", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name=op.f("fk_supplementary_bills_account_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_supplementary_bills")),
        info={"append_only": True},
    )
    make_append_only("supplementary_bills")
    op.create_index(
        op.f("ix_supplementary_bills_account_id"), "supplementary_bills", ["account_id"], unique=False
    )
    op.create_table(
        "supplementary_lines",
        sa.Column("adjustment_id", ID, autoincrement=False, nullable=False),
        sa.Column("bill_id", ID, nullable=False),
        sa.ForeignKeyConstraint(
            ["adjustment_id"], ["adjustments.id"], name=op.f("fk_supplementary_lines_adjustment_id")
        ),
        sa.ForeignKeyConstraint(
            ["bill_id"], ["supplementary_bills.id"], name=op.f("fk_supplementary_lines_bill_id")
        ),
        sa.PrimaryKeyConstraint("adjustment_id", name=op.f("pk_supplementary_lines")),
        info={"append_only": True},
    )
    make_append_only("supplementary_lines")
    op.create_index(op.f("ix_supplementary_lines_bill_id"), "supplementary_lines", ["bill_id"], unique=False)
    op.create_table(
        "move_notices",
        sa.Column("case_id", ID, autoincrement=False, nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.ForeignKeyConstraint(["case_id"], ["cases.id"], name=op.f("fk_move_notices_case_id")),
        sa.PrimaryKeyConstraint("case_id", name=op.f("pk_move_notices")),
    )
    op.create_table(
        "reading_copies",
        sa.Column("reading_id", ID, autoincrement=False, nullable=False),
        sa.Column("original_id", ID, nullable=False),
        sa.ForeignKeyConstraint(["reading_id"], ["readings.id"], name=op.f("fk_reading_copies_reading_id")),
        sa.ForeignKeyConstraint(["original_id"], ["readings.id"], name=op.f("fk_reading_copies_original_id")),
        sa.PrimaryKeyConstraint("reading_id", name=op.f("pk_reading_copies")),
    )
    op.create_index(op.f("ix_reading_copies_original_id"), "reading_copies", ["original_id"], unique=False)
    op.add_column("accounts", sa.Column("opened_on", sa.Date(), nullable=True))
    op.add_column("accounts", sa.Column("opening_reading_id", ID, nullable=True))
    op.add_column("accounts", sa.Column("closed_on", sa.Date(), nullable=True))
    op.add_column("accounts", sa.Column("closing_reading_id", ID, nullable=True))
    op.add_column("accounts", sa.Column("final_month", sa.Integer(), nullable=True))
    op.create_index(
        "ix_accounts_closed",
        "accounts",
        ["id"],
        unique=False,
        postgresql_where=sa.text("closed_on IS NOT NULL"),
        sqlite_where=sa.text("closed_on IS NOT NULL"),
    )


def downgrade() -> None:
    op.drop_table("reading_copies")
    op.drop_table("move_notices")
    op.drop_index(
        "ix_accounts_closed",
        table_name="accounts",
        postgresql_where=sa.text("closed_on IS NOT NULL"),
        sqlite_where=sa.text("closed_on IS NOT NULL"),
    )
    op.drop_column("accounts", "final_month")
    op.drop_column("accounts", "closing_reading_id")
    op.drop_column("accounts", "closed_on")
    op.drop_column("accounts", "opening_reading_id")
    op.drop_column("accounts", "opened_on")
    op.drop_index(op.f("ix_supplementary_lines_bill_id"), table_name="supplementary_lines")
    op.drop_table("supplementary_lines")
    op.drop_index(op.f("ix_supplementary_bills_account_id"), table_name="supplementary_bills")
    op.drop_table("supplementary_bills")
    op.drop_index(op.f("ix_moves_successor_id"), table_name="moves")
    op.drop_index(op.f("ix_moves_account_id"), table_name="moves")
    op.drop_table("moves")
