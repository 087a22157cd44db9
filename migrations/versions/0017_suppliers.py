"""Suppliers."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID

revision = "0017"
down_revision = "0016"


def upgrade() -> None:
    op.create_table(
        "suppliers",
        sa.Column("id", ID, nullable=False),
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("licence", sa.Text(), nullable=False),
        sa.Column("contacts", sa.Text(), nullable=False),
        sa.Column("active", sa.Boolean(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_suppliers")),
        sa.UniqueConstraint("code", name=op.f("uq_suppliers_code")),
    )
    op.create_table(
        "supplier_switches",
        sa.Column("case_id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("supplier_id", ID, nullable=False),
        sa.Column("applied_on", sa.Date(), nullable=False),
        sa.Column("wanted_on", sa.Date(), nullable=False),
        sa.Column("forward_by", sa.Date(), nullable=False),
        sa.Column("stage", sa.Text(), nullable=False),
        sa.Column("grounds", sa.Text(), nullable=True),
        sa.Column("signed_on", sa.Date(), nullable=True),
        sa.Column("report_by", sa.Date(), nullable=True),
        sa.Column("starts", sa.Integer(), nullable=True),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name=op.f("fk_supplier_switches_account_id")
        ),
        sa.ForeignKeyConstraint(["case_id"], ["cases.id"], name=op.f("fk_supplier_switches_case_id")),
        sa.ForeignKeyConstraint(
            ["supplier_id"], ["suppliers.id"], name=op.f("fk_supplier_switches_supplier_id")
        ),
        sa.PrimaryKeyConstraint("case_id", name=op.f("pk_supplier_switches")),
    )
    op.create_index(
        op.f("ix_supplier_switches_account_id"), "supplier_switches", ["account_id"], unique=False
    )
    op.create_index(
        op.f("ix_supplier_switches_supplier_id"), "supplier_switches", ["supplier_id"], unique=False
    )
    op.create_table(
        "supply_terms",
        sa.Column("id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("since", sa.Integer(), nullable=False),
        sa.Column("origin", sa.Text(), nullable=False),
        sa.Column("supplier_id", ID, nullable=True),
        sa.Column("last_resort", sa.Boolean(), nullable=False),
        sa.Column("case_id", ID, nullable=True),
        sa.Column("noticed_on", sa.Date(), nullable=True),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("entered_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("entered_by", sa.Text(), nullable=False),
        sa.Column("taken_back_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("taken_back_by", sa.Text(), nullable=True),
        sa.Column("taken_back_because", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_supply_terms_account_id")),
        sa.ForeignKeyConstraint(
            ["case_id"], ["supplier_switches.case_id"], name=op.f("fk_supply_terms_case_id")
        ),
        sa.ForeignKeyConstraint(["supplier_id"], ["suppliers.id"], name=op.f("fk_supply_terms_supplier_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_supply_terms")),
    )
    op.create_index(op.f("ix_supply_terms_account_id"), "supply_terms", ["account_id"], unique=False)
    op.create_index(op.f("ix_supply_terms_supplier_id"), "supply_terms", ["supplier_id"], unique=False)
    op.add_column("api_keys", sa.Column("supplier_id", ID, nullable=True))


def downgrade() -> None:
    op.drop_column("api_keys", "supplier_id")
    op.drop_index(op.f("ix_supply_terms_supplier_id"), table_name="supply_terms")
    op.drop_index(op.f("ix_supply_terms_account_id"), table_name="supply_terms")
    op.drop_table("supply_terms")
    op.drop_index(op.f("ix_supplier_switches_supplier_id"), table_name="supplier_switches")
    op.drop_index(op.f("ix_supplier_switches_account_id"), table_name="supplier_switches")
    op.drop_table("supplier_switches")
    op.drop_table("suppliers")
