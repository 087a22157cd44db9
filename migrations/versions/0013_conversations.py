"""Conversations."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID, make_append_only

revision = "0013"
down_revision = "0012"


def upgrade() -> None:
    op.create_table(
        "staff_away",
        sa.Column("staff_id", ID, autoincrement=False, nullable=False),
        sa.Column("until", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(["staff_id"], ["staff.id"], name=op.f("fk_staff_away_staff_id")),
        sa.PrimaryKeyConstraint("staff_id", name=op.f("pk_staff_away")),
    )
    op.create_table(
        "conversations",
        sa.Column("id", ID, nullable=False),
        sa.Column("person_id", ID, nullable=False),
        sa.Column("account_id", ID, nullable=True),
        sa.Column("language", sa.Text(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("agent", sa.Text(), nullable=True),
        sa.Column("awaits_staff", sa.Boolean(), nullable=False),
        sa.Column("lapses_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("opened_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("opened_by", sa.Text(), nullable=False),
        sa.Column("taken_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("ended_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("ending", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_conversations_account_id")),
        sa.ForeignKeyConstraint(["person_id"], ["people.id"], name=op.f("fk_conversations_person_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_conversations")),
    )
    op.create_index(op.f("ix_conversations_account_id"), "conversations", ["account_id"], unique=False)
    op.create_index(op.f("ix_conversations_lapses_at"), "conversations", ["lapses_at"], unique=False)
    op.create_index(op.f("ix_conversations_person_id"), "conversations", ["person_id"], unique=False)
    op.create_table(
        "conversation_lines",
        sa.Column("id", ID, nullable=False),
        sa.Column("conversation_id", ID, nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("actor", sa.Text(), nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["conversation_id"], ["conversations.id"], name=op.f("fk_conversation_lines_conversation_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_conversation_lines")),
        info={"append_only": True},
    )
    make_append_only("conversation_lines")
    op.create_index(
        op.f("ix_conversation_lines_conversation_id"), "conversation_lines", ["conversation_id"], unique=False
    )
    op.create_table(
        "required_notices",
        sa.Column("id", ID, nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("case_id", ID, nullable=False),
        sa.Column("check_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("settled", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["case_id"], ["cases.id"], name=op.f("fk_required_notices_case_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_required_notices")),
        sa.UniqueConstraint("key", name=op.f("uq_required_notices_key")),
    )
    op.create_index(op.f("ix_required_notices_case_id"), "required_notices", ["case_id"], unique=False)
    op.create_index(op.f("ix_required_notices_check_at"), "required_notices", ["check_at"], unique=False)
    op.create_table(
        "sent_files",
        sa.Column("id", ID, nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("ending", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("size", sa.Integer(), nullable=False),
        sa.Column("sent_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("sent_by", sa.Text(), nullable=False),
        sa.Column("event_id", ID, nullable=True),
        sa.Column("line_id", ID, nullable=True),
        sa.ForeignKeyConstraint(["event_id"], ["case_events.id"], name=op.f("fk_sent_files_event_id")),
        sa.ForeignKeyConstraint(["line_id"], ["conversation_lines.id"], name=op.f("fk_sent_files_line_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_sent_files")),
    )
    op.create_index(op.f("ix_sent_files_event_id"), "sent_files", ["event_id"], unique=False)
    op.create_index(op.f("ix_sent_files_line_id"), "sent_files", ["line_id"], unique=False)
    op.create_index(
        "ix_sent_files_loose",
        "sent_files",
        ["sent_by", "sent_at"],
        unique=False,
        postgresql_where=sa.text("event_id IS NULL AND line_id IS NULL"),
        sqlite_where=sa.text("event_id IS NULL AND line_id IS NULL"),
    )
    with op.batch_alter_table("document_links", schema=None) as batch_op:
        batch_op.alter_column("account_id", existing_type=sa.INTEGER(), nullable=True)
    op.add_column("people", sa.Column("conversation_id", ID, nullable=True))


def downgrade() -> None:
    op.drop_column("people", "conversation_id")
    with op.batch_alter_table("document_links", schema=None) as batch_op:
        batch_op.alter_column("account_id", existing_type=sa.INTEGER(), nullable=False)
    op.drop_index(
        "ix_sent_files_loose",
        table_name="sent_files",
        postgresql_where=sa.text("event_id IS NULL AND line_id IS NULL"),
        sqlite_where=sa.text("event_id IS NULL AND line_id IS NULL"),
    )
    op.drop_index(op.f("ix_sent_files_line_id"), table_name="sent_files")
    op.drop_index(op.f("ix_sent_files_event_id"), table_name="sent_files")
    op.drop_table("sent_files")
    op.drop_index(op.f("ix_required_notices_check_at"), table_name="required_notices")
    op.drop_index(op.f("ix_required_notices_case_id"), table_name="required_notices")
    op.drop_table("required_notices")
    op.drop_index(op.f("ix_conversation_lines_conversation_id"), table_name="conversation_lines")
    op.drop_table("conversation_lines")
    op.drop_index(op.f("ix_conversations_person_id"), table_name="conversations")
    op.drop_index(op.f("ix_conversations_lapses_at"), table_name="conversations")
    op.drop_index(op.f("ix_conversations_account_id"), table_name="conversations")
    op.drop_table("conversations")
    op.drop_table("staff_away")
