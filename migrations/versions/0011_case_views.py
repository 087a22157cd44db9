"""Case views."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    op.create_table(
        "case_views",
        sa.Column("case_id", ID, nullable=False),
        sa.Column("staff_id", ID, nullable=False),
        sa.Column("read_event_id", ID, nullable=False),
        sa.Column("open_until", sa.DateTime(timezone=True), nullable=False),
        sa.Column("tab", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["case_id"], ["cases.id"], name=op.f("fk_case_views_case_id")),
        sa.ForeignKeyConstraint(["staff_id"], ["staff.id"], name=op.f("fk_case_views_staff_id")),
        sa.PrimaryKeyConstraint("case_id", "staff_id", name=op.f("pk_case_views")),
    )


def downgrade() -> None:
    op.drop_table("case_views")
