"""A report in CSV: find its header and layout, and keep the line of every row."""

import re
from functools import partial

import polars as pl

from adapters.oasis.layouts import Layout, catalogue
from adapters.oasis.plain_csv import Header, plain_rows
from adapters.oasis.table import Table, by_spelling
from adapters.safe_xml import marked_encoding, opening
from engine.problems import Place, Problems, refuse

_SEPARATORS = ",;\t|"
_BATCH = 50_000  # lines parsed at one time, as each step makes a copy of them


def find_header(text: str) -> Header | None:
    """The first line that names a layout's start and end columns, which no other format has."""
    marks = [(set(layout["start"]), set(layout["end"])) for layout in catalogue().csv.values()]
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        separator = max(_SEPARATORS, key=line.count)
        columns = [cell.strip().strip('"').strip().upper() for cell in line.split(separator)]
        if any(starts.intersection(columns) and ends.intersection(columns) for starts, ends in marks):
            return Header(number, separator, columns)
    return None


def read_csv(name: str, content: bytes) -> Table:
    header = find_header(opening(content))
    if header is None:
        cause = "is not an OASIS price report: no header names its GMT start and end columns"
        raise refuse(cause if content.strip() else "is empty", Place(name, 1))
    layout, labels = _layout_of(header, Place(name, header.line))
    places = {field: header.columns.index(label) for field, label in labels.items()}
    if (rows := plain_rows(content, header, places, partial(_components, layout))) is not None:
        table = Table(name, labels, rows)
    else:
        table = Table(name, labels, _lines(name, content, header))
        _check_shape(table, header)
        starts = range(0, table.rows.height or 1, _BATCH)
        table.rows = pl.concat(_cells(table.rows.slice(start, _BATCH), header, labels) for start in starts)
    _name_reports(table, layout)
    return table


def _layout_of(header: Header, place: Place) -> tuple[str, dict[str, str]]:
    """The header's layout and the column of each field, or else how it differs from the nearest layout."""
    layouts = catalogue().csv

    def held(layout: Layout) -> dict[str, list[str]]:
        return {field: [column for column in header.columns if column in names] for field, names in layout.items()}

    nearest = min(layouts, key=lambda name: sum(not found for found in held(layouts[name]).values()))
    columns = held(layouts[nearest])
    problems = Problems()
    for field, found in columns.items():
        if not found:
            hint = f"The reports read are {', '.join(catalogue().reports)}." if not problems.found else ""
            problems.add(f"the header has no column {' or '.join(layouts[nearest][field])}", place, hint)
        elif len(found) > 1:
            problems.add(f"the header has {' and '.join(found)}, so it is unclear which to read", place)
    problems.raise_any()
    return nearest, {field: found[0] for field, found in columns.items()}


def _lines(name: str, content: bytes, header: Header) -> pl.DataFrame:
    """The numbered lines that could hold data. OASIS never breaks a line inside a cell."""
    try:
        text = content.decode(marked_encoding(content))
    except UnicodeDecodeError as error:
        place = Place(name, content.count(b"\n", 0, error.start) + 1)
        raise refuse(
            f"is not {error.encoding.upper()} text", place, "Save it as UTF-8, or download it again."
        ) from None
    texts = text.removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n").split("\n")
    del text  # a report can run to hundreds of megabytes
    lines = pl.DataFrame({"text": texts}).with_row_index("line", offset=1)
    del texts
    line = pl.col("text")
    # A row that was sorted above the header has a start and an end time, and is no title.
    is_title = (pl.col("line") < header.line) & (line.str.count_matches(r"\d\d:\d\d") < 2)
    is_blank = line.str.strip_chars(f' \t"{header.separator}') == ""
    is_header = line.str.strip_prefix("\ufeff") == lines["text"][header.line - 1]  # downloads joined end to end
    return lines.filter(~(is_title | is_blank | is_header))


def _check_shape(table: Table, header: Header) -> None:
    """Polars pads a short row and cannot place a long one, so cells are counted before it reads them."""
    separator = re.escape(header.separator)
    cell = f'(?:"(?:[^"]|"")*"|[^"{separator}]*)'
    text = pl.col("text")
    table.reject(~text.str.contains(f"^{cell}(?:{separator}{cell})*$"), "a quotation mark is out of place")
    cells = text.str.replace_all('"[^"]*"', "").str.count_matches(header.separator, literal=True) + 1
    table.rows = table.rows.with_columns(cells=cells)
    table.reject(
        pl.col("cells") != len(header.columns),
        f"the header has {len(header.columns)} cells, but this row has {{cells}}",
        "The file was cut short or edited. Download it again.",
    )


def _cells(lines: pl.DataFrame, header: Header, labels: dict[str, str]) -> pl.DataFrame:
    schema = {str(position): pl.String for position in range(len(header.columns))}
    source = lines["text"].str.join("\n").item().encode()
    cells = (
        pl.scan_csv(source, has_header=False, separator=header.separator, schema=schema)
        if source
        else pl.LazyFrame(schema=schema)
    )
    fields = {
        field: pl.col(str(header.columns.index(label))).fill_null("").str.strip_chars()
        for field, label in labels.items()
    }
    return cells.select(**fields).collect().with_columns(lines["line"])


def _components(layout: str, market: str) -> tuple[str, ...]:
    name = _by_market(layout).get(market)
    return catalogue().reports[name].components if name else ()


def _by_market(layout: str) -> dict[str, str]:
    return {
        market: name
        for name, report in catalogue().reports.items()
        if report.layout == layout
        for market in report.markets
    }


def _name_reports(table: Table, layout: str) -> None:
    """A CSV file does not name its report. Where several share a layout, each row's market does."""
    reports = {name: report for name, report in catalogue().reports.items() if report.layout == layout}
    if len(reports) == 1:
        table.rows = table.rows.with_columns(report=pl.lit(next(iter(reports))))
        return
    by_market = _by_market(layout)
    named = by_spelling(
        table.rows["market"],
        lambda text: text.str.to_uppercase().replace_strict(by_market, default=None, return_dtype=pl.String),
    )
    table.rows = table.rows.with_columns(report=named)
    cause = f"{table.labels['market']} is '{{market}}', which is none of {', '.join(by_market)}"
    table.reject(pl.col("report").is_null(), cause)
