"""Who made an attempt, and at which problems. Earlier ones are a student's, at the whole sheet."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.add_column("attempts", sa.Column("problem", sa.Integer))
    op.add_column("attempts", sa.Column("spent_on", sa.Text, nullable=False, server_default="[]"))
    op.add_column("attempts", sa.Column("by", sa.Text, nullable=False, server_default="student"))
    op.add_column("sheets", sa.Column("spared", sa.Text, nullable=False, server_default="{}"))
