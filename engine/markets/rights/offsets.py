"""Day-ahead sales that must offset one another exactly, found by a search among whole steps.

Flowgates with no AFC can hem sales in from both sides. No margin can then be left for rounding, and only some
combinations of steps fit, which may lie many steps from the optimum.
"""

from typing import Any

import numpy as np

from engine.markets.network.factors import Floats
from engine.markets.rights.fixed import Integers
from engine.markets.rights.optimum import Optimum
from engine.markets.rights.program import MW_TOLERANCE, PRICE_TOLERANCE, Program

_MOST_COLUMNS = 60  # that may move, the nearest to the margin first
_MOST_ROWS = 400
_REACH = 2000  # steps either way
_FACTOR_PLACES = 11  # so that the noise of floats cannot steer the search
# The limit is on nodes and not on time, so that the answer is the same on every run.
_LIMITS = "limits/totalnodes = 2000\nlimits/gap = 0.05"


def offsetting_steps(program: Program, best: Optimum, step: float, overload_mw: float) -> Integers | None:
    """The best steps that the search finds, or None. No loser becomes a winner."""
    start = np.floor((best.mw + MW_TOLERANCE) / step).astype(np.int64)
    may_rise = np.abs(best.surplus) <= PRICE_TOLERANCE
    movers = np.flatnonzero(may_rise | (start > 0))
    columns = np.sort(movers[np.argsort(best.surplus[movers].round(6), kind="stable")[:_MOST_COLUMNS]])
    part = program.only(columns)
    down = np.minimum(start[columns], _REACH)
    up = np.minimum(np.rint(part.size / step) - start[columns], _REACH) * may_rise[columns]
    room = (program.limit + overload_mw - program.loads(start.astype(float) * step)) / step
    uses = part.matrix(np.arange(len(room)))
    rows = np.flatnonzero(uses.maximum(0) @ up - uses.minimum(0) @ down > room)
    if len(rows) > _MOST_ROWS:
        return None
    # Counted from the optimum, the objective is what rounding loses, so the gap is a share of that.
    lost = float(program.value @ (best.mw / step - start))
    moves = _search(part.value, -lost, (-down, up), uses[rows].toarray().round(_FACTOR_PLACES), room[rows].round(6))
    if moves is None:
        return None
    start[columns] += moves
    return start


def _search(
    gains: Floats, offset: float, bounds: tuple[Integers, Floats], uses: Floats, room: Floats
) -> Integers | None:
    from ortools.linear_solver.python import model_builder_helper as tools
    from scipy.sparse import csr_matrix

    model: Any = tools.ModelBuilderHelper()
    least, most = (each.astype(float) for each in bounds)
    model.fill_model_from_sparse_data(least, most, gains, np.full(len(room), -np.inf), room, csr_matrix(uses))
    model.set_maximize(True)
    model.set_objective_offset(offset)
    for column in range(len(gains)):
        model.set_var_integrality(column, True)
    solver = tools.ModelSolverHelper("scip")
    solver.set_solver_specific_parameters(_LIMITS)
    solver.solve(model)
    return np.rint(solver.variable_values()).astype(np.int64) if solver.has_solution() else None
