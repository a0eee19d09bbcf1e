"""The problems that students will draw, so that no worker has to draw them twice."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.create_table(
        "foreseen",
        sa.Column("family", sa.Text, nullable=False),
        sa.Column("draw", sa.Text, nullable=False),
        sa.Column("problem", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("family", "draw", name="foreseen_pk"),
    )
