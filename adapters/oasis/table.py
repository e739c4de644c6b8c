"""A report's rows as text, whichever format they came in, and the faults found in them."""

from collections.abc import Callable
from dataclasses import dataclass, field

import polars as pl

from engine.keyed import ByCode, ids
from engine.problems import Place, Problems

MOST_SHOWN = 5


@dataclass
class Table:
    """`rows` has a `line`, a `report` and a trimmed text column for each field of the file's layout."""

    file: str
    labels: dict[str, str]  # field -> what the file calls it
    rows: pl.DataFrame
    problems: Problems = field(default_factory=Problems)

    def reject(self, faulty: pl.Expr, cause: str, hint: str = "", *, keep: bool = False) -> None:
        """Report the faulty rows, and set them aside unless later checks can still say something useful about them.

        `cause` may name columns in braces. The first few rows stand for the rest, which are counted.
        """
        faulty = faulty.fill_null(False)
        if not self.rows.select(faulty.any()).item():
            return
        found = self.rows.filter(faulty)
        shown = found.head(MOST_SHOWN).rows(named=True)
        for row in shown:
            brief = {name: _shortened(cell) for name, cell in row.items()}
            self.problems.add(cause.format_map(brief), Place(self.file, row["line"]), hint if row is shown[0] else "")
        if found.height > MOST_SHOWN:
            more = f"the same fault is in {found.height - MOST_SHOWN:,} more of the rows, from here on"
            self.problems.add(more, Place(self.file, found["line"][MOST_SHOWN]))
        if not keep:
            self.rows = self.rows.filter(~faulty)


def by_spelling(texts: pl.Series, meaning: Callable[[pl.Expr], pl.Expr]) -> pl.Expr:
    """The meaning of each text, worked out once for each spelling, since every node repeats the same few."""

    def of(spellings: pl.Series) -> pl.Series:
        return spellings.cast(pl.String).to_frame("text").select(meaning(pl.col("text"))).to_series()

    if len(texts) and texts[0] == texts[-1] and (texts == texts[0]).all():
        return pl.lit((one := of(texts.head(1)))[0], one.dtype)  # which later checks judge once, and not on each row
    spellings = ids(texts)
    distinct = spellings.unique()
    return pl.lit(ByCode(distinct, of(distinct))[spellings])


def _shortened(cell: object) -> str:
    text = str(cell)
    return text if len(text) <= 60 else f"{text[:57]}..."
