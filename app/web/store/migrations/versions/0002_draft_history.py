"""Every text that was saved, with its time. The time of a draft that is here already is unknown."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "draft_history",
        sa.Column("id", ID, nullable=False),
        sa.Column("sheet_id", ID, nullable=False),
        sa.Column("label", sa.Text, nullable=False),
        sa.Column("text", sa.Text, nullable=False),
        sa.Column("saved_at", sa.DateTime(timezone=True)),
        sa.PrimaryKeyConstraint("id", name="draft_history_pk"),
        sa.ForeignKeyConstraint(
            ["sheet_id"], ["sheets.id"], name="draft_history_sheet_id_fk", ondelete="CASCADE"
        ),
        sqlite_autoincrement=True,
    )
    op.create_index("draft_history_field_ix", "draft_history", ["sheet_id", "label"])
    op.execute(
        "INSERT INTO draft_history (sheet_id, label, text) SELECT sheet_id, label, text FROM drafts"
    )
