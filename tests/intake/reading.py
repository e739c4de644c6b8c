"""Files read against the shipped EIM tariff, with no workspace."""

import io
import zipfile
from functools import cache

import pytest
import xlsxwriter

from adapters import tables
from adapters.tables.profiles import load_profiles
from engine.intake.batch import take_in
from engine.intake.pieces import shelve
from engine.local_time import period_of
from engine.problems import Refusal
from gridsettle.operations.recognising import Formats, table_shapes
from gridsettle.operations.rule_sources import read_tariff, shipped_folder
from tests.intake.area import TARIFF, lists


@cache
def tariff():
    return read_tariff(shipped_folder(), TARIFF)


@cache
def listed_shelf():
    files = lists() | {"tags.csv": lists()["tags.csv"] + "SRC_PSE010000001_SNK,ALDER,export,,HUB\n"}
    found = [each for name, text in files.items() for each in contents(name, text)]
    return shelve(piece for pieces in take_in(tariff(), shelve([]), found, 1).pieces for piece in pieces)


def contents(file, content, profile=""):
    content = content if isinstance(content, bytes) else content.encode()
    if not profile:
        return Formats(tariff(), None, None, None).contents(file, content)
    shapes = table_shapes(tariff())
    [its] = load_profiles({"profiles/p.yaml": f'files: "*"\n{profile}'}, shapes).of(file)
    return tables.read_tables(file, content, shapes[its.holds or tables.table_name(file, shapes)], its)


class Read:
    """`values` are by id and local start, in the input's own unit."""

    def __init__(self, content, name="load_meter", *, file=None, profile=""):
        self.contents = contents(file or f"{name}.csv", content, profile)
        batch = take_in(tariff(), listed_shelf(), self.contents, 2)
        self.notices, self.values, self.lines = "\n".join(batch.notices), {}, {}
        series = tariff().inputs[name]
        for day in sorted({piece.day for pieces in batch.pieces for piece in pieces if piece.table == name}):
            readings = batch.holdings.series(series, period_of(series.type.grain, day))
            rows = readings.rows.select(*series.type.dimensions, "t").rows()
            for (*ids, t), value in zip(rows, readings.values.fractions(), strict=True):
                start = tariff().local_time.moment(t).isoformat(timespec="minutes")
                self.values[(*ids, start)] = None if value is None else value / series.type.unit.size


def refused(*arguments, **options):
    with pytest.raises(Refusal) as caught:
        Read(*arguments, **options)
    return str(caught.value)


def workbook(**sheets):
    """A cell is a value, or a value and its number format."""
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True, "default_date_format": "m/d/yyyy h:mm"}) as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            if title.startswith("hidden"):
                sheet.hide()
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    value, shown = cell if isinstance(cell, tuple) else (cell, None)
                    sheet.write(row, column, value, shown and book.add_format({"num_format": shown}))
    return out.getvalue()


def zipped(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()
