"""Changed topics."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.create_table(
        "changed_topics",
        sa.Column("topic", sa.Text(), nullable=False),
        sa.Column("serial", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("topic", name=op.f("pk_changed_topics")),
    )
    op.create_index(op.f("ix_changed_topics_serial"), "changed_topics", ["serial"], unique=False)


def downgrade() -> None:
    op.drop_index(op.f("ix_changed_topics_serial"), table_name="changed_topics")
    op.drop_table("changed_topics")
