"""Users, their credentials, the audit log, and what the portal keeps of requests and jobs."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def _texts(*names: str) -> list[sa.Column[str]]:
    return [sa.Column(name, sa.String, nullable=False) for name in names]


def upgrade() -> None:
    op.create_table(
        "users",
        sa.Column("name", sa.String, primary_key=True),
        *_texts("password_hash", "roles", "customers"),
        sa.Column("disabled", sa.Boolean, nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
    )
    op.create_table(
        "credentials",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("digest", sa.String, nullable=False, index=True, unique=True),
        sa.Column("user_name", sa.String, sa.ForeignKey("users.name"), nullable=False),
        *_texts("kind", "label"),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("expires_at", sa.DateTime),
        sa.Column("revoked_at", sa.DateTime),
    )
    op.create_table(
        "password_guesses",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("made_at", sa.DateTime, nullable=False),
        *_texts("name_digest", "address"),
    )
    op.create_table(
        "audit_log",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("happened_at", sa.DateTime, nullable=False),
        sa.Column("user_name", sa.String, nullable=False, index=True),
        *_texts("address", "action", "outcome", "detail"),
    )
    op.create_table(
        "replies",
        sa.Column("user_name", sa.String, primary_key=True),
        sa.Column("request_key", sa.String, primary_key=True),
        *_texts("fingerprint"),
        sa.Column("made_at", sa.DateTime, nullable=False, index=True),
        sa.Column("reply", sa.String),
    )
    op.create_table(
        "portal_jobs",
        sa.Column("id", sa.String, primary_key=True),
        sa.Column("user_name", sa.String, nullable=False, index=True),
        *_texts("title"),
        sa.Column("started_at", sa.DateTime, nullable=False),
        sa.Column("ended_at", sa.DateTime),
        sa.Column("outcome", sa.String),
    )
    op.create_table(
        "case_assignments",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("case_number", sa.Integer, sa.ForeignKey("cases.number"), nullable=False, index=True),
        *_texts("user_name"),
        sa.Column("made_at", sa.DateTime, nullable=False),
    )
