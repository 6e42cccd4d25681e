"""An LCP with its rows multiplied by positive weights.

Each x keeps its part, so nothing has to be lifted. Only the central path and the handicap change.
"""

from ..exact.matrix import Matrix
from ..exact.rationals import Vector, hadamard
from ..model.lcp import Problem


def with_scaled_rows(problem: Problem, weights: Vector) -> Problem:
    """For whole weights, which keep an integer matrix integral."""
    rows = [
        (columns, [value * weight for value in values])
        for (columns, values), weight in zip(problem.M.rows, map(int, weights))
    ]
    return Problem(Matrix(rows, problem.n), hadamard(problem.q, weights))
