"""Casework."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.create_table(
        "canned_answers",
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("title_hy", sa.Text(), nullable=False),
        sa.Column("title_en", sa.Text(), nullable=False),
        sa.Column("text_hy", sa.Text(), nullable=False),
        sa.Column("text_en", sa.Text(), nullable=False),
        sa.Column("active", sa.Boolean(), nullable=False),
        sa.PrimaryKeyConstraint("name", name=op.f("pk_canned_answers")),
    )
    op.create_table(
        "card_notes",
        sa.Column("id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
        sa.Column("written_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("written_by", sa.Text(), nullable=False),
        sa.Column("struck_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("struck_by", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_card_notes_account_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_card_notes")),
    )
    op.create_index(op.f("ix_card_notes_account_id_id"), "card_notes", ["account_id", "id"], unique=False)
    op.create_table(
        "case_ratings",
        sa.Column("case_id", ID, autoincrement=False, nullable=False),
        sa.Column("asked", sa.Boolean(), nullable=False),
        sa.Column("score", sa.Integer(), nullable=True),
        sa.Column("rated_at", sa.DateTime(timezone=True), nullable=True),
        sa.ForeignKeyConstraint(["case_id"], ["cases.id"], name=op.f("fk_case_ratings_case_id")),
        sa.PrimaryKeyConstraint("case_id", name=op.f("pk_case_ratings")),
    )
    op.add_column("cases", sa.Column("merged_into", sa.Text(), nullable=True))
    op.add_column("cases", sa.Column("merged_deadline", sa.Date(), nullable=True))
    op.add_column("cases", sa.Column("lateness_key", sa.Text(), nullable=True))
    op.create_index(op.f("ix_cases_merged_into"), "cases", ["merged_into"], unique=False)
    op.create_index(op.f("ix_cases_received"), "cases", ["received"], unique=False)


def downgrade() -> None:
    op.drop_index(op.f("ix_cases_received"), table_name="cases")
    op.drop_index(op.f("ix_cases_merged_into"), table_name="cases")
    op.drop_column("cases", "lateness_key")
    op.drop_column("cases", "merged_deadline")
    op.drop_column("cases", "merged_into")
    op.drop_table("case_ratings")
    op.drop_index(op.f("ix_card_notes_account_id_id"), table_name="card_notes")
    op.drop_table("card_notes")
    op.drop_table("canned_answers")
