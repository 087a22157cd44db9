"""Disconnections."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID, make_append_only

revision = "0012"
down_revision = "0011"


def upgrade() -> None:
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


def downgrade() -> None:
    op.drop_table("schedule_requests")
    op.drop_index(op.f("ix_disconnection_events_disconnection_id"), table_name="disconnection_events")
    op.drop_table("disconnection_events")
    op.drop_table("protected_capacities")
    op.drop_index(op.f("ix_disconnections_stage_id"), table_name="disconnections")
    op.drop_index(op.f("ix_disconnections_account_id"), table_name="disconnections")
    op.drop_table("disconnections")
    op.drop_index(op.f("ix_advance_demands_account_id"), table_name="advance_demands")
    op.drop_table("advance_demands")
