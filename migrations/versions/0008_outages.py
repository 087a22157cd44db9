"""Outages."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.create_table(
        "superseded",
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("account_id", ID, autoincrement=False, nullable=False),
        sa.PrimaryKeyConstraint("key", "account_id", name=op.f("pk_superseded")),
    )
    op.create_table(
        "outage_cards",
        sa.Column("outage_id", ID, autoincrement=False, nullable=False),
        sa.Column("account_id", ID, autoincrement=False, nullable=False),
        sa.Column("named", sa.Boolean(), nullable=False),
        sa.Column("removed", sa.Boolean(), nullable=False),
        sa.PrimaryKeyConstraint("outage_id", "account_id", name=op.f("pk_outage_cards")),
    )
    op.create_index(op.f("ix_outage_cards_account_id"), "outage_cards", ["account_id"], unique=False)
    op.create_table(
        "outages",
        sa.Column("id", ID, nullable=False),
        sa.Column("reference", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("cause", sa.Text(), nullable=False),
        sa.Column("areas", sa.JSON(), nullable=False),
        sa.Column("card_count", sa.Integer(), nullable=False),
        sa.Column("starts_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("expected_end_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("ended_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("cancelled_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("force_majeure", sa.Text(), nullable=True),
        sa.Column("limits", sa.JSON(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("entered_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("entered_by", sa.Text(), nullable=False),
        sa.Column("credit_state", sa.Text(), nullable=False),
        sa.Column("credit_position", ID, nullable=False),
        sa.Column("credit_pending", sa.BigInteger(), nullable=False),
        sa.Column("credit_approved", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_outages")),
        sa.UniqueConstraint("reference", name=op.f("uq_outages_reference")),
    )
    op.create_index(op.f("ix_outages_credit_state"), "outages", ["credit_state"], unique=False)
    op.create_index(op.f("ix_outages_ended_at"), "outages", ["ended_at"], unique=False)
    op.create_table(
        "outage_reports",
        sa.Column("id", ID, nullable=False),
        sa.Column("channel", sa.Text(), nullable=False),
        sa.Column("address", sa.Text(), nullable=False),
        sa.Column("language", sa.Text(), nullable=False),
        sa.Column("account_id", ID, nullable=True),
        sa.Column("area", sa.Text(), nullable=True),
        sa.Column("place", sa.Text(), nullable=False),
        sa.Column("neighbours_out", sa.Boolean(), nullable=True),
        sa.Column("breaker_checked", sa.Boolean(), nullable=False),
        sa.Column("only_asked", sa.Boolean(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("outage_id", ID, nullable=True),
        sa.Column("alert_key", sa.Text(), nullable=True),
        sa.Column("times_reopened", sa.Integer(), nullable=False),
        sa.Column("reported_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("closed_at", sa.DateTime(timezone=True), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_outage_reports_account_id")),
        sa.ForeignKeyConstraint(["outage_id"], ["outages.id"], name=op.f("fk_outage_reports_outage_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_outage_reports")),
    )
    op.create_index(op.f("ix_outage_reports_address"), "outage_reports", ["address"], unique=False)
    op.create_index(op.f("ix_outage_reports_outage_id"), "outage_reports", ["outage_id"], unique=False)
    op.create_index(op.f("ix_outage_reports_state_area"), "outage_reports", ["state", "area"], unique=False)
    op.add_column("accounts", sa.Column("area", sa.Text(), nullable=True))
    op.add_column("accounts", sa.Column("settlement", sa.Text(), nullable=True))
    op.create_index(op.f("ix_accounts_area"), "accounts", ["area"], unique=False)


def downgrade() -> None:
    op.drop_table("superseded")
    op.drop_index(op.f("ix_accounts_area"), table_name="accounts")
    op.drop_column("accounts", "settlement")
    op.drop_column("accounts", "area")
    op.drop_index(op.f("ix_outage_reports_state_area"), table_name="outage_reports")
    op.drop_index(op.f("ix_outage_reports_outage_id"), table_name="outage_reports")
    op.drop_index(op.f("ix_outage_reports_address"), table_name="outage_reports")
    op.drop_table("outage_reports")
    op.drop_index(op.f("ix_outages_ended_at"), table_name="outages")
    op.drop_index(op.f("ix_outages_credit_state"), table_name="outages")
    op.drop_table("outages")
    op.drop_index(op.f("ix_outage_cards_account_id"), table_name="outage_cards")
    op.drop_table("outage_cards")
