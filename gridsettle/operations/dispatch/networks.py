"""The base case that a day is dispatched on."""

import json
from datetime import date
from pathlib import Path

from sqlmodel import Session, col, select

from engine.local_time import Days
from engine.markets.dispatch.clearing import Lines
from engine.markets.reconfiguration.hours import Block
from engine.problems import refuse
from gridsettle.operations.rights.networks import files_in, read_base_case, store_base_case
from gridsettle.operations.site import Site
from gridsettle.store.rights_tables import BaseCaseRow

ALL_HOURS = "all"


def add_network(site: Site, folder: Path, days: Days) -> tuple[int, tuple[str, ...]]:
    """Its number, and what was passed over."""
    if not (tariff := site.tariff()).stages:
        raise refuse(f"{tariff.name} has no stages to dispatch")
    files, notices = files_in(folder), list[str]()
    _ = Lines(read_base_case(files, notices)).grid  # refuses an island, or a flowgate on an unknown branch
    return store_base_case(site, folder, files, Block(days, ALL_HOURS), ""), tuple(notices)


def base_case_for(session: Session, day: date) -> BaseCaseRow | None:
    """The latest that is for the whole day."""
    whole_day = col(BaseCaseRow.first_day) <= day, col(BaseCaseRow.last_day) >= day, BaseCaseRow.hours == ALL_HOURS
    query = select(BaseCaseRow).where(*whole_day, BaseCaseRow.auction == "")
    return session.exec(query.order_by(col(BaseCaseRow.number).desc()).limit(1)).first()


def lines_for(session: Session, site: Site, day: date) -> Lines:
    if not (row := base_case_for(session, day)):
        raise refuse(f"there is no network for {day}", hint="Add one with: gridsettle dispatch add-network FOLDER")
    return Lines(read_base_case({name: site.objects.get(its) for name, its in json.loads(row.files).items()}, []))
