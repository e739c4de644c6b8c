"""A workspace on the three buses of the paper's Appendix A, where two thirds of a transfer take the short way."""

import shutil
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

import gridsettle

ZONE = ZoneInfo("America/Los_Angeles")
NETWORK = {
    "branches.csv": "branch,from_bus,to_bus,reactance\nAB,A,B,0.05\nAC,A,C,0.05\nCB,C,B,0.05\n",
    "flowgates.csv": "flowgate,branch,capacity,x_factor\nA-B,AB,90,1\nA-C,AC,120,0.9\nC-B,CB,120,0.9\n",
}
CUSTOMERS = """customer,name,kind,credit_limit,trades_rights
C01,First,customer,1000000,
C02,Second,customer,1000000,
C03,Third,customer,1000000,
C04,Fourth,customer,1000000,
THIN,Little credit,customer,1000,
BARRED,Not authorized,customer,1000000,no
R3A,R3A,account,,
"""
EXISTING = """right,customer,certified,translated,source,sink,kind
ETR1,C01,60,,A,C,owner_obligation
ETR2,C02,60,,C,B,
ETR3,C03,60,60,A,B,
"""
BIDS = "bid,customer,side,right,source,sink,mw,price,first_day,last_day,hours"
PROTOCOL = "protocols/grid-west/reconfiguration.yaml"
EARLY = "2025-05-01 09:00"
ANNUAL = "annual", "2025-06-09"  # sells September 2025 to August 2026
MONTHLY = "monthly", "2025-08-25"  # the same
SEPTEMBER = {"first": "2025-09-01", "last": "2025-09-30"}


class Office:
    def __init__(self, root):
        self.root, self._count = root, 0

    def at(self, when=EARLY):
        return gridsettle.Workspace(self.root, now=datetime.fromisoformat(when).replace(tzinfo=ZONE))

    def folder(self, files):
        self._count += 1
        (folder := self.root / f"given-{self._count}").mkdir(exist_ok=True)
        for name, text in files.items():
            (folder / name).write_text(text)
        return folder

    def give(self, when=EARLY, **tables):
        return self.at(when).import_files(self.folder({f"{name}.csv": text for name, text in tables.items()}))

    def bid(self, auction, *rows, when=EARLY, header=BIDS, table="rights_bids"):
        lines = [f"auction,auction_day,{header}"]
        lines += [f"{','.join(auction)},{row}{',' * (header.count(',') - row.count(','))}" for row in rows]
        return self.give(when, **{table: "\n".join(lines) + "\n"})

    def clear(self, auction, **options):
        return self.at(f"{auction[1]} 15:00").rights.clear(*auction, **options)

    def edit(self, old, new, file=PROTOCOL):
        text = (self.root / file).read_text()
        assert old in text
        (self.root / file).write_text(text.replace(old, new, 1))


def new_office(root, database=None):
    gridsettle.init(root, tariff="grid-west", database=database)
    office = Office(root)
    office.give(customers=CUSTOMERS, transmission_rights=EXISTING)
    office.at().rights.add_network(office.folder(NETWORK))
    return office


@pytest.fixture(scope="session")
def model_office(tmp_path_factory):
    return new_office(tmp_path_factory.mktemp("rights") / "office").root


@pytest.fixture
def office(model_office, tmp_path):
    return Office(shutil.copytree(model_office, tmp_path / "office", ignore=shutil.ignore_patterns("given-*")))


def rows(table, *columns):
    """With numbers as plain text, so that 30.000 reads as 30."""
    return [
        tuple(f"{cell.normalize():f}" if hasattr(cell, "normalize") else cell for cell in row)
        for row in table.select(columns).rows()
    ]


def afc(auction, product):
    return rows(auction.afc().filter(product=product), "flowgate", "forward", "reverse")


def reasons(auction):
    return dict(auction.rejections().select("id", "reason").rows())
