"""The search's vocabulary, and indexes on how phone numbers and meters' serials end."""

import sqlalchemy as sa
from alembic import op

from core.formats.sounds import sound_of
from migrations.operations import ID

revision = "0014"
down_revision = "0013"


def upgrade() -> None:
    vocabulary = op.create_table(
        "vocabulary",
        sa.Column("id", ID, nullable=False),
        sa.Column("word", sa.Text().with_variant(sa.Text(collation="C"), "postgresql"), nullable=False),
        sa.Column("sound", sa.Text().with_variant(sa.Text(collation="C"), "postgresql"), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_vocabulary")),
    )
    words = op.get_bind().scalars(sa.text("SELECT DISTINCT word FROM account_words"))
    op.bulk_insert(
        vocabulary, [{"word": word, "sound": sound_of(word)} for word in words if not word.isdecimal()]
    )
    op.create_index("ix_accounts_phone_ending", "accounts", [sa.text("substr(phone, length(phone) - 3)")])
    op.create_index(
        "ix_meters_serial_ending", "meters", [sa.text("lower(substr(serial, length(serial) - 3))")]
    )
    op.create_index("ix_vocabulary_sound", "vocabulary", ["sound", "word"], unique=False)
    op.create_index(op.f("ix_vocabulary_word"), "vocabulary", ["word"], unique=False)


def downgrade() -> None:
    op.drop_index("ix_meters_serial_ending", table_name="meters")
    op.drop_index("ix_accounts_phone_ending", table_name="accounts")
    op.drop_index(op.f("ix_vocabulary_word"), table_name="vocabulary")
    op.drop_index("ix_vocabulary_sound", table_name="vocabulary")
    op.drop_table("vocabulary")
