"""Going live."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    op.create_table(
        "rehearsals",
        sa.Column("id", ID, nullable=False),
        sa.Column("recipients", sa.JSON(), nullable=False),
        sa.Column("started_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("started_by", sa.Text(), nullable=False),
        sa.Column("ended_at", sa.DateTime(timezone=True), nullable=True),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_rehearsals")),
    )
    op.add_column("accounts", sa.Column("opening_due", sa.Date(), nullable=True))
    op.create_index(
        "ix_accounts_opening_due",
        "accounts",
        ["opening_due", "id"],
        unique=False,
        postgresql_where=sa.text("opening_due IS NOT NULL"),
        sqlite_where=sa.text("opening_due IS NOT NULL"),
    )


def downgrade() -> None:
    op.drop_index(
        "ix_accounts_opening_due",
        table_name="accounts",
        postgresql_where=sa.text("opening_due IS NOT NULL"),
        sqlite_where=sa.text("opening_due IS NOT NULL"),
    )
    op.drop_column("accounts", "opening_due")
    op.drop_table("rehearsals")
