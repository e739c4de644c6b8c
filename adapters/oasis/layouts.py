"""The reports and their columns, as `layouts.yaml` gives them."""

from functools import cache
from importlib.resources import files

from engine.yaml_source import Strict, YamlSource

Layout = dict[str, tuple[str, ...]]  # field -> the columns that may hold it


class Report(Strict):
    layout: str
    keys: tuple[str, ...]
    unit: str
    prices: tuple[str, ...]
    components: tuple[str, ...] = ()
    markets: tuple[str, ...] = ()  # empty for any
    except_markets: tuple[str, ...] = ()
    minutes: int | None = None  # None for a term of any length
    end_is_inclusive: bool = False
    keys_from_item: dict[str, dict[str, str]] = {}  # noqa: RUF012 - pydantic copies defaults


class QueryTerms(Strict):
    market_run_id: str
    version: int


class Limits(Strict):
    days: int
    nodes: int


class ErrorCodes(Strict):
    no_data: str
    ask_again: str
    bad_version: str


class Catalogue(Strict):
    file_name_zone: str
    csv: dict[str, Layout]
    xml: Layout
    reports: dict[str, Report]
    queries: dict[str, QueryTerms]
    limits: Limits
    error_codes: ErrorCodes
    errors: dict[str, str]


@cache
def catalogue() -> Catalogue:
    text = files("adapters.oasis").joinpath("layouts.yaml").read_text(encoding="utf-8")
    return YamlSource("layouts.yaml", text).load(Catalogue)
