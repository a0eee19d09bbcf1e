"""How each practice problem ended, for a student's own record."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "practised",
        sa.Column("person_id", ID, nullable=False),
        sa.Column("family", sa.Text, nullable=False),
        sa.Column("problem", sa.Text, nullable=False),
        sa.Column("unaided", sa.Boolean, nullable=False),
        sa.PrimaryKeyConstraint("person_id", "family", "problem", name="practised_pk"),
        sa.ForeignKeyConstraint(
            ["person_id"], ["people.id"], name="practised_person_id_fk", ondelete="CASCADE"
        ),
    )
