"""Message times."""

import sqlalchemy as sa
from alembic import op

revision = "0021"
down_revision = "0020"


def upgrade() -> None:
    op.create_table(
        "network_faults",
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("since", sa.DateTime(timezone=True), nullable=False),
        sa.Column("next_probe", sa.Double(), nullable=False),
        sa.PrimaryKeyConstraint("name", name=op.f("pk_network_faults")),
    )
    op.add_column("inbox", sa.Column("sent_at", sa.DateTime(timezone=True), nullable=True))
    op.add_column("inbox", sa.Column("sent_order", sa.BigInteger(), server_default="0", nullable=False))
    op.drop_index(
        op.f("ix_inbox_waiting_from"), table_name="inbox", sqlite_where=sa.text("state = 'waiting'")
    )
    op.create_index(
        "ix_inbox_waiting_in_order",
        "inbox",
        ["address", "sent_order", "id"],
        unique=False,
        postgresql_where=sa.text("state = 'waiting'"),
        sqlite_where=sa.text("state = 'waiting'"),
    )


def downgrade() -> None:
    op.drop_index(
        "ix_inbox_waiting_in_order",
        table_name="inbox",
        postgresql_where=sa.text("state = 'waiting'"),
        sqlite_where=sa.text("state = 'waiting'"),
    )
    op.create_index(
        op.f("ix_inbox_waiting_from"),
        "inbox",
        ["address", "id"],
        unique=False,
        sqlite_where=sa.text("state = 'waiting'"),
    )
    op.drop_column("inbox", "sent_order")
    op.drop_column("inbox", "sent_at")
    op.drop_table("network_faults")
