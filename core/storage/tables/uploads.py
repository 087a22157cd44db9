"""Files that wait between their preview and their import, where every replica can reach them."""

from sqlalchemy import JSON, Column, Integer, LargeBinary, Table, Text

from core.storage.columns import Instant, metadata

upload_parts = Table(
    "upload_parts",
    metadata,
    Column("token", Text, primary_key=True),
    Column("position", Integer, primary_key=True, autoincrement=False),
    Column("content", LargeBinary, nullable=False),
    Column("uploaded_at", Instant, nullable=False),
    Column("uploaded_by", Text, nullable=False),
)

# How staff last matched the columns of a file with these headings.
column_matchings = Table(
    "column_matchings",
    metadata,
    Column("fingerprint", Text, primary_key=True),  # of the kind and the headings
    Column("kind", Text, nullable=False),
    Column("choices", JSON, nullable=False),
    Column("chosen_at", Instant, nullable=False),
    Column("chosen_by", Text, nullable=False),
)
