"""Policies, customers' sentences, and alerts of danger."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "policies",
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("value", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("name", name=op.f("pk_policies")),
    )

    op.create_table(
        "sentences",
        sa.Column("id", ID, nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("person_id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=True),
        sa.Column("language", sa.Text(), nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
        sa.Column("details", sa.Text(), nullable=True),
        sa.Column("outcome", sa.Text(), nullable=False),
        sa.Column("choices", sa.JSON(), nullable=False),
        sa.Column("topic", sa.Text(), nullable=True),
        sa.Column("topic_by", sa.Text(), nullable=True),
        sa.Column("waiting", sa.Boolean(), nullable=False),
        sa.Column("answer", sa.Text(), nullable=True),
        sa.Column("reviewed_by", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_sentences_account_id")),
        sa.ForeignKeyConstraint(["person_id"], ["people.id"], name=op.f("fk_sentences_person_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_sentences")),
    )
    op.create_index(op.f("ix_sentences_at_outcome"), "sentences", ["at", "outcome"], unique=False)
    op.create_index(op.f("ix_sentences_person_id_id"), "sentences", ["person_id", "id"], unique=False)
    op.create_index(
        "ix_sentences_waiting",
        "sentences",
        ["id"],
        unique=False,
        postgresql_where=sa.text("waiting"),
        sqlite_where=sa.text("waiting"),
    )

    op.add_column("people", sa.Column("repeats", sa.JSON(none_as_null=True), nullable=True))
    op.add_column(
        "staff_alerts", sa.Column("urgent", sa.Boolean(), server_default=sa.false(), nullable=False)
    )

    op.add_column("people", sa.Column("written_language", sa.Text(), nullable=True))


def downgrade() -> None:
    op.drop_column("people", "written_language")

    op.drop_column("staff_alerts", "urgent")
    op.drop_column("people", "repeats")

    op.drop_index(
        "ix_sentences_waiting",
        table_name="sentences",
        postgresql_where=sa.text("waiting"),
        sqlite_where=sa.text("waiting"),
    )
    op.drop_index(op.f("ix_sentences_person_id_id"), table_name="sentences")
    op.drop_index(op.f("ix_sentences_at_outcome"), table_name="sentences")
    op.drop_table("sentences")

    op.drop_table("policies")
