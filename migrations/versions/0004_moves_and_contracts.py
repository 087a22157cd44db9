"""Moves, contracts, changes of phone, second people and certificates."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID, add_reference, make_append_only, set_id_nullable

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "moves",
        sa.Column("id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("closed_on", sa.Date(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.Column("successor_id", ID, nullable=True),
        sa.Column("adopted", sa.Boolean(), nullable=False),
        sa.Column("memberships", sa.JSON(), nullable=False),
        sa.Column("file_row", sa.Text(), nullable=True),
        sa.Column("entered_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("entered_by", sa.Text(), nullable=False),
        sa.Column("undone_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("undone_by", sa.Text(), nullable=True),
        sa.Column("undone_because", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_moves_account_id")),
        sa.ForeignKeyConstraint(["successor_id"], ["accounts.id"], name=op.f("fk_moves_successor_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_moves")),
    )
    op.create_index(op.f("ix_moves_account_id"), "moves", ["account_id"], unique=False)
    op.create_index(op.f("ix_moves_successor_id"), "moves", ["successor_id"], unique=False)
    op.create_table(
        "supplementary_bills",
        sa.Column("id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("month", sa.Integer(), nullable=False),
        sa.Column("issued", sa.Date(), nullable=False),
        sa.Column("due", sa.Date(), nullable=False),
        sa.Column("tariff_group", sa.Text(), nullable=False),
        sa.Column("total", sa.BigInteger(), nullable=False),
        sa.Column("penalties", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name=op.f("fk_supplementary_bills_account_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_supplementary_bills")),
        info={"append_only": True},
    )
    make_append_only("supplementary_bills")
    op.create_index(
        op.f("ix_supplementary_bills_account_id"), "supplementary_bills", ["account_id"], unique=False
    )
    op.create_table(
        "supplementary_lines",
        sa.Column("adjustment_id", ID, autoincrement=False, nullable=False),
        sa.Column("bill_id", ID, nullable=False),
        sa.ForeignKeyConstraint(
            ["adjustment_id"], ["adjustments.id"], name=op.f("fk_supplementary_lines_adjustment_id")
        ),
        sa.ForeignKeyConstraint(
            ["bill_id"], ["supplementary_bills.id"], name=op.f("fk_supplementary_lines_bill_id")
        ),
        sa.PrimaryKeyConstraint("adjustment_id", name=op.f("pk_supplementary_lines")),
        info={"append_only": True},
    )
    make_append_only("supplementary_lines")
    op.create_index(op.f("ix_supplementary_lines_bill_id"), "supplementary_lines", ["bill_id"], unique=False)
    op.create_table(
        "move_notices",
        sa.Column("case_id", ID, autoincrement=False, nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.ForeignKeyConstraint(["case_id"], ["cases.id"], name=op.f("fk_move_notices_case_id")),
        sa.PrimaryKeyConstraint("case_id", name=op.f("pk_move_notices")),
    )
    op.create_table(
        "reading_copies",
        sa.Column("reading_id", ID, autoincrement=False, nullable=False),
        sa.Column("original_id", ID, nullable=False),
        sa.ForeignKeyConstraint(["reading_id"], ["readings.id"], name=op.f("fk_reading_copies_reading_id")),
        sa.ForeignKeyConstraint(["original_id"], ["readings.id"], name=op.f("fk_reading_copies_original_id")),
        sa.PrimaryKeyConstraint("reading_id", name=op.f("pk_reading_copies")),
    )
    op.create_index(op.f("ix_reading_copies_original_id"), "reading_copies", ["original_id"], unique=False)
    op.add_column("accounts", sa.Column("opened_on", sa.Date(), nullable=True))
    op.add_column("accounts", sa.Column("opening_reading_id", ID, nullable=True))
    op.add_column("accounts", sa.Column("closed_on", sa.Date(), nullable=True))
    op.add_column("accounts", sa.Column("closing_reading_id", ID, nullable=True))
    op.add_column("accounts", sa.Column("final_month", sa.Integer(), nullable=True))
    op.create_index(
        "ix_accounts_closed",
        "accounts",
        ["id"],
        unique=False,
        postgresql_where=sa.text("closed_on IS NOT NULL"),
        sqlite_where=sa.text("closed_on IS NOT NULL"),
    )

    op.create_table(
        "certificates",
        sa.Column("id", ID, nullable=False),
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("issued_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("issued_by", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("address", sa.Text(), nullable=False),
        sa.Column("to_pay", sa.BigInteger(), nullable=False),
        sa.Column("overdue", sa.BigInteger(), nullable=False),
        sa.Column("deposit", sa.BigInteger(), nullable=False),
        sa.Column("waiting_charge", sa.BigInteger(), nullable=False),
        sa.Column("billed_through", sa.Integer(), nullable=True),
        sa.Column("closed_on", sa.Date(), nullable=True),
        sa.Column("revoked_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("revoked_why", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_certificates_account_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_certificates")),
        sa.UniqueConstraint("code", name=op.f("uq_certificates_code")),
    )
    op.create_index(op.f("ix_certificates_account_id"), "certificates", ["account_id"], unique=False)
    op.create_table(
        "group_departures",
        sa.Column("id", ID, nullable=False),
        sa.Column("founder_id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("apart_from", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_group_departures_account_id")),
        sa.ForeignKeyConstraint(["founder_id"], ["accounts.id"], name=op.f("fk_group_departures_founder_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_group_departures")),
    )
    op.create_index(op.f("ix_group_departures_founder_id"), "group_departures", ["founder_id"], unique=False)
    op.create_table(
        "phone_changes",
        sa.Column("id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("old_phone", sa.Text(), nullable=True),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("disowned", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_phone_changes_account_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_phone_changes")),
    )
    op.create_index(op.f("ix_phone_changes_account_id"), "phone_changes", ["account_id"], unique=False)
    op.create_table(
        "second_people",
        sa.Column("id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=False),
        sa.Column("phone", sa.Text(), nullable=False),
        sa.Column("person_id", ID, nullable=True),
        sa.Column("added_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_second_people_account_id")),
        sa.ForeignKeyConstraint(["person_id"], ["people.id"], name=op.f("fk_second_people_person_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_second_people")),
        sa.UniqueConstraint("account_id", "phone", name=op.f("uq_second_people_account_id_phone")),
    )
    op.create_index(op.f("ix_second_people_person_id"), "second_people", ["person_id"], unique=False)
    op.create_index(op.f("ix_second_people_phone"), "second_people", ["phone"], unique=False)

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

    op.drop_index(op.f("ix_second_people_phone"), table_name="second_people")
    op.drop_index(op.f("ix_second_people_person_id"), table_name="second_people")
    op.drop_table("second_people")
    op.drop_index(op.f("ix_phone_changes_account_id"), table_name="phone_changes")
    op.drop_table("phone_changes")
    op.drop_index(op.f("ix_group_departures_founder_id"), table_name="group_departures")
    op.drop_table("group_departures")
    op.drop_index(op.f("ix_certificates_account_id"), table_name="certificates")
    op.drop_table("certificates")

    op.drop_table("reading_copies")
    op.drop_table("move_notices")
    op.drop_index(
        "ix_accounts_closed",
        table_name="accounts",
        postgresql_where=sa.text("closed_on IS NOT NULL"),
        sqlite_where=sa.text("closed_on IS NOT NULL"),
    )
    op.drop_column("accounts", "final_month")
    op.drop_column("accounts", "closing_reading_id")
    op.drop_column("accounts", "closed_on")
    op.drop_column("accounts", "opening_reading_id")
    op.drop_column("accounts", "opened_on")
    op.drop_index(op.f("ix_supplementary_lines_bill_id"), table_name="supplementary_lines")
    op.drop_table("supplementary_lines")
    op.drop_index(op.f("ix_supplementary_bills_account_id"), table_name="supplementary_bills")
    op.drop_table("supplementary_bills")
    op.drop_index(op.f("ix_moves_successor_id"), table_name="moves")
    op.drop_index(op.f("ix_moves_account_id"), table_name="moves")
    op.drop_table("moves")
