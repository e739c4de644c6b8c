"""The notices that a signed-in user may read."""

import polars as pl
from sqlmodel import col, func, select

from gridsettle.operations.accounts.roles import Role
from gridsettle.operations.cases.parties import Party
from gridsettle.operations.notices import OPERATOR
from gridsettle.operations.wall_clock import in_local_time
from gridsettle.store.cycle_tables import NoticeRow


def notices_for(party: Party, customer: str, offset: int, limit: int) -> tuple[pl.DataFrame, int]:
    """The newest first, and how many there are in all. Staff get the operator's, unless they name a customer."""
    user, to = party.user, col(NoticeRow.recipient)
    if Role.ARBITRATOR in user.roles:
        only = [to == Role.ARBITRATOR.value, col(NoticeRow.reference).in_(list(party.cases()["case"]))]
    elif Role.CUSTOMER in user.roles:
        only = [to.in_([each for each in user.customers if customer in ("", each)])]
    else:
        only = [to == (customer or OPERATOR)]
    with party.site.database.reading() as session:
        total = session.exec(select(func.count(col(NoticeRow.id))).where(*only)).one()
        found = session.exec(
            select(NoticeRow).where(*only).order_by(col(NoticeRow.id).desc()).offset(offset).limit(limit)
        )
        rows = [(each.id, each.made_at, each.recipient, each.reference, each.subject, each.text) for each in found]
    texts = dict.fromkeys(("recipient", "reference", "subject", "text"), pl.String())
    table = pl.DataFrame(rows, {"notice": pl.Int64(), "made_at": pl.Datetime("us", "UTC"), **texts}, orient="row")
    return in_local_time(party.site, table), total
