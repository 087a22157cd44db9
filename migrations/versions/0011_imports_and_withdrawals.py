"""Imports and withdrawals."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID, make_append_only

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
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
