"""Run as a program: Parquet on standard input to Arrow on standard output.

Polars can abort its whole process on a damaged file, which must not take the scheduler with it.
The arguments are the most columns and the most cells. A larger file gives only its size, and TOO_LARGE.
"""

import sys
from io import BytesIO

import polars as pl

TOO_LARGE = 3


def main(most_columns: int, most_cells: int) -> int:
    plan = pl.scan_parquet(BytesIO(sys.stdin.buffer.read()))
    columns = len(plan.collect_schema())
    cells = columns * plan.select(pl.len()).collect().item()
    if columns > most_columns or cells > most_cells:
        print(columns, cells)
        return TOO_LARGE
    sys.stdout.buffer.write(plan.collect().write_ipc(None).getvalue())
    return 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
