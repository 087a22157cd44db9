"""Cases that belong to an applicant, and contracts' terms, notices and disputed titles."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID, add_reference, make_append_only, set_id_nullable

revision = "0013"
down_revision = "0012"


def upgrade() -> None:
    op.create_table(
        "contract_terms",
        sa.Column("account_id", ID, autoincrement=False, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("starts", sa.Date(), nullable=False),
        sa.Column("until", sa.Date(), nullable=False),
        sa.Column("attend_on", sa.Date(), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_contract_terms_account_id")),
        sa.PrimaryKeyConstraint("account_id", name=op.f("pk_contract_terms")),
    )
    op.create_index(op.f("ix_contract_terms_attend_on"), "contract_terms", ["attend_on"], unique=False)
    op.create_table(
        "ending_notices",
        sa.Column("id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("ground", sa.Text(), nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.Column("given_on", sa.Date(), nullable=False),
        sa.Column("earliest", sa.Date(), nullable=False),
        sa.Column("withdrawn_on", sa.Date(), nullable=True),
        sa.Column("attend_on", sa.Date(), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_ending_notices_account_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_ending_notices")),
    )
    op.create_index(op.f("ix_ending_notices_account_id"), "ending_notices", ["account_id"], unique=False)
    op.create_index(op.f("ix_ending_notices_attend_on"), "ending_notices", ["attend_on"], unique=False)
    op.create_table(
        "title_disputes",
        sa.Column("id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("revived_id", ID, nullable=True),
        sa.Column("learned_on", sa.Date(), nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.Column("outcome", sa.Text(), nullable=True),
        sa.Column("ended_on", sa.Date(), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_title_disputes_account_id")),
        sa.ForeignKeyConstraint(["revived_id"], ["accounts.id"], name=op.f("fk_title_disputes_revived_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_title_disputes")),
    )
    op.create_index(op.f("ix_title_disputes_account_id"), "title_disputes", ["account_id"], unique=False)
    op.create_index(op.f("ix_title_disputes_revived_id"), "title_disputes", ["revived_id"], unique=False)
    op.create_table(
        "move_ins",
        sa.Column("case_id", ID, autoincrement=False, nullable=False),
        sa.Column("premises", sa.Text(), nullable=False),
        sa.Column("use", sa.Text(), nullable=False),
        sa.Column("occupancy", sa.Boolean(), nullable=False),
        sa.Column("responsible", sa.Text(), nullable=False),
        sa.Column("language", sa.Text(), nullable=False),
        sa.Column("identity", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["case_id"], ["cases.id"], name=op.f("fk_move_ins_case_id")),
        sa.PrimaryKeyConstraint("case_id", name=op.f("pk_move_ins")),
    )
    op.create_table(
        "papers",
        sa.Column("id", ID, nullable=False),
        sa.Column("case_id", ID, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("ending", sa.Text(), nullable=False),
        sa.Column("received_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(["case_id"], ["cases.id"], name=op.f("fk_papers_case_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_papers")),
        sa.UniqueConstraint("case_id", "kind", "digest", name=op.f("uq_papers_case_id_kind_digest")),
        info={"append_only": True},
    )
    make_append_only("papers")
    set_id_nullable("cases", "account_id", True)
    add_reference("cases", "person_id", "people", "id")
    op.add_column("cases", sa.Column("applicant_name", sa.Text(), nullable=True))
    op.add_column("cases", sa.Column("applicant_phone", sa.Text(), nullable=True))
    op.add_column("cases", sa.Column("counts_from", sa.Date(), nullable=True))
    op.create_index(op.f("ix_cases_person_id"), "cases", ["person_id"], unique=False)
    set_id_nullable("codes", "account_id", True)


def downgrade() -> None:
    set_id_nullable("codes", "account_id", False)
    op.drop_index(op.f("ix_cases_person_id"), table_name="cases")
    op.drop_column("cases", "counts_from")
    op.drop_column("cases", "applicant_phone")
    op.drop_column("cases", "applicant_name")
    op.drop_column("cases", "person_id")
    set_id_nullable("cases", "account_id", False)
    op.drop_table("papers")
    op.drop_table("move_ins")
    op.drop_index(op.f("ix_title_disputes_revived_id"), table_name="title_disputes")
    op.drop_index(op.f("ix_title_disputes_account_id"), table_name="title_disputes")
    op.drop_table("title_disputes")
    op.drop_index(op.f("ix_ending_notices_attend_on"), table_name="ending_notices")
    op.drop_index(op.f("ix_ending_notices_account_id"), table_name="ending_notices")
    op.drop_table("ending_notices")
    op.drop_index(op.f("ix_contract_terms_attend_on"), table_name="contract_terms")
    op.drop_table("contract_terms")
