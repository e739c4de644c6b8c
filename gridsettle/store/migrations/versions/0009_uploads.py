"""Who sent an import through the portal, and for whom."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    op.create_table(
        "uploads",
        sa.Column("import_number", sa.Integer, sa.ForeignKey("imports.number"), primary_key=True, autoincrement=False),
        sa.Column("customer", sa.String, primary_key=True, index=True),
        sa.Column("user_name", sa.String, nullable=False),
    )
