"""Bare passes over the files of `make_messages.py`. Each knows its file's layout and checks nothing."""

from collections.abc import Callable
from io import BytesIO

import polars as pl
from lxml import etree

FIRST_ROWS = "first"  # a folder of short files like the long ones
EIDE, OASIS = "{http://www.nwpp.org/eide}", "{http://www.caiso.com/soa/OASISReport_v1.xsd}"


def product(name: str) -> Callable[[bytes], pl.DataFrame]:
    """gridsettle's reader, giving the same three columns as the bare passes."""
    from adapters import eide, oasis

    def read(content: bytes) -> pl.DataFrame:
        is_eide = eide.recognises(content[:8192])
        (feed,) = eide.read(name, content, eide.load_profiles({})) if is_eide else oasis.read(name, content)
        return feed.rows.select(key=feed.keys[0], start="start", value="value")

    return read


def _table(rows: pl.DataFrame, shift: int = 0) -> pl.DataFrame:
    start = pl.col("start").str.head(19).str.to_datetime("%Y-%m-%dT%H:%M:%S").dt.epoch("s") - shift
    return rows.select("key", start, "value")


def bare_eide(content: bytes) -> pl.DataFrame:
    batches, keys, times, values = [], [], [], []
    for _, account in etree.iterparse(BytesIO(content), tag=f"{EIDE}Account"):
        times += [each.text for each in account.iter(f"{EIDE}Time")]
        values += [each.text for each in account.iter(f"{EIDE}Value")]
        keys += [account.findtext(f".//{EIDE}AccountCode")] * (len(times) - len(keys))
        account.clear()
        if len(keys) > 50_000:
            batches.append(_table(pl.DataFrame({"key": keys, "start": times, "value": values}), 300))
            keys, times, values = [], [], []
    rest = pl.DataFrame([keys, times, values], dict.fromkeys(("key", "start", "value"), pl.String), orient="col")
    return pl.concat([*batches, _table(rest, 300)])


def bare_oasis_xml(content: bytes) -> pl.DataFrame:
    tags = {"item": "DATA_ITEM", "key": "RESOURCE_NAME", "start": "INTERVAL_START_GMT", "value": "VALUE"}
    columns: dict[str, list[str | None]] = {name: [] for name in tags}
    for _, item in etree.iterparse(BytesIO(content), tag=f"{OASIS}REPORT_ITEM"):
        for name, tag in tags.items():
            columns[name] += [each.text for each in item.iter(OASIS + tag)]
        item.clear()
    return _table(pl.DataFrame(columns).filter(item="LMP_PRC"))


def bare_oasis_csv(content: bytes) -> pl.DataFrame:
    rows = pl.scan_csv(content, infer_schema=False).filter(LMP_TYPE="LMP")
    return _table(rows.select(key="NODE", start="INTERVALSTARTTIME_GMT", value="VALUE").collect())


BARE = {"meters.xml": bare_eide, "prices.xml": bare_oasis_xml, "prices.csv": bare_oasis_csv}
