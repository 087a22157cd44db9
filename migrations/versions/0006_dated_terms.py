"""Dated terms."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID, make_append_only

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.create_table(
        "bill_releases",
        sa.Column("id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("month", sa.Integer(), nullable=False),
        sa.Column("total", sa.BigInteger(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("released_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("released_by", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_bill_releases_account_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_bill_releases")),
        info={"append_only": True},
    )
    make_append_only("bill_releases")
    op.create_index(
        op.f("ix_bill_releases_account_id_month"), "bill_releases", ["account_id", "month"], unique=False
    )
    op.create_table(
        "card_terms",
        sa.Column("id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("origin", sa.Text(), nullable=False),
        sa.Column("starts", sa.Date(), nullable=True),
        sa.Column("ends", sa.Date(), nullable=True),
        sa.Column("tariff_group", sa.Text(), nullable=True),
        sa.Column("losses_kwh", sa.BigInteger(), nullable=True),
        sa.Column("ratio", sa.BigInteger(), nullable=True),
        sa.Column("zones", sa.Integer(), nullable=True),
        sa.Column("file_row", sa.Text(), nullable=True),
        sa.Column("takes_back_id", ID, nullable=True),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("entered_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("entered_by", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_card_terms_account_id")),
        sa.ForeignKeyConstraint(
            ["takes_back_id"], ["card_terms.id"], name=op.f("fk_card_terms_takes_back_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_card_terms")),
        sa.UniqueConstraint("takes_back_id", name=op.f("uq_card_terms_takes_back_id")),
        info={"append_only": True},
    )
    make_append_only("card_terms")
    op.create_index(op.f("ix_card_terms_account_id"), "card_terms", ["account_id"], unique=False)
    op.create_index(op.f("ix_card_terms_starts"), "card_terms", ["starts"], unique=False)


def downgrade() -> None:
    op.drop_index(op.f("ix_card_terms_starts"), table_name="card_terms")
    op.drop_index(op.f("ix_card_terms_account_id"), table_name="card_terms")
    op.drop_table("card_terms")
    op.drop_index(op.f("ix_bill_releases_account_id_month"), table_name="bill_releases")
    op.drop_table("bill_releases")
