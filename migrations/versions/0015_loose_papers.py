"""Loose papers."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID

revision = "0015"
down_revision = "0014"


def upgrade() -> None:
    op.create_table(
        "loose_papers",
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("person_id", ID, nullable=False),
        sa.Column("ending", sa.Text(), nullable=False),
        sa.Column("attend_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(["person_id"], ["people.id"], name=op.f("fk_loose_papers_person_id")),
        sa.PrimaryKeyConstraint("digest", "person_id", name=op.f("pk_loose_papers")),
    )
    op.create_index(op.f("ix_loose_papers_attend_at"), "loose_papers", ["attend_at"], unique=False)


def downgrade() -> None:
    op.drop_index(op.f("ix_loose_papers_attend_at"), table_name="loose_papers")
    op.drop_table("loose_papers")
