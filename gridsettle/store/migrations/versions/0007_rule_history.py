"""Proposed and published rule changes."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    texts = "tariff", "rules_digest", "base_tariff", "base_digest", "evidence_digest"
    op.create_table(
        "rule_proposals",
        sa.Column("case_number", sa.Integer, sa.ForeignKey("cases.number"), primary_key=True, autoincrement=False),
        sa.Column("follows", sa.Integer, nullable=False),
        *(sa.Column(name, sa.String, nullable=False) for name in texts),
    )
    op.create_table(
        "rule_publications",
        sa.Column("number", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("case_number", sa.Integer, sa.ForeignKey("rule_proposals.case_number"), nullable=False),
        sa.Column("published_at", sa.DateTime, nullable=False),
        sa.Column("approved", sa.Boolean, nullable=False),
    )
