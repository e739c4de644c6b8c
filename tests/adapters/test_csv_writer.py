"""CSV for people, whatever type holds its text."""

import polars as pl
import pytest

from adapters.tables import csv_bytes


@pytest.mark.parametrize("kind", [pl.String, pl.Categorical, pl.Enum(["=1+1", "-5.25"])], ids=range(3))
def test_text_is_never_a_formula(kind):
    rows = pl.DataFrame({"code": ["=1+1", "-5.25"]}, schema={"code": kind})
    assert csv_bytes(rows, guarded=True) == b"code\n'=1+1\n-5.25\n"
