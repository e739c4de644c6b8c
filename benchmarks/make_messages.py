"""Writes a day from `make_day.py` again as an EIDE message and as OASIS reports, beside its tables.

Usage: python benchmarks/make_messages.py FOLDER
"""

import sys
from collections.abc import Iterable
from pathlib import Path

import polars as pl
from reading_peers import EIDE, FIRST_ROWS, OASIS

PRICES = {"LMP": "LMP_PRC", "MCE": "LMP_ENE_PRC", "MCC": "LMP_CONG_PRC", "MCL": "LMP_LOSS_PRC"}
GENERATORS_PER_NODE = {"xml": 40, "csv": 10}


def readings(folder: Path) -> pl.DataFrame:
    table = pl.read_csv(folder / "generation_meter.csv", infer_schema=False)
    texts = table["interval_start"].unique()
    start = texts.str.to_datetime("%Y-%m-%dT%H:%M%:z")
    edges = {"start": start, "end": start.dt.offset_by("5m")}
    stamps = {name: edge.dt.strftime("%Y-%m-%dT%H:%M:%S") for name, edge in edges.items()}
    return table.join(pl.DataFrame({"interval_start": texts, **stamps}), on="interval_start", maintain_order="left")


def first_of(table: pl.DataFrame, share: int) -> pl.DataFrame:
    """The rows of one resource in every `share`. Each stands for a node, and its readings for the node's prices."""
    names = table["resource"].unique(maintain_order=True)
    return table.filter(pl.col("resource").is_in(names.gather_every(share).implode()))


def write(path: Path, opening: str, parts: Iterable[str], closing: str) -> None:
    with path.open("w", encoding="utf-8") as file:
        file.write(f'<?xml version="1.0" encoding="UTF-8"?>\n{opening}\n')
        file.writelines(parts)
        file.write(f"{closing}\n")


def write_meters(path: Path, table: pl.DataFrame) -> None:
    quantity = "<Quantity>\n<Time>{}Z</Time>\n<Value>{}</Value>\n<Units>MWh</Units>\n</Quantity>\n"
    accounts = table.group_by("resource", maintain_order=True).agg(
        pl.col("start").first(), pl.col("end").last(), text=pl.format(quantity, "end", "value").str.join()
    )
    parts = (
        f"<Account>\n<AccountDescription><StartTime>{start}Z</StartTime><EndTime>{end}Z</EndTime>"
        f"<AccountCode>{code}</AccountCode></AccountDescription>\n<Quantities>\n{text}</Quantities>\n</Account>\n"
        for code, start, end, text in accounts.iter_rows()
    )
    heading = (
        f"<SysGenID>1</SysGenID><TimeStamp>{table['end'][-1]}Z</TimeStamp><Sender>A</Sender><Receiver>B</Receiver>"
    )
    opening = f'<PutMeter xmlns="{EIDE[1:-1]}">\n<MessageInfo>{heading}</MessageInfo>\n<Accounts>'
    write(path, opening, parts, "</Accounts>\n</PutMeter>")


def priced(table: pl.DataFrame) -> pl.DataFrame:
    """A price and its three components for each row."""
    rows = table.with_columns(pl.col("start", "end") + "-00:00", day=pl.col("interval_start").str.head(10))
    return pl.concat(rows.with_columns(kind=pl.lit(kind), item=pl.lit(item)) for kind, item in PRICES.items())


def write_xml_prices(path: Path, table: pl.DataFrame) -> None:
    rows = priced(table).with_columns(number=pl.int_range(1, pl.len() + 1).over("resource", "item"))
    cells = {"DATA_ITEM": "item", "RESOURCE_NAME": "resource", "OPR_DATE": "day", "INTERVAL_NUM": "number"}
    cells |= {"INTERVAL_START_GMT": "start", "INTERVAL_END_GMT": "end", "VALUE": "value"}
    data = "<REPORT_DATA>\n" + "".join(f"<{tag}>{{}}</{tag}>\n" for tag in cells) + "</REPORT_DATA>\n"
    items = rows.group_by("resource", "item", maintain_order=True).agg(text=pl.format(data, *cells.values()).str.join())
    header = "<REPORT_HEADER>\n<REPORT>PRC_INTVL_LMP</REPORT>\n<MKT_TYPE>RTM</MKT_TYPE>\n</REPORT_HEADER>\n"
    parts = (f"<REPORT_ITEM>\n{header}{text}</REPORT_ITEM>\n" for text in items["text"])
    opening = f'<OASISReport xmlns="{OASIS[1:-1]}">\n<MessagePayload>\n<RTO>'
    write(path, opening, parts, "</RTO>\n</MessagePayload>\n</OASISReport>")


def write_csv_prices(path: Path, table: pl.DataFrame) -> None:
    priced(table).select(
        INTERVALSTARTTIME_GMT="start",
        INTERVALENDTIME_GMT="end",
        OPR_DT="day",
        OPR_HR=pl.col("interval_start").str.slice(11, 2).cast(pl.Int8) + 1,
        **dict.fromkeys(("NODE_ID_XML", "NODE_ID", "NODE"), "resource"),
        MARKET_RUN_ID=pl.lit("RTM"),
        LMP_TYPE="kind",
        XML_DATA_ITEM="item",
        PNODE_RESMRID="resource",
        GRP_TYPE=pl.lit("ALL"),
        POS=1,
        VALUE="value",
        OPR_INTERVAL=pl.col("interval_start").str.slice(14, 2).cast(pl.Int8) // 5 + 1,
        GROUP=1,
    ).write_csv(path)


def main() -> None:
    folder = Path(sys.argv[1])
    everything = readings(folder)
    (folder / FIRST_ROWS).mkdir(exist_ok=True)
    for home, table in ((folder, everything), (folder / FIRST_ROWS, everything.head(24))):
        write_meters(home / "meters.xml", table)
        write_xml_prices(home / "prices.xml", first_of(table, GENERATORS_PER_NODE["xml"]))
        write_csv_prices(home / "prices.csv", first_of(table, GENERATORS_PER_NODE["csv"]))


if __name__ == "__main__":
    main()
