"""Staff, their sessions, and other systems' keys. Only a second factor's secret is stored unhashed."""

from sqlalchemy import JSON, Boolean, Column, ForeignKey, Integer, Table, Text, false

from core.storage.columns import Id, Instant, id_column, metadata

staff = Table(
    "staff",
    metadata,
    id_column(),
    Column("name", Text, nullable=False),
    Column("login", Text, nullable=False, unique=True),  # the name, whatever its letter case
    Column("role", Text, nullable=False),
    Column("active", Boolean, nullable=False),
    Column("password_hash", Text, nullable=False),
    Column("created_at", Instant, nullable=False),
)

staff_sessions = Table(
    "staff_sessions",
    metadata,
    Column("digest", Text, primary_key=True),
    Column("staff_id", Id, ForeignKey(staff.c.id), nullable=False, index=True),
    Column("expires_at", Instant, nullable=False, index=True),
    Column("awaits_code", Boolean, nullable=False, server_default=false()),  # it opens only the code's page
)

second_factors = Table(
    "second_factors",
    metadata,
    Column("staff_id", Id, ForeignKey(staff.c.id), primary_key=True, autoincrement=False),
    Column("secret", Text, nullable=False),
    Column("last_step", Integer, nullable=False),  # the half minute of the last code used
    Column("recovery_digests", JSON, nullable=False),  # of those not yet used
)

# Written before the password is checked and deleted if it was right, so parallel guesses all count.
sign_in_attempts = Table(
    "sign_in_attempts",
    metadata,
    id_column(),
    Column("login_digest", Text, nullable=False, index=True),  # people type passwords into the name field
    Column("address", Text, nullable=False, index=True),
    Column("at", Instant, nullable=False, index=True),
)

api_keys = Table(
    "api_keys",
    metadata,
    id_column(),
    Column("name", Text, nullable=False, unique=True),  # never reused: the audit trail knows a key by it
    Column("digest", Text, nullable=False, unique=True),
    Column("role", Text, nullable=False),
    Column("scopes", JSON, nullable=False),
    Column("created_at", Instant, nullable=False),
    Column("created_by", Text, nullable=False),
    Column("revoked_at", Instant),
    # A new key is given true. The default is for the keys of earlier releases, which keep their powers.
    Column("needs_approval", Boolean, nullable=False, server_default=false()),
    Column("supplier_id", Id),  # the supplier whose customers alone it reaches
)
