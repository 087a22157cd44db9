"""Dated terms, changes of payments, excused days, and imports that can be undone."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID, make_append_only

revision = "0003"
down_revision = "0002"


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

    op.create_table(
        "bill_releases",
        sa.Column("id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("month", sa.Integer(), nullable=False),
        sa.Column("total", sa.BigInteger(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("released_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("released_by", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_bill_releases_account_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_bill_releases")),
        info={"append_only": True},
    )
    make_append_only("bill_releases")
    op.create_index(
        op.f("ix_bill_releases_account_id_month"), "bill_releases", ["account_id", "month"], unique=False
    )
    op.create_table(
        "card_terms",
        sa.Column("id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("origin", sa.Text(), nullable=False),
        sa.Column("starts", sa.Date(), nullable=True),
        sa.Column("ends", sa.Date(), nullable=True),
        sa.Column("tariff_group", sa.Text(), nullable=True),
        sa.Column("losses_kwh", sa.BigInteger(), nullable=True),
        sa.Column("ratio", sa.BigInteger(), nullable=True),
        sa.Column("zones", sa.Integer(), nullable=True),
        sa.Column("file_row", sa.Text(), nullable=True),
        sa.Column("takes_back_id", ID, nullable=True),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("entered_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("entered_by", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_card_terms_account_id")),
        sa.ForeignKeyConstraint(
            ["takes_back_id"], ["card_terms.id"], name=op.f("fk_card_terms_takes_back_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_card_terms")),
        sa.UniqueConstraint("takes_back_id", name=op.f("uq_card_terms_takes_back_id")),
        info={"append_only": True},
    )
    make_append_only("card_terms")
    op.create_index(op.f("ix_card_terms_account_id"), "card_terms", ["account_id"], unique=False)
    op.create_index(op.f("ix_card_terms_starts"), "card_terms", ["starts"], unique=False)

    op.create_table(
        "import_notes",
        sa.Column("id", ID, nullable=False),
        sa.Column("import_id", ID, nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("first_id", ID, nullable=True),
        sa.Column("last_id", ID, nullable=True),
        sa.Column("content", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_import_notes")),
    )
    op.create_index(
        op.f("ix_import_notes_import_id_subject"), "import_notes", ["import_id", "subject"], unique=False
    )
    op.create_table(
        "imports",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("added", sa.Integer(), nullable=False),
        sa.Column("updated", sa.Integer(), nullable=False),
        sa.Column("unchanged", sa.Integer(), nullable=False),
        sa.Column("id_ranges", sa.JSON(), nullable=False),
        sa.Column("imported_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("imported_by", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_imports")),
        info={"append_only": True},
    )
    make_append_only("imports")
    op.create_table(
        "quantity_withdrawals",
        sa.Column("id", ID, nullable=False),
        sa.Column("import_id", ID, nullable=True),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("entered_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("entered_by", sa.Text(), nullable=False),
        sa.Column("quantity_id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_quantity_withdrawals")),
        sa.UniqueConstraint("quantity_id", name=op.f("uq_quantity_withdrawals_quantity_id")),
        info={"append_only": True},
    )
    make_append_only("quantity_withdrawals")
    op.create_table(
        "reading_withdrawals",
        sa.Column("id", ID, nullable=False),
        sa.Column("import_id", ID, nullable=True),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("entered_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("entered_by", sa.Text(), nullable=False),
        sa.Column("reading_id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_reading_withdrawals")),
        sa.UniqueConstraint("reading_id", name=op.f("uq_reading_withdrawals_reading_id")),
        info={"append_only": True},
    )
    make_append_only("reading_withdrawals")
    op.create_table(
        "tariff_withdrawals",
        sa.Column("id", ID, nullable=False),
        sa.Column("import_id", ID, nullable=True),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("entered_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("entered_by", sa.Text(), nullable=False),
        sa.Column("edition", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_tariff_withdrawals")),
        sa.UniqueConstraint("edition", name=op.f("uq_tariff_withdrawals_edition")),
        info={"append_only": True},
    )
    make_append_only("tariff_withdrawals")
    op.create_table(
        "import_undos",
        sa.Column("import_id", ID, autoincrement=False, nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("undone_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("undone_by", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["import_id"], ["imports.id"], name=op.f("fk_import_undos_import_id")),
        sa.PrimaryKeyConstraint("import_id", name=op.f("pk_import_undos")),
        info={"append_only": True},
    )
    make_append_only("import_undos")
    op.add_column("accounts", sa.Column("withdrawn_at", sa.DateTime(timezone=True), nullable=True))
    op.add_column("meters", sa.Column("withdrawn_at", sa.DateTime(timezone=True), nullable=True))


def downgrade() -> None:
    op.drop_column("meters", "withdrawn_at")
    op.drop_column("accounts", "withdrawn_at")
    op.drop_table("import_undos")
    op.drop_table("tariff_withdrawals")
    op.drop_table("reading_withdrawals")
    op.drop_table("quantity_withdrawals")
    op.drop_table("imports")
    op.drop_index(op.f("ix_import_notes_import_id_subject"), table_name="import_notes")
    op.drop_table("import_notes")

    op.drop_index(op.f("ix_card_terms_starts"), table_name="card_terms")
    op.drop_index(op.f("ix_card_terms_account_id"), table_name="card_terms")
    op.drop_table("card_terms")
    op.drop_index(op.f("ix_bill_releases_account_id_month"), table_name="bill_releases")
    op.drop_table("bill_releases")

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

    op.drop_column("repayment_schedules", "after_adjustment_id")
    op.drop_index(op.f("ix_excused_periods_account_id"), table_name="excused_periods")
    op.drop_table("excused_periods")
