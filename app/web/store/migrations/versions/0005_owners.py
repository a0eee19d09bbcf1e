"""The class that each assignment belongs to."""

import sqlalchemy as sa
from alembic import op

from eigensheet.web.store.columns import Id, Words

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "owners",
        sa.Column("assignment_id", Words, nullable=False),
        sa.Column("group_id", Id, nullable=False),
        sa.PrimaryKeyConstraint("assignment_id", name="owners_pk"),
        sa.ForeignKeyConstraint(["group_id"], ["groups.id"], name="owners_group_id_fk"),
    )
