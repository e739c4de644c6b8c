"""A fast estimate."""

from engine.markets.network.factors import Floats
from engine.markets.rights.program import Program


def estimate(program: Program) -> tuple[Floats, Floats]:
    return 0 * program.size, 0 * program.limit
