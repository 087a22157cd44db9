"""The language that someone with no card writes in."""

import sqlalchemy as sa
from alembic import op

revision = "0016"
down_revision = "0015"


def upgrade() -> None:
    op.add_column("people", sa.Column("written_language", sa.Text(), nullable=True))


def downgrade() -> None:
    op.drop_column("people", "written_language")
