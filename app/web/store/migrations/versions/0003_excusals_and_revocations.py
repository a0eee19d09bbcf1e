"""Excused work, revoked links, and LMSs and LMS courses that were disconnected."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    flags = {"overrides": "excused", "platforms": "removed", "groups": "disconnected"}
    for table, name in flags.items():
        op.add_column(table, sa.Column(name, sa.Boolean, nullable=False, server_default=sa.false()))
    count = sa.Column("revocations", sa.Integer, nullable=False, server_default="0")
    op.add_column("people", count)
