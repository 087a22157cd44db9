"""How far each member of staff has read a case, and whether they have it open now."""

from sqlalchemy import Column, ForeignKey, Table, Text

from core.storage.columns import Id, Instant, metadata
from core.storage.tables.cases import cases
from core.storage.tables.staff import staff

case_views = Table(
    "case_views",
    metadata,
    Column("case_id", Id, ForeignKey(cases.c.id), primary_key=True),
    Column("staff_id", Id, ForeignKey(staff.c.id), primary_key=True),
    Column("read_event_id", Id, nullable=False),  # 0: opened, but never in sight
    Column("open_until", Instant, nullable=False),
    Column("tab", Text, nullable=False),  # the browser tab that last said so
)
