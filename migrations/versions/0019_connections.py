"""Connections."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID, make_append_only

revision = "0019"
down_revision = "0018"


def upgrade() -> None:
    op.create_table(
        "connection_entries",
        sa.Column("id", ID, nullable=False),
        sa.Column("case_id", ID, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("reference", sa.Text(), nullable=False),
        sa.Column("reverses_id", ID, nullable=True),
        sa.Column("entered_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("entered_by", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["case_id"], ["cases.id"], name=op.f("fk_connection_entries_case_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_connection_entries")),
        sa.UniqueConstraint("reverses_id", name=op.f("uq_connection_entries_reverses_id")),
        info={"append_only": True},
    )
    make_append_only("connection_entries")
    op.create_index(op.f("ix_connection_entries_case_id"), "connection_entries", ["case_id"], unique=False)
    op.create_index(
        op.f("ix_connection_entries_reference"), "connection_entries", ["reference"], unique=False
    )
    op.create_table(
        "connections",
        sa.Column("case_id", ID, autoincrement=False, nullable=False),
        sa.Column("purpose", sa.Text(), nullable=False),
        sa.Column("address", sa.Text(), nullable=False),
        sa.Column("kw", sa.BigInteger(), nullable=False),
        sa.Column("standard", sa.BigInteger(), nullable=False),
        sa.Column("additional", sa.BigInteger(), nullable=False),
        sa.Column("reserve", sa.BigInteger(), nullable=False),
        sa.Column("days", sa.Integer(), nullable=False),
        sa.Column("offered_on", sa.Date(), nullable=False),
        sa.Column("offer_id", ID, nullable=False),
        sa.Column("signed_on", sa.Date(), nullable=True),
        sa.Column("advance_by", sa.Date(), nullable=True),
        sa.Column("ends_from", sa.Date(), nullable=True),
        sa.Column("paid_on", sa.Date(), nullable=True),
        sa.Column("connect_by", sa.Date(), nullable=True),
        sa.Column("expected_on", sa.Date(), nullable=True),
        sa.Column("unready_on", sa.Date(), nullable=True),
        sa.Column("connected_on", sa.Date(), nullable=True),
        sa.Column("account_id", ID, nullable=True),
        sa.Column("kw_before", sa.BigInteger(), nullable=True),
        sa.Column("ended_on", sa.Date(), nullable=True),
        sa.Column("whole_until", sa.Date(), nullable=True),
        sa.Column("attend_on", sa.Date(), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_connections_account_id")),
        sa.ForeignKeyConstraint(["case_id"], ["cases.id"], name=op.f("fk_connections_case_id")),
        sa.PrimaryKeyConstraint("case_id", name=op.f("pk_connections")),
    )
    op.create_index(op.f("ix_connections_account_id"), "connections", ["account_id"], unique=False)
    op.create_index(op.f("ix_connections_attend_on"), "connections", ["attend_on"], unique=False)
    with op.batch_alter_table("approvals", schema=None) as batch_op:
        batch_op.alter_column("account_id", existing_type=sa.INTEGER(), nullable=True)


def downgrade() -> None:
    with op.batch_alter_table("approvals", schema=None) as batch_op:
        batch_op.alter_column("account_id", existing_type=sa.INTEGER(), nullable=False)
    op.drop_index(op.f("ix_connections_attend_on"), table_name="connections")
    op.drop_index(op.f("ix_connections_account_id"), table_name="connections")
    op.drop_table("connections")
    op.drop_index(op.f("ix_connection_entries_reference"), table_name="connection_entries")
    op.drop_index(op.f("ix_connection_entries_case_id"), table_name="connection_entries")
    op.drop_table("connection_entries")
