"""The references under which cases were opened, and an index for finding a message by its sender's id."""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    op.create_table(
        "case_references",
        *(sa.Column(name, sa.String, primary_key=True) for name in ("customer", "reference")),
        sa.Column("case_number", sa.Integer, sa.ForeignKey("cases.number"), nullable=False),
        sa.Column("request", sa.String, nullable=False),
    )
    op.create_index("ix_files_sender_message_id", "files", ["sender", "message_id"])
