"""Feeding and card records."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID, make_append_only

revision = "0020"
down_revision = "0019"


def upgrade() -> None:
    op.create_table(
        "feeding_values",
        sa.Column("id", ID, nullable=False),
        sa.Column("starts", sa.Date(), nullable=False),
        sa.Column("amounts", sa.JSON(), nullable=False),
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("entered_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("entered_by", sa.Text(), nullable=False),
        sa.Column("taken_back_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("taken_back_by", sa.Text(), nullable=True),
        sa.Column("taken_back_because", sa.Text(), nullable=True),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_feeding_values")),
    )
    op.create_table(
        "card_papers",
        sa.Column("id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("dated", sa.Date(), nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=True),
        sa.Column("ending", sa.Text(), nullable=True),
        sa.Column("name", sa.Text(), nullable=True),
        sa.Column("size", sa.Integer(), nullable=True),
        sa.Column("entered_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("entered_by", sa.Text(), nullable=False),
        sa.Column("taken_back_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("taken_back_by", sa.Text(), nullable=True),
        sa.Column("taken_back_because", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_card_papers_account_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_card_papers")),
    )
    op.create_index(op.f("ix_card_papers_account_id"), "card_papers", ["account_id"], unique=False)
    op.create_table(
        "feeding_payouts",
        sa.Column("id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("month", sa.Integer(), nullable=False),
        sa.Column("sequence", sa.Integer(), nullable=False),
        sa.Column("kwh", sa.BigInteger(), nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("steps", sa.JSON(), nullable=False),
        sa.Column("settled_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("paid_on", sa.Date(), nullable=True),
        sa.Column("paid_reference", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_feeding_payouts_account_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_feeding_payouts")),
        sa.UniqueConstraint(
            "account_id", "month", "sequence", name=op.f("uq_feeding_payouts_account_id_month_sequence")
        ),
    )
    op.create_index(op.f("ix_feeding_payouts_paid_on_id"), "feeding_payouts", ["paid_on", "id"], unique=False)
    op.create_table(
        "feedings",
        sa.Column("id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("since", sa.Integer(), nullable=False),
        sa.Column("equipment", sa.JSON(), nullable=False),
        sa.Column("losses_billed", sa.Boolean(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("entered_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("entered_by", sa.Text(), nullable=False),
        sa.Column("taken_back_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("taken_back_by", sa.Text(), nullable=True),
        sa.Column("taken_back_because", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_feedings_account_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_feedings")),
    )
    op.create_index(op.f("ix_feedings_account_id"), "feedings", ["account_id"], unique=False)
    op.create_table(
        "joint_readings",
        sa.Column("id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("outcome", sa.Text(), nullable=True),
        sa.Column("entered_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("entered_by", sa.Text(), nullable=False),
        sa.Column("taken_back_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("taken_back_by", sa.Text(), nullable=True),
        sa.Column("taken_back_because", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_joint_readings_account_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_joint_readings")),
    )
    op.create_index(op.f("ix_joint_readings_account_id"), "joint_readings", ["account_id"], unique=False)
    op.create_index(op.f("ix_joint_readings_at"), "joint_readings", ["at"], unique=False)
    op.create_table(
        "minimum_loads",
        sa.Column("id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("since", sa.Integer(), nullable=False),
        sa.Column("day_kw", sa.BigInteger(), nullable=False),
        sa.Column("day_hours", sa.BigInteger(), nullable=False),
        sa.Column("night_kw", sa.BigInteger(), nullable=False),
        sa.Column("night_hours", sa.BigInteger(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("entered_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("entered_by", sa.Text(), nullable=False),
        sa.Column("taken_back_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("taken_back_by", sa.Text(), nullable=True),
        sa.Column("taken_back_because", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_minimum_loads_account_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_minimum_loads")),
    )
    op.create_index(op.f("ix_minimum_loads_account_id"), "minimum_loads", ["account_id"], unique=False)
    op.create_table(
        "sub_customers",
        sa.Column("feeding_id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("was_closed", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_sub_customers_account_id")),
        sa.ForeignKeyConstraint(["feeding_id"], ["feedings.id"], name=op.f("fk_sub_customers_feeding_id")),
        sa.PrimaryKeyConstraint("feeding_id", "account_id", name=op.f("pk_sub_customers")),
        info={"append_only": True},
    )
    make_append_only("sub_customers")
    op.create_index(op.f("ix_sub_customers_account_id"), "sub_customers", ["account_id"], unique=False)


def downgrade() -> None:
    op.drop_index(op.f("ix_sub_customers_account_id"), table_name="sub_customers")
    op.drop_table("sub_customers")
    op.drop_index(op.f("ix_minimum_loads_account_id"), table_name="minimum_loads")
    op.drop_table("minimum_loads")
    op.drop_index(op.f("ix_joint_readings_at"), table_name="joint_readings")
    op.drop_index(op.f("ix_joint_readings_account_id"), table_name="joint_readings")
    op.drop_table("joint_readings")
    op.drop_index(op.f("ix_feedings_account_id"), table_name="feedings")
    op.drop_table("feedings")
    op.drop_index(op.f("ix_feeding_payouts_paid_on_id"), table_name="feeding_payouts")
    op.drop_table("feeding_payouts")
    op.drop_index(op.f("ix_card_papers_account_id"), table_name="card_papers")
    op.drop_table("card_papers")
    op.drop_table("feeding_values")
