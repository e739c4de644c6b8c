"""NAESB postings. Expected bytes are written out by hand."""

import csv
import io
from datetime import UTC, datetime
from decimal import Decimal
from itertools import product
from zoneinfo import ZoneInfo

import polars as pl
import pytest

from adapters.oasis.postings import Provider, is_posting, read_posting, templates, write_posting
from engine.problems import Refusal

PACIFIC = ZoneInfo("America/Los_Angeles")
PROVIDER = Provider("GRDW", "012345678")
STAMP = datetime(2024, 6, 3, 21, 0, 5, 900_000, tzinfo=UTC)
REPLY = (
    "REQUEST_STATUS=200\r\n"
    "ERROR_MESSAGE=\r\n"
    "TIME_STAMP=20240603140005PD\r\n"
    "VERSION=1.4\r\n"
    "TEMPLATE=systemdata\r\n"
    "OUTPUT_FORMAT=DATA\r\n"
    "PRIMARY_PROVIDER_CODE=GRDW\r\n"
    "PRIMARY_PROVIDER_DUNS=012345678\r\n"
    "RETURN_TZ=PD\r\n"
    "DATA_ROWS=2\r\n"
    "COLUMN_HEADERS=POSTING_REF,SYSTEM_ELEMENT_TYPE,SYSTEM_ELEMENT,SYSTEM_ATTRIBUTE,START_TIME,STOP_TIME,"
    "ATTRIBUTE_VALUE,ATTRIBUTE_UNITS,ANNOTATION,TIME_OF_LAST_UPDATE\r\n"
    ',,NORTH,,20240604000000PD,,12.5,,"Two\nlines, ""quoted""",\r\n'
    ",,SOUTH,,20240604010000PD,,-100,,,\r\n"
)
ROWS = pl.DataFrame(
    {
        "ATTRIBUTE_VALUE": [Decimal("12.500"), Decimal("-100.000")],
        "SYSTEM_ELEMENT": ["NORTH", "SOUTH"],
        "START_TIME": [datetime(2024, 6, 4, hour, tzinfo=UTC) for hour in (7, 8)],
        "ANNOTATION": ['Two\nlines, "quoted"', None],
    }
)


def written(rows, template="systemdata", provider=PROVIDER, stamp=STAMP, zone=PACIFIC):
    return write_posting(template, pl.DataFrame(rows), provider, stamp, zone)


def cells(content, column):
    text = content.decode().split("COLUMN_HEADERS=", 1)[1]
    return [row[column] for row in csv.DictReader(io.StringIO(text, newline=""))]


def test_a_posting_is_written_byte_for_byte():
    assert written(ROWS).decode() == REPLY


@pytest.mark.parametrize(
    "content",
    [
        REPLY.encode(),
        REPLY.encode("utf-8-sig"),
        REPLY.encode("utf-16"),
        REPLY.replace("\r\n", "\n").encode(),
        REPLY.removesuffix("\r\n").encode(),
        REPLY.replace(",\r\n", ',""\r\n').replace("\r\n", "  \r\n").encode(),
        f"\r\n{REPLY}\r\n,,,,,,,,,\r\n".replace("=200", "=200,,,,,,,,,").encode(),
    ],
    ids=["plain", "bom", "utf-16", "lf", "no last line end", "trailing spaces", "from a spreadsheet"],
)
def test_a_reply_is_read(content):
    posting = read_posting("p.csv", content)
    assert is_posting(content)
    assert (posting.template, posting.provider, posting.header["RETURN_TZ"]) == ("systemdata", PROVIDER, "PD")
    assert posting.stamp == datetime(2024, 6, 3, 21, 0, 5, tzinfo=UTC)
    assert posting.rows.select(ROWS.columns).rows() == ROWS.rows()
    assert posting.rows["STOP_TIME"].to_list() == [None, None]


def test_an_upload_has_no_stamp():
    posting = read_posting("p.csv", REPLY[REPLY.index("VERSION") :].encode())
    assert (posting.stamp, len(posting.header), len(posting.rows)) == (None, 8, 2)


@pytest.mark.parametrize(
    ("template", "width", "confirmed"),
    [("transoffering", 32, True), ("ancoffering", 22, True), ("systemdata", 10, False), ("message", 8, False)],
)
def test_each_template_can_be_empty_or_blank(template, width, confirmed):
    assert templates()[template].confirmed is confirmed
    assert read_posting("p.csv", written({}, template)).rows.shape == (0, width)
    assert read_posting("p.csv", written({"POSTING_REF": [None]}, template)).rows.rows() == [(None,) * width]


@pytest.mark.parametrize(
    ("zone", "utc", "expected"),
    [
        ("America/Los_Angeles", "2024-03-10T09:59:59", "20240310015959PS"),
        ("America/Los_Angeles", "2024-03-10T10:00:00", "20240310030000PD"),
        ("America/Los_Angeles", "2024-11-03T08:30:00", "20241103013000PD"),
        ("America/Los_Angeles", "2024-11-03T09:30:00", "20241103013000PS"),
        ("America/Denver", "2024-07-01T06:00:00", "20240701000000MD"),
        ("America/Phoenix", "2024-07-01T07:00:00", "20240701000000MS"),
        ("Asia/Shanghai", "2024-07-01T07:00:00", "20240701070000UT"),  # which also calls itself CST
        ("America/St_Johns", "2024-07-01T07:00:00", "20240701070000UT"),
    ],
)
def test_a_time_has_the_code_of_its_own_instant(zone, utc, expected):
    moment = datetime.fromisoformat(f"{utc}Z")
    local = moment.astimezone(ZoneInfo(zone))
    content = written({"START_TIME": [moment, None]}, stamp=local, zone=ZoneInfo(zone))
    assert cells(content, "START_TIME") == [expected, ""]
    posting = read_posting("p.csv", content)
    assert (posting.header["TIME_STAMP"], posting.header["RETURN_TZ"]) == (expected, expected[-2:])
    assert posting.rows["START_TIME"][0] == posting.stamp == moment


def test_numbers_are_exact_and_have_no_trailing_zeros():
    numbers = ["0", "100", "-0.5", "0.000000001", "12345678901234567890.123456789"]
    content = written({"ATTRIBUTE_VALUE": pl.Series(map(Decimal, numbers), dtype=pl.Decimal(38, 12))})
    assert cells(content, "ATTRIBUTE_VALUE") == numbers
    assert read_posting("p.csv", content).rows["ATTRIBUTE_VALUE"].to_list() == list(map(Decimal, numbers))
    for kind in (pl.Int64, pl.Decimal(38, 0)):
        assert cells(written({"ATTRIBUTE_VALUE": pl.Series([0, 100]).cast(kind)}), "ATTRIBUTE_VALUE") == ["0", "100"]


def test_a_spreadsheet_finds_no_formula():
    content = written({"SUBJECT": ["=1+1", "+1", "-1", "@A", "'=1", "'tis", "a=b"]}, "message")
    assert cells(content, "SUBJECT") == ["'=1+1", "'+1", "'-1", "'@A", "''=1", "'tis", "a=b"]


def test_any_text_comes_back():
    awkward = "\ufeffa \t\r\n\",'=-#\0\x1a\u2028é"
    texts = ["".join(letters) for length in (1, 2, 3) for letters in product(awkward, repeat=length)]
    content = written({"POSTING_REF": texts})
    assert read_posting("p.csv", content).rows["POSTING_REF"].to_list() == texts
    content = written({"SELLER_COMMENTS": texts}, "ancoffering")
    assert read_posting("p.csv", content).rows["SELLER_COMMENTS"].to_list() == texts


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"template": "sysdata"}, "Did you mean systemdata?"),
        ({"rows": {"START_TIM": [1]}}, "has no column START_TIM\n  Did you mean START_TIME?"),
        ({"rows": {"ATTRIBUTE_VALUE": [1.5]}}, "floats, which are not exact"),
        ({"rows": {"ATTRIBUTE_VALUE": ["1.5"]}}, "takes decimals or whole numbers"),
        ({"rows": {"START_TIME": [STAMP.replace(tzinfo=None)]}}, "takes times with a zone"),
        ({"rows": {"START_TIME": [STAMP.replace(year=999)]}}, "year is not four digits"),
        ({"rows": {"POSTING_REF": [7]}}, "takes text"),
        ({"rows": {"AS_TYPE": ["SP", "SPIN"]}, "template": "ancoffering"}, "'SPIN', which is none of RF, SP"),
        ({"provider": Provider("A\r\nDATA_ROWS=0", "012345678")}, "may hold only letters"),
        ({"provider": Provider("A", "012345678\n")}, "is not nine digits"),
        ({"stamp": STAMP.replace(tzinfo=None)}, "has no offset"),
    ],
)
def test_what_cannot_be_written_is_refused(change, message):
    with pytest.raises(Refusal) as refusal:
        written(**{"rows": ROWS} | change)
    assert message in str(refusal.value)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("DATA_ROWS=2", "DATA_ROWS=3", "10: DATA_ROWS is 3, but the file has 2"),
        ("DATA_ROWS=2", "DATA_ROWS=1", "10: DATA_ROWS is 1, but the file has 2"),
        ("DATA_ROWS=2", "DATA_ROWS=two", "10: DATA_ROWS is 'two', which is not a count"),
        ("200\r\nERROR_MESSAGE=", '400\r\nERROR_MESSAGE="No path"', "1: is not a posting but an error reply, with"),
        ("140005PD", "140005", "3: TIME_STAMP is '20240603140005', which is not a time"),
        ("=012345678", "=12345678", "8: PRIMARY_PROVIDER_DUNS is '12345678', which is not nine digits"),
        ("=DATA\r", "=HTML\r", "6: OUTPUT_FORMAT is 'HTML'"),
        ("TEMPLATE=systemdata\r\n", "", "10: the header gives no TEMPLATE"),
        ("RETURN_TZ=PD", "VERSION=2", "9: VERSION is given twice"),
        ("COLUMN_HEADERS=", "", "11: the header ends with no COLUMN_HEADERS"),
        ("STOP_TIME", "START_TIME", "11: the column START_TIME is given twice"),
        ("0604010000PD", "0631010000PD", "14: START_TIME is '20240631010000PD', which is not a time"),
        ("0604010000PD", "0604010000XX", "14: START_TIME is '20240604010000XX', which is not a time"),
        ("-100", '"1,000"', "14: ATTRIBUTE_VALUE is '1,000', which is not a number"),
        ("-100", "9" * 38, "14: ATTRIBUTE_VALUE is '9999"),
        ("-100,", "-100", "14: COLUMN_HEADERS names 10 columns, but this row has 9"),
        ("SOUTH", '"SOUTH', "14: a quotation mark"),
        ("SOUTH", "S\xd6UTH", "14: is not UTF-8 text"),
        (REPLY, "a,b\r\n1,2\r\n", "1: is not an OASIS posting"),
        (REPLY, "", " is empty"),
    ],
    ids=lambda text: text[:20],
)
def test_a_fault_is_refused_with_its_line(old, new, message):
    with pytest.raises(Refusal) as refusal:
        read_posting("p.csv", REPLY.replace(old, new).encode("latin-1"))
    assert str(refusal.value).startswith(f"p.csv:{message}")


def test_a_table_that_quotes_a_header_line_is_no_posting():
    assert not is_posting(b'customer,name\nA,"x\nTEMPLATE=list"\n')


def test_a_reply_of_1997_in_another_template_is_read(shared):
    posting = read_posting("list.txt", (shared / "samples/oasis/scp_v1.0_list_DPC_1997.txt").read_bytes())
    assert (posting.template, posting.provider, len(posting.rows)) == ("list", Provider("", "958994501"), 8)
    assert posting.stamp == datetime(1997, 4, 16, 13, 22, 51, tzinfo=UTC)
    assert posting.rows.row(0) == (datetime(1997, 1, 8, 18, 15, 11, tzinfo=UTC), "PATH", "A/DPC/DPC-IPW//", None)
