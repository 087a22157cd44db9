"""Approvals."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID, make_append_only

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    op.create_table(
        "counted_amounts",
        sa.Column("id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_counted_amounts_account_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_counted_amounts")),
        info={"append_only": True},
    )
    make_append_only("counted_amounts")
    op.create_index(
        op.f("ix_counted_amounts_account_id_at"), "counted_amounts", ["account_id", "at"], unique=False
    )
    op.create_table(
        "approvals",
        sa.Column("id", ID, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("arguments", sa.JSON(), nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("case_id", ID, nullable=True),
        sa.Column("postings", sa.JSON(), nullable=False),
        sa.Column("case_event_id", ID, nullable=True),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("asked_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("asked_by", sa.Text(), nullable=False),
        sa.Column("asked_as", sa.Text(), nullable=False),
        sa.Column("staff_id", ID, nullable=True),
        sa.Column("ended_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("ended_by", sa.Text(), nullable=True),
        sa.Column("reason", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_approvals_account_id")),
        sa.ForeignKeyConstraint(["case_id"], ["cases.id"], name=op.f("fk_approvals_case_id")),
        sa.ForeignKeyConstraint(["staff_id"], ["staff.id"], name=op.f("fk_approvals_staff_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_approvals")),
    )
    op.create_index(op.f("ix_approvals_account_id"), "approvals", ["account_id"], unique=False)
    op.create_index(op.f("ix_approvals_case_id"), "approvals", ["case_id"], unique=False)
    op.create_index(op.f("ix_approvals_status_id"), "approvals", ["status", "id"], unique=False)
    op.create_table(
        "decision_readings",
        sa.Column("event_id", ID, autoincrement=False, nullable=False),
        sa.Column("reading_ids", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["event_id"], ["case_events.id"], name=op.f("fk_decision_readings_event_id")),
        sa.PrimaryKeyConstraint("event_id", name=op.f("pk_decision_readings")),
        info={"append_only": True},
    )
    make_append_only("decision_readings")
    op.add_column(
        "api_keys", sa.Column("needs_approval", sa.Boolean(), server_default=sa.text("false"), nullable=False)
    )


def downgrade() -> None:
    op.drop_column("api_keys", "needs_approval")
    op.drop_table("decision_readings")
    op.drop_index(op.f("ix_approvals_status_id"), table_name="approvals")
    op.drop_index(op.f("ix_approvals_case_id"), table_name="approvals")
    op.drop_index(op.f("ix_approvals_account_id"), table_name="approvals")
    op.drop_table("approvals")
    op.drop_index(op.f("ix_counted_amounts_account_id_at"), table_name="counted_amounts")
    op.drop_table("counted_amounts")
