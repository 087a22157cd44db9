"""Changes of phone, second people, certificates, and members who leave a group."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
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


def downgrade() -> None:
    op.drop_index(op.f("ix_second_people_phone"), table_name="second_people")
    op.drop_index(op.f("ix_second_people_person_id"), table_name="second_people")
    op.drop_table("second_people")
    op.drop_index(op.f("ix_phone_changes_account_id"), table_name="phone_changes")
    op.drop_table("phone_changes")
    op.drop_index(op.f("ix_group_departures_founder_id"), table_name="group_departures")
    op.drop_table("group_departures")
    op.drop_index(op.f("ix_certificates_account_id"), table_name="certificates")
    op.drop_table("certificates")
