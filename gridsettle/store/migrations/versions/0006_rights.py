"""The registry of transmission rights, and base cases."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    texts = "event", "customer", "source", "sink", "hours", "counterpart", "reference"
    op.create_table(
        "right_entries",
        sa.Column("number", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("recorded_at", sa.DateTime, nullable=False),
        sa.Column("right_id", sa.String, nullable=False, index=True),
        *(sa.Column(name, sa.String, nullable=False) for name in texts),
        sa.Column("first_day", sa.Date, nullable=False),
        sa.Column("last_day", sa.Date, nullable=False, index=True),
        sa.Column("micro_mw", sa.BigInteger, nullable=False),
        sa.Column("auction_number", sa.Integer, sa.ForeignKey("auctions.number")),
    )
    op.create_table(
        "base_cases",
        sa.Column("number", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("added_at", sa.DateTime, nullable=False),
        *(sa.Column(name, sa.Date, nullable=False) for name in ("first_day", "last_day")),
        *(sa.Column(name, sa.String, nullable=False) for name in ("name", "hours", "auction", "files")),
    )
