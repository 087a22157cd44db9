"""Outages, the stages of disconnection, and bills by e-mail and post."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID, make_append_only

revision = "0005"
down_revision = "0004"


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

    op.create_table(
        "advance_demands",
        sa.Column("id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("total", sa.BigInteger(), nullable=False),
        sa.Column("after_entry_id", ID, nullable=False),
        sa.Column("after_adjustment_id", ID, nullable=False),
        sa.Column("demanded_on", sa.Date(), nullable=False),
        sa.Column("pay_by", sa.Date(), nullable=False),
        sa.Column("refused_on", sa.Date(), nullable=True),
        sa.Column("ended_on", sa.Date(), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_advance_demands_account_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_advance_demands")),
    )
    op.create_index(op.f("ix_advance_demands_account_id"), "advance_demands", ["account_id"], unique=False)
    op.create_table(
        "disconnections",
        sa.Column("id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("stage", sa.Text(), nullable=False),
        sa.Column("ground", sa.Text(), nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("after_entry_id", ID, nullable=False),
        sa.Column("after_adjustment_id", ID, nullable=False),
        sa.Column("warning_business_days", sa.Integer(), nullable=False),
        sa.Column("reconnection_hours", sa.Integer(), nullable=False),
        sa.Column("warned_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("earliest_day", sa.Date(), nullable=False),
        sa.Column("delivered_on", sa.Date(), nullable=True),
        sa.Column("cleared_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("disconnected_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("lifted", sa.Text(), nullable=True),
        sa.Column("lifted_by_payment", sa.Boolean(), nullable=False),
        sa.Column("reconnect_by", sa.DateTime(timezone=True), nullable=True),
        sa.Column("reconnected_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("notice_key", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_disconnections_account_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_disconnections")),
    )
    op.create_index(op.f("ix_disconnections_account_id"), "disconnections", ["account_id"], unique=False)
    op.create_index(op.f("ix_disconnections_stage_id"), "disconnections", ["stage", "id"], unique=False)
    op.create_table(
        "protected_capacities",
        sa.Column("account_id", ID, autoincrement=False, nullable=False),
        sa.Column("emergency_kw", sa.BigInteger(), nullable=True),
        sa.Column("technological_kw", sa.BigInteger(), nullable=True),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name=op.f("fk_protected_capacities_account_id")
        ),
        sa.PrimaryKeyConstraint("account_id", name=op.f("pk_protected_capacities")),
    )
    op.create_table(
        "disconnection_events",
        sa.Column("id", ID, nullable=False),
        sa.Column("disconnection_id", ID, nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("actor", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("stage", sa.Text(), nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["disconnection_id"], ["disconnections.id"], name=op.f("fk_disconnection_events_disconnection_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_disconnection_events")),
        info={"append_only": True},
    )
    make_append_only("disconnection_events")
    op.create_index(
        op.f("ix_disconnection_events_disconnection_id"),
        "disconnection_events",
        ["disconnection_id"],
        unique=False,
    )
    op.create_table(
        "schedule_requests",
        sa.Column("case_id", ID, autoincrement=False, nullable=False),
        sa.Column("instalments", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["case_id"], ["cases.id"], name=op.f("fk_schedule_requests_case_id")),
        sa.PrimaryKeyConstraint("case_id", name=op.f("pk_schedule_requests")),
    )

    op.create_table(
        "email_requests",
        sa.Column("account_id", ID, autoincrement=False, nullable=False),
        sa.Column("address", sa.Text(), nullable=True),
        sa.Column("from_month", sa.Integer(), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_email_requests_account_id")),
        sa.PrimaryKeyConstraint("account_id", name=op.f("pk_email_requests")),
    )
    op.create_table(
        "paper_requests",
        sa.Column("id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("from_month", sa.Integer(), nullable=False),
        sa.Column("until_month", sa.Integer(), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_paper_requests_account_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_paper_requests")),
    )
    op.create_index(op.f("ix_paper_requests_account_id"), "paper_requests", ["account_id"], unique=False)
    op.add_column("accounts", sa.Column("email", sa.Text(), nullable=True))


def downgrade() -> None:
    op.drop_column("accounts", "email")
    op.drop_index(op.f("ix_paper_requests_account_id"), table_name="paper_requests")
    op.drop_table("paper_requests")
    op.drop_table("email_requests")

    op.drop_table("schedule_requests")
    op.drop_index(op.f("ix_disconnection_events_disconnection_id"), table_name="disconnection_events")
    op.drop_table("disconnection_events")
    op.drop_table("protected_capacities")
    op.drop_index(op.f("ix_disconnections_stage_id"), table_name="disconnections")
    op.drop_index(op.f("ix_disconnections_account_id"), table_name="disconnections")
    op.drop_table("disconnections")
    op.drop_index(op.f("ix_advance_demands_account_id"), table_name="advance_demands")
    op.drop_table("advance_demands")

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
