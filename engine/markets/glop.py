"""Linear programs on OR-Tools' GLOP, which no other module imports."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.markets.network.factors import Floats
from engine.problems import Problem, Refusal

Bounds = tuple[Floats, Floats]

# The first is several times as fast on these dense programs. The others are for the few that it cannot finish.
# The last accepts an answer that GLOP doubts, and leaves it to the check of the result.
_WAYS = (
    "use_dual_simplex:true use_preprocessing:false",
    "use_dual_simplex:true use_preprocessing:false use_scaling:false",
    "use_dual_simplex:false",
    "use_dual_simplex:false change_status_to_imprecise:false",
)


class Unsolved(Refusal):
    """The solver found no optimum."""


@dataclass(frozen=True, eq=False)
class Solution:
    values: Floats
    duals: Floats


def maximise(gains: Floats, bounds: Bounds, matrix: Any, limits: Bounds, *, persist: bool = True) -> Solution:
    """The most of gains @ x, with x within `bounds` and matrix @ x within `limits`.

    Without `persist` only the fastest way is tried, for a caller that has another course to take.
    """
    from ortools.linear_solver.python import model_builder_helper as tools
    from scipy.sparse import csr_matrix

    model: Any = tools.ModelBuilderHelper()
    model.fill_model_from_sparse_data(*bounds, gains, *limits, csr_matrix(matrix))
    model.set_maximize(True)
    for way in _WAYS if persist else _WAYS[:1]:
        solver = tools.ModelSolverHelper("glop")
        solver.set_solver_specific_parameters(way)
        solver.solve(model)
        if solver.status() == tools.SolveStatus.OPTIMAL:
            return Solution(np.clip(solver.variable_values(), *bounds), np.array(solver.dual_values()))
    hint = "Nothing was awarded. Look for a price, size or reactance that is far out of scale with the rest."
    raise Unsolved(Problem(f"the solver found no optimum (GLOP's status is {solver.status().name})", hint=hint))
