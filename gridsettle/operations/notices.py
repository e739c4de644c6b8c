"""Notices: kept on record in the same transaction as what they tell of, and sent later."""

from datetime import datetime

import polars as pl
from sqlmodel import Session, col, select

from gridsettle.operations.site import Site
from gridsettle.store.cycle_tables import DeliveryRow, NoticeRow

OPERATOR = "operator"  # the recipient of notices for the transmission provider's own staff


def notify(session: Session, now: datetime, recipient: str, subject: str, text: str, reference: str = "") -> int:
    """Gives the notice's number. The recipient is a customer's id, or another party, such as the operator."""
    notice = NoticeRow(made_at=now, recipient=recipient, subject=subject, text=text, reference=reference)
    session.add(notice)
    session.flush()
    return notice.id


def list_notices(site: Site, recipient: str | None) -> pl.DataFrame:
    query = select(NoticeRow).order_by(col(NoticeRow.id))
    with site.database.reading() as session:
        notices = session.exec(query if recipient is None else query.where(NoticeRow.recipient == recipient)).all()
        sent: dict[int, list[str]] = {}
        for delivery in session.exec(select(DeliveryRow).order_by(col(DeliveryRow.channel))):
            sent.setdefault(delivery.notice_id, []).append(delivery.channel)
    rows = [
        (
            each.id,
            each.made_at,
            each.recipient,
            each.reference,
            each.subject,
            each.text,
            ", ".join(sent.get(each.id, ())),
        )
        for each in notices
    ]
    texts = dict.fromkeys(("recipient", "reference", "subject", "text", "sent_by"), pl.String())
    return pl.DataFrame(rows, {"notice": pl.Int64(), "made_at": pl.Datetime("us", "UTC"), **texts}, orient="row")
