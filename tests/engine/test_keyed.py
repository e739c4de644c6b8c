"""The index takes shortcuts on long, dense or sorted keys. Each must give what a dictionary gives."""

import random

import polars as pl
import pytest

from engine.keyed import ByCode, Index, ids
from engine.numbers.exact import Exact

LAYOUTS = {
    "full grid": [(f"R{r}", "N", t * 300) for r in range(60) for t in range(288)],
    "gaps": [(f"R{r}", "N", t * 300) for r in range(70) for t in range(288) if (r + t) % 7],
    "sparse, and no one id decides": [
        (f"R{r // 2}", f"N{(r + 1) // 2}", t * 300) for r in range(400) for t in range(0, 288, 9)
    ],
    "sparse": [(f"R{r}", f"N{r}", t * 300) for r in range(400) for t in range(0, 288, 9)],
}


def table(rows):
    resources, nodes, times = zip(*rows, strict=True)
    return pl.DataFrame([ids(resources, "resource"), ids(nodes, "node"), pl.Series("t", times) + 1_700_002_800])


@pytest.fixture(params=[(layout, shuffled) for layout in LAYOUTS for shuffled in (False, True)], ids=str)
def rows(request):
    layout, shuffled = request.param
    return random.Random(1).sample(LAYOUTS[layout], len(LAYOUTS[layout])) if shuffled else LAYOUTS[layout]


def test_finding_keys(rows):
    places = {row: place for place, row in enumerate(rows)}
    wanted = [*rows[::13], ("R0", "N", -300), ("R0", "N", 86400), ("stranger", "N", 0), ("R0", "N", 0), ("R1", "N2", 0)]
    assert Index(table(rows), 300).find(table(wanted)).to_list() == [places.get(row) for row in wanted]
    assert Index(table(rows), 300).is_unique
    assert not Index(table([*rows, rows[5]]), 300).is_unique


@pytest.mark.parametrize("times", [[0, 900, 2700], [-300, 2700, 86400]])
@pytest.mark.parametrize("others", [[], [("stranger", "N"), ("R1", None)]])
def test_finding_keys_at_each_of_some_times(rows, others, times):
    places, keys = {row: place for place, row in enumerate(rows)}, [rows[-1][:2], *others, rows[0][:2]]
    found = Index(table(rows), 300).find(table([(*key, 7) for key in keys]), pl.Series(times) + 1_700_002_800)
    assert found.to_list() == [places.get((*key, t)) for key in keys for t in times]


@pytest.mark.parametrize("size", [1, 2**62])
def test_summing_long_runs(size):
    lengths = [1, 15, 16, 17, 4000, 2, 6003]
    groups = [group for group, length in enumerate(lengths) for _ in range(length)]
    values = [size - place for place in range(len(groups))]
    sums = Exact(pl.Series(values)).sum_by(pl.Series(groups, dtype=pl.UInt32), len(lengths))
    assert sums.fractions() == [sum(values[groups.index(group) :][:length]) for group, length in enumerate(lengths)]


def test_summing_to_a_coarser_step(rows):
    hours, hour = Index(table(rows), 3600).slots()
    sums = Exact(pl.Series([t + 1 for _, _, t in rows])).sum_by(hour, len(hours))
    wanted = {}
    for resource, node, t in rows:
        key = resource, node, t - t % 3600 + 1_700_002_800
        wanted[key] = wanted.get(key, 0) + t + 1
    assert dict(zip(hours.rows(), sums.fractions(), strict=True)) == wanted


@pytest.mark.parametrize("stranger", ["A", "unlisted", None])
def test_a_long_look_up_still_knows_a_stranger(stranger):
    listed, other = ids(["A", "B"]), ids([stranger])
    length = 11 * (max(pl.concat([listed, other]).to_physical().drop_nulls()) + 1000)
    found = ByCode(listed, pl.Series([7, 9], dtype=pl.UInt32))[pl.concat([listed.new_from_index(1, length), other])]
    assert found[-2:].to_list() == [9, 7 if stranger == "A" else None]
