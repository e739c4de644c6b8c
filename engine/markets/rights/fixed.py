"""Where floats become fixed decimals, and decimals become whole numbers."""

from decimal import Decimal
from typing import cast

import numpy as np
import polars as pl
from numpy.typing import NDArray

from engine.markets.network.factors import Floats
from engine.numbers import integers as whole
from engine.numbers.decimals import to_decimals
from engine.numbers.exact import Exact

Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]

MW_PLACES = 6  # of posted flows and capacities
FACTOR_PLACES = 9
CENT_PLACES = 2


def fixed(values: Floats, places: int) -> pl.Series:
    """A Decimal column, a half going away from zero."""
    units = np.copysign(np.floor(np.abs(values) * 10**places + 0.5), values)
    return to_decimals(Exact(whole.narrowed(pl.Series(units).cast(pl.Int128)), 10**places), places)


def exact(decimals: pl.Series) -> Exact:
    return Exact(whole.narrowed(decimals.to_physical()), 10 ** cast(pl.Decimal, decimals.dtype).scale)


def floats(decimals: pl.Series) -> Floats:
    return decimals.cast(pl.Float64).to_numpy()


def places_of(number: Decimal) -> int:
    return max(0, -cast(int, number.normalize().as_tuple().exponent))
