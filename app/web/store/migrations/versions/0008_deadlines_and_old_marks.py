"""The deadlines that were acted on, and marks by hand that are older than a change of points."""

import sqlalchemy as sa
from alembic import op

from eigensheet.web.store.columns import Id, Moment, Words

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    _of_sheets("settled", sa.Column("deadline", Moment, nullable=False))
    _of_sheets("old_marks", sa.Column("label", Words, nullable=False), "label")


def _of_sheets(name: str, column: sa.schema.SchemaItem, *key: str) -> None:
    op.create_table(
        name,
        sa.Column("sheet_id", Id, nullable=False),
        column,
        sa.PrimaryKeyConstraint("sheet_id", *key, name=f"{name}_pk"),
        sa.ForeignKeyConstraint(
            ["sheet_id"], ["sheets.id"], name=f"{name}_sheet_id_fk", ondelete="CASCADE"
        ),
    )
