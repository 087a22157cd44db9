"""On PostgreSQL, indexes of waiting messages that only a query about their first column can use."""

import sqlalchemy as sa
from alembic import op

revision = "0023"
down_revision = "0022"

_INDEXES = (
    ("ix_inbox_waiting", "inbox", ["due"]),
    ("ix_inbox_waiting_in_order", "inbox", ["address", "sent_order", "id"]),
    ("ix_outbox_waiting", "outbox", ["channel", "lane", "due", "id"]),
    ("ix_outbox_waiting_for", "outbox", ["address", "lane", "id"]),
)


def upgrade() -> None:
    _build_again("state = 'waiting' AND {first} IS NOT NULL")


def downgrade() -> None:
    _build_again("state = 'waiting'")


def _build_again(condition: str) -> None:
    if op.get_bind().dialect.name != "postgresql":
        return
    for name, table, columns in _INDEXES:
        only = sa.text(condition.format(first=columns[0]))
        op.drop_index(name, table_name=table)
        op.create_index(name, table, columns, postgresql_where=only)
