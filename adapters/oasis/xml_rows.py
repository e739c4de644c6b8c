"""The REPORT_DATA elements of a report in XML, as rows of text."""

from collections.abc import Mapping
from typing import cast

import polars as pl

from adapters.oasis.layouts import catalogue
from adapters.safe_xml import Element, line_of, local_name, text_of
from adapters.xml_runs import drop_before, lines_like, texts_like

_BATCH = 20_000  # rows held as Python objects at one time


class Rows:
    def __init__(self) -> None:
        self._layout = catalogue().xml
        self._schema = {"line": pl.UInt32, "fault": pl.String, **dict.fromkeys(self._layout, pl.String)}
        self._columns: dict[str, list[object]] = {name: [] for name in self._schema}
        self._batches: list[pl.DataFrame] = []

    def take(self, run: list[Element], header: Mapping[str, str]) -> None:
        """Sibling elements, which are left empty or removed: all at once if they are alike, and else one by one."""
        model, last = run[0], run[-1]
        if self._take_all(run, header):
            del run[:-1]
            drop_before(model, last)
        else:
            for data in run:
                self._take_one(data, header)
        last.clear()
        while (before := last.getprevious()) is not None and before.tag == last.tag:
            cast(Element, last.getparent()).remove(before)

    def add(self, line: int, fault: str, cells: Mapping[str, str]) -> None:
        if len(self._columns["line"]) >= _BATCH:
            self._flush()
        self._columns["line"].append(line)
        self._columns["fault"].append(fault)
        for field, names in self._layout.items():
            self._columns[field].append(next((cells[name] for name in names if name in cells), ""))

    def table(self) -> pl.DataFrame:
        self._flush()
        return pl.concat(self._batches)

    def _take_one(self, data: Element, header: Mapping[str, str]) -> None:
        cells: dict[str, str] = {}
        line, fault = line_of(data), ""
        for child in data:
            name = local_name(child)
            if name in cells:
                fault = f"REPORT_DATA has {name} twice"
            # Markup inside a cell would hide the text after it, so the cell counts as blank.
            cells[name] = "" if len(child) else text_of(child)
            if name in self._layout["value"]:
                line = line_of(child)
        self.add(line, fault, {**header, **cells})

    def _take_all(self, run: list[Element], header: Mapping[str, str]) -> bool:
        model, count = run[0], len(run) - 1
        leaves = {local_name(child): child for child in model}
        values = [leaf for name, leaf in leaves.items() if name in self._layout["value"]]
        texts = len(leaves) == len(model) and values and texts_like(model, run[-1], count, leaves.values())
        if not texts:
            return False
        cells, fields = dict(zip(leaves, texts, strict=True)), {}
        for field, names in self._layout.items():
            name = next((name for name in names if name in cells or name in header), "")
            fields[field] = cells[name] if name in cells else [header.get(name, "")] * count
        if cells.keys().isdisjoint(self._layout["report"]) and _are_components(fields["report"][0], fields["item"]):
            self._take_one(model, header)  # which shows that the report came
            return True
        if not (lines := lines_like(model, values[-1], count)):
            return False
        self._take_one(model, header)
        self._columns["line"] += lines
        self._columns["fault"] += [""] * count
        for field, column in fields.items():
            self._columns[field] += map(str.strip, column)
        return True

    def _flush(self) -> None:
        rows = pl.DataFrame(self._columns, self._schema)
        if not any(self._columns["fault"]):
            rows = _without_components(rows)
        self._batches.append(rows)
        self._columns = {name: [] for name in self._schema}


def _are_components(name: str, items: list[str]) -> bool:
    report = catalogue().reports.get(name)
    return report is not None and set(items).issubset(report.components)


def _without_components(rows: pl.DataFrame) -> pl.DataFrame:
    """So that a long file's need not be held until its end. A report's first row stays, to show that it came."""
    report, item = pl.col("report"), pl.col("item")
    spare = [
        (report == name) & item.is_in(its.components) for name, its in catalogue().reports.items() if its.components
    ]
    return rows.filter(~pl.any_horizontal(spare) | report.is_first_distinct())
