"""Applications to move in with their papers, and contracts' terms, notices and disputed titles."""

from sqlalchemy import JSON, Boolean, Column, Date, ForeignKey, Table, Text, UniqueConstraint

from core.storage.columns import APPEND_ONLY, Id, Instant, id_column, metadata
from core.storage.tables.accounts import accounts
from core.storage.tables.cases import cases
from core.storage.tables.people import people

move_ins = Table(
    "move_ins",
    metadata,
    Column("case_id", Id, ForeignKey(cases.c.id), primary_key=True, autoincrement=False),
    Column("premises", Text, nullable=False),  # an address or a serial, as the applicant wrote it
    Column("use", Text, nullable=False),
    Column("occupancy", Boolean, nullable=False),  # has a certificate of occupancy in place of a title
    Column("responsible", Text, nullable=False),
    Column("language", Text, nullable=False),
    Column("identity", JSON, nullable=False),  # confidential: the numbers, and replies that hold one
)

# Confidential. They are files beside the photos, but no photo's row names them.
papers = Table(
    "papers",
    metadata,
    id_column(),
    Column("case_id", Id, ForeignKey(cases.c.id), nullable=False),
    Column("kind", Text, nullable=False),
    Column("digest", Text, nullable=False),
    Column("ending", Text, nullable=False),  # jpg or pdf
    Column("received_at", Instant, nullable=False),
    UniqueConstraint("case_id", "kind", "digest"),
    info=APPEND_ONLY,
)

# Files sent for an application. One that ends up in none is deleted.
loose_papers = Table(
    "loose_papers",
    metadata,
    Column("digest", Text, primary_key=True),
    Column("person_id", Id, ForeignKey(people.c.id), primary_key=True),
    Column("ending", Text, nullable=False),
    Column("attend_at", Instant, nullable=False, index=True),
)

# The present term. Earlier ones are in the audit trail.
contract_terms = Table(
    "contract_terms",
    metadata,
    Column("account_id", Id, ForeignKey(accounts.c.id), primary_key=True, autoincrement=False),
    Column("kind", Text, nullable=False),
    Column("starts", Date, nullable=False),
    Column("until", Date, nullable=False),  # its last day
    Column("attend_on", Date, index=True),  # when the job next has something to do
)

ending_notices = Table(
    "ending_notices",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False, index=True),
    Column("ground", Text, nullable=False),
    Column("note", Text, nullable=False),
    Column("given_on", Date, nullable=False),
    Column("earliest", Date, nullable=False),  # the first day on which the card may be closed
    Column("withdrawn_on", Date),
    Column("attend_on", Date, index=True),
)

title_disputes = Table(
    "title_disputes",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False, index=True),
    # The card of the previous customer's temporary contract, where the one above is suspended (§54).
    Column("revived_id", Id, ForeignKey(accounts.c.id), index=True),
    Column("learned_on", Date, nullable=False),
    Column("note", Text, nullable=False),
    Column("outcome", Text),  # occupant, owner or withdrawn
    Column("ended_on", Date),
)
