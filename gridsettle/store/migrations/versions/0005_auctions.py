"""Auctions and their postings."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "auctions",
        sa.Column("number", sa.Integer, primary_key=True),
        sa.Column("day", sa.Date, nullable=False, index=True),
        sa.Column("round", sa.Integer, nullable=False),
        *(sa.Column(name, sa.DateTime, nullable=False) for name in ("closed_at", "cleared_at")),
        *(sa.Column(name, sa.String, nullable=False) for name in ("kind", "market", "rules_digest", "tables")),
        sa.Column("import_number", sa.Integer, sa.ForeignKey("imports.number")),
        sa.Column("short", sa.Boolean, nullable=False),
    )
    op.create_table(
        "oasis_postings",
        sa.Column("auction_number", sa.Integer, sa.ForeignKey("auctions.number"), primary_key=True),
        sa.Column("template", sa.String, primary_key=True),
        sa.Column("digest", sa.String, nullable=False),
    )
    op.create_table(
        "posted",
        sa.Column("auction_number", sa.Integer, sa.ForeignKey("auctions.number"), primary_key=True),
        sa.Column("posted_at", sa.DateTime, nullable=False),
    )
