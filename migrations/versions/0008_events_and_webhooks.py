"""Events and webhooks."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID, create_event_function, feed_events

revision = "0008"
down_revision = "0007"

_SOURCES = (
    *("accounts", "readings", "reading_reviews", "reading_withdrawals", "quantities", "quantity_withdrawals"),
    *("ledger", "adjustments", "case_events", "payouts", "disconnection_events", "audit_events"),
)


def upgrade() -> None:
    op.create_table(
        "event_runs",
        sa.Column("id", ID, nullable=False),
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("first_key", ID, nullable=False),
        sa.Column("last_key", ID, nullable=False),
        sa.Column("last_position", sa.BigInteger(), nullable=True),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_event_runs")),
        sa.UniqueConstraint("last_position", name=op.f("uq_event_runs_last_position")),
    )
    op.create_index(
        "ix_event_runs_unnumbered",
        "event_runs",
        ["id"],
        unique=False,
        postgresql_where=sa.text("last_position IS NULL"),
        sqlite_where=sa.text("last_position IS NULL"),
    )
    op.create_table(
        "webhook_states",
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("position", sa.BigInteger(), nullable=False),
        sa.Column("failures", sa.Integer(), nullable=False),
        sa.Column("failing_since", sa.Double(), nullable=True),
        sa.Column("due", sa.Double(), nullable=False),
        sa.Column("last_error", sa.Text(), nullable=True),
        sa.PrimaryKeyConstraint("name", name=op.f("pk_webhook_states")),
    )
    create_event_function()
    for table in _SOURCES:
        feed_events(table)


def downgrade() -> None:
    if op.get_bind().dialect.name == "postgresql":
        op.execute("DROP FUNCTION note_event_runs, note_review_runs CASCADE")
    else:
        for table in _SOURCES:
            op.execute(f"DROP TRIGGER {table}_feed_events")
    op.drop_table("webhook_states")
    op.drop_index(
        "ix_event_runs_unnumbered",
        table_name="event_runs",
        postgresql_where=sa.text("last_position IS NULL"),
        sqlite_where=sa.text("last_position IS NULL"),
    )
    op.drop_table("event_runs")
