"""Base cases: adding one from a folder, and reading those that are stored."""

import json
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

import numpy as np
import polars as pl
from sqlmodel import Session, col, func, select

from adapters.network import read_network
from adapters.tables import csv_name, read_csv
from engine.local_time import EARLIEST, LATEST, Days
from engine.markets.reconfiguration.assembly import settings_of
from engine.markets.reconfiguration.base_cases import BaseCase, Filed, base_case_of
from engine.markets.reconfiguration.hours import Block, Hours
from engine.markets.reconfiguration.terms import terms_on
from engine.markets.rights import Settings
from engine.problems import Place, did_you_mean, refuse
from gridsettle.operations.rights.folder import NETWORK_FILES
from gridsettle.operations.site import Site
from gridsettle.store.rights_tables import BaseCaseRow

TABLE_FILES = tuple(f"{name}.csv" for name in ("flowgates", "hubs", "outages", "contingencies", "points"))


def add_base_case(site: Site, folder: Path, block: Block, auction: str) -> tuple[int, tuple[str, ...]]:
    """Its number, and what was passed over. It is checked as an auction would check it."""
    tariff, files = site.tariff(), files_in(folder)
    terms = terms_on(tariff, tariff.timekeeper.day_of(site.clock()))
    if auction and auction not in terms.auctions:
        raise refuse(f"there is no {auction} auction", hint=did_you_mean(auction, terms.auctions))
    notices: list[str] = []
    read_base_case(files, notices, settings_of(terms, day_ahead=False))
    return store_base_case(site, folder, files, block, auction), tuple(notices)


def store_base_case(site: Site, folder: Path, files: Mapping[str, bytes], block: Block, auction: str) -> int:
    with site.database.writing() as session:
        number = (session.exec(select(func.max(BaseCaseRow.number))).one() or 0) + 1
        session.add(
            BaseCaseRow(
                number=number,
                added_at=site.clock(),
                name=folder.resolve().name,
                first_day=block.days.first,
                last_day=block.days.last,
                hours=block.hours,
                auction=auction,
                files=json.dumps({name: site.objects.put(content) for name, content in files.items()}),
            )
        )
    return number


def filed_cases(session: Session, site: Site) -> list[Filed]:
    def read(files: str) -> BaseCase:
        return read_base_case({name: site.objects.get(its) for name, its in json.loads(files).items()}, [])

    return [
        Filed(row.number, Block(Days(row.first_day, row.last_day), row.hours), row.auction, partial(read, row.files))
        for row in session.exec(select(BaseCaseRow).order_by(col(BaseCaseRow.number)))
    ]


def check_points(session: Session, site: Site, hours: Hours, block: Block, points: Sequence[str]) -> None:
    """A right at a point that a network lacks would stop every auction that is held on that network."""
    wanted, cases = hours.of(block), list[Filed]()
    for case in reversed(filed_cases(session, site)):
        replaced = [hours.of(later.block) for later in cases if later.auction in ("", case.auction)]
        if (wanted & hours.of(case.block) & ~np.any(replaced, axis=0)).any():
            cases.append(case)
    if not cases:
        raise refuse(
            f"there is no base case for {block.days}", hint="Add one with: gridsettle rights add-network FOLDER"
        )
    for case in cases:
        known = case.read().points
        for point in (point for point in points if point not in known):
            raise refuse(f"base case {case.number} has no scheduling point {point}", hint=did_you_mean(point, known))


def read_base_case(files: Mapping[str, bytes], notices: list[str], checked_under: Settings | None = None) -> BaseCase:
    (name,) = (name for name in files if name in NETWORK_FILES)
    network = read_network(name, files[name])
    notices += network.notices
    tables = {its[:-4]: read_csv(its, its[:-4], content) for its, content in files.items() if its in TABLE_FILES}
    return base_case_of(network, tables, notices, checked_under)


def list_base_cases(site: Site) -> pl.DataFrame:
    with site.database.reading() as session:
        rows = [
            (
                *(row.number, row.name, row.added_at),
                *(None if day in (EARLIEST, LATEST) else day for day in (row.first_day, row.last_day)),
                *(row.hours, row.auction or "all", ", ".join(json.loads(row.files))),
            )
            for row in session.exec(select(BaseCaseRow).order_by(col(BaseCaseRow.number)))
        ]
    schema = {"base_case": pl.Int64(), "name": pl.String(), "added_at": pl.Datetime("us", "UTC")}
    schema |= {
        "first_day": pl.Date(),
        "last_day": pl.Date(),
        **dict.fromkeys(("hours", "auction", "files"), pl.String()),
    }
    return pl.DataFrame(rows, schema, orient="row")


def files_in(folder: Path) -> dict[str, bytes]:
    """Any other file is refused, since an auction without its outages or flowgates would sell too much."""
    if not folder.is_dir():
        raise refuse("there is no such folder", Place(str(folder)))
    known, files = [*NETWORK_FILES, *TABLE_FILES], {}
    for path in sorted(path for path in folder.iterdir() if path.is_file() and not path.name.startswith((".", "~$"))):
        if (name := csv_name(path.name, known)) not in known or name in files:
            hint = f"Rename or remove it. {did_you_mean(name, known)}"
            raise refuse("this is no file of a base case", Place(str(path)), hint)
        files[name] = path.read_bytes()
    if len(files.keys() & set(NETWORK_FILES)) != 1:
        raise refuse("a base case needs one network", Place(str(folder)), f"Give one of {', '.join(NETWORK_FILES)}.")
    return files
