"""Staff's rulings on readings.

Rulings are an ordinary input, so runs pin them. Each names the number that it is about, and so says nothing of a
corrected reading.
"""

import polars as pl

from engine.intake.holdings import Holdings
from engine.intake.readings import Readings
from engine.local_time import Days
from engine.metering.rules import Meter
from engine.numbers.decimals import parse_numbers, to_decimals
from engine.numbers.exact import Exact
from engine.problems import refuse
from engine.tariff.model import Input

REJECT, ACCEPT = 1, -1  # the values of a ruling; zero is no ruling
PLACES = 9  # a spread reading can be a third, which no file can spell

_COLUMNS = pl.Schema(
    {"row": pl.UInt32(), "rejects": pl.Boolean(), "import": pl.Int64(), "file": pl.String(), "line": pl.UInt32()}
)
NO_RULINGS = _COLUMNS.to_frame()


def as_written(series: Input, values: Exact) -> pl.Series:
    """Readings as decimals in their input's own unit."""
    return to_decimals(values.scaled(1 / series.type.unit.size), PLACES)


def rulings_on(meter: Meter, received: Readings, days: Days, holdings: Holdings) -> pl.DataFrame:
    """The standing ruling on each `row` of the readings that has one, and where it is written."""
    if not meter.rulings or received.rows.is_empty():
        return NO_RULINGS
    inputs = holdings.tariff.inputs
    made = holdings.series(inputs[meter.rulings], days)
    if made.sources is None:
        return NO_RULINGS
    which, who, what = inputs[meter.rulings].type.dimensions
    origins = pl.DataFrame(
        {"import": [each.order for each in made.origins], "file": [each.file for each in made.origins]}
    ).with_row_index("#piece")
    rows = (
        made.rows.with_columns(made.values.signs().alias("#sign"))
        .filter(pl.col(which) == meter.name, pl.col("t") % received.grain.seconds == 0)
        .join(made.sources, on=made.rows.columns)
        .join(origins, on="#piece")
        .sort("import", "#line")
    )
    if (rows := received.covered(rows, who)).is_empty():
        return NO_RULINGS
    ruled = parse_numbers(rows[what].cast(pl.String))
    if ruled.has_nulls():
        faulty = rows.row(ruled.is_null().arg_true()[0], named=True)
        place = made.origins[faulty["#piece"]].place(faulty["#line"])
        raise refuse(f"{what} {faulty[what]} is not a number", place, "Withdraw that import.")
    found = received.find(rows.select(pl.col(who).alias(meter.dimension), "t"))
    same = as_written(inputs[meter.name], received.values.gather(found)) == to_decimals(ruled, PLACES)
    standing = rows.with_columns(row=found).filter(same).unique("row", keep="last").filter(pl.col("#sign") != 0)
    return standing.with_columns(rejects=pl.col("#sign") == REJECT, line="#line").select(*_COLUMNS).cast(_COLUMNS)
