"""The tables as they are today. Every change here needs a file in migrations/versions."""

from __future__ import annotations

from typing import Any

from sqlalchemy import (
    Boolean,
    Column,
    Double,
    ForeignKey,
    Index,
    Integer,
    MetaData,
    Table,
    UniqueConstraint,
    false,
)

from eigensheet.web.store.columns import Document, Id, Moment, Words

metadata = MetaData(
    naming_convention={
        "pk": "%(table_name)s_pk",
        "uq": "%(table_name)s_%(column_0_N_name)s_uq",
        "fk": "%(table_name)s_%(column_0_name)s_fk",
    }
)


def _numbered(name: str, *parts: Any) -> Table:
    """Numbers are never used again, since links and leases carry them."""
    key = Column("id", Id, primary_key=True)
    return Table(name, metadata, key, *parts, sqlite_autoincrement=True)


def _required(kind: Any, *names: str) -> list[Column[Any]]:
    return [Column(name, kind, nullable=False) for name in names]


def _flag(name: str) -> Column[bool]:
    return Column(name, Boolean, nullable=False, server_default=false())


settings = Table(
    "settings", metadata, Column("name", Words, primary_key=True), *_required(Words, "value")
)

platforms = _numbered(
    "platforms",
    *_required(Words, "name", "issuer", "client_id"),
    *_required(Words, "auth_url", "token_url", "jwks_url", "token_audience"),
    *_required(Document, "deployments"),
    _flag("removed"),
    UniqueConstraint("issuer", "client_id"),
)

logins = Table(
    "logins",
    metadata,
    Column("state", Words, primary_key=True),
    Column("platform_id", Id, ForeignKey("platforms.id"), nullable=False),
    *_required(Words, "nonce", "binding"),
    *_required(Moment, "expires"),
    Index("logins_expires_ix", "expires"),
)

invitations = Table(
    "invitations", metadata, Column("code", Words, primary_key=True), *_required(Moment, "expires")
)

groups = _numbered(
    "groups",
    Column("identity", Words, nullable=False, unique=True),
    Column("platform_id", Id, ForeignKey("platforms.id")),
    *_required(Words, "title", "deployment_id", "context_id", "roster_url"),
    _flag("disconnected"),
)

links = _numbered(
    "links",
    Column("group_id", Id, ForeignKey("groups.id"), nullable=False),
    *_required(Words, "assignment_id", "resource_link_id", "lineitem_url"),
    UniqueConstraint("group_id", "assignment_id", "resource_link_id"),
)

owners = Table(
    "owners",
    metadata,
    Column("assignment_id", Words, primary_key=True),
    Column("group_id", Id, ForeignKey("groups.id"), nullable=False),
)

people = _numbered(
    "people",
    Column("group_id", Id, ForeignKey("groups.id"), nullable=False),
    *_required(Words, "subject", "student_id", "name", "email", "role"),
    *_required(Document, "aliases"),
    *_required(Boolean, "active"),
    Column("revocations", Integer, nullable=False, server_default="0"),
    UniqueConstraint("group_id", "subject"),
)

sheets = _numbered(
    "sheets",
    Column("person_id", Id, ForeignKey("people.id"), nullable=False),
    *_required(Words, "assignment_id"),
    *_required(Document, "variant"),
    *_required(Integer, "attempts_used", "extra_attempts"),
    Column("extended_due", Moment),
    Column("spared", Document, nullable=False, server_default="{}"),
    UniqueConstraint("person_id", "assignment_id"),
)

drafts = Table(
    "drafts",
    metadata,
    Column("sheet_id", Id, ForeignKey("sheets.id"), primary_key=True),
    Column("label", Words, primary_key=True),
    *_required(Words, "text"),
)

# Each change of a draft. One that is older than this table has no time.
draft_history = _numbered(
    "draft_history",
    Column("sheet_id", Id, ForeignKey("sheets.id", ondelete="CASCADE"), nullable=False),
    *_required(Words, "label", "text"),
    Column("saved_at", Moment),
    Index("draft_history_field_ix", "sheet_id", "label"),
)

attempts = _numbered(
    "attempts",
    Column("sheet_id", Id, ForeignKey("sheets.id"), nullable=False),
    *_required(Integer, "number"),
    *_required(Words, "token"),
    *_required(Moment, "submitted_at"),
    *_required(Document, "answers", "results"),
    *_required(Double, "points", "penalty"),
    Column("problem", Integer),
    Column("spent_on", Document, nullable=False, server_default="[]"),
    Column("by", Words, nullable=False, server_default="student"),
    UniqueConstraint("sheet_id", "number"),
    UniqueConstraint("sheet_id", "token"),
)

overrides = Table(
    "overrides",
    metadata,
    Column("sheet_id", Id, ForeignKey("sheets.id"), primary_key=True),
    Column("label", Words, primary_key=True),
    Column("points", Double),
    *_required(Words, "comment"),
    *_required(Integer, "after_attempt"),
    _flag("excused"),
)

# A practice problem that was solved unaided, or whose solution was opened first.
practised = Table(
    "practised",
    metadata,
    Column("person_id", Id, ForeignKey("people.id", ondelete="CASCADE"), primary_key=True),
    *(Column(name, Words, primary_key=True) for name in ("family", "problem")),
    *_required(Boolean, "unaided"),
)

# The identity of the problem that a seed gives. It can always be worked out again.
foreseen = Table(
    "foreseen",
    metadata,
    *(Column(name, Words, primary_key=True) for name in ("family", "draw")),
    *_required(Words, "problem"),
)

# The last deadline at which a sheet's drafts were looked at.
settled = Table(
    "settled",
    metadata,
    Column("sheet_id", Id, ForeignKey("sheets.id", ondelete="CASCADE"), primary_key=True),
    *_required(Moment, "deadline"),
)

# Overrides that were given out of other points than today's.
old_marks = Table(
    "old_marks",
    metadata,
    Column("sheet_id", Id, ForeignKey("sheets.id", ondelete="CASCADE"), primary_key=True),
    Column("label", Words, primary_key=True),
)

# The newest score of each sheet, for a line item that is linked later.
scores = Table(
    "scores",
    metadata,
    Column("sheet_id", Id, ForeignKey("sheets.id"), primary_key=True),
    *_required(Double, "points", "max_points"),
    *_required(Boolean, "pending_manual"),
    *_required(Moment, "submitted_at"),
)

passbacks = _numbered(
    "passbacks",
    Column("sheet_id", Id, ForeignKey("sheets.id"), nullable=False),
    *_required(Words, "lineitem_url", "state", "reason"),
    *_required(Integer, "revision", "tries", "lease"),
    *(Column(name, Moment) for name in ("next_try", "last_timestamp", "leased_until")),
    UniqueConstraint("sheet_id", "lineitem_url"),
    Index("passbacks_state_ix", "state"),
)
