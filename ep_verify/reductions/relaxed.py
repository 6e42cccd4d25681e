"""Problems near a given one that are easier to solve. The first n entries of a solution lift."""

from dataclasses import replace

from ..exact.matrix import Matrix
from ..exact.rationals import ZERO, Rational
from ..model.lcp import Problem


def with_diagonal(M: Matrix, shift: Rational) -> Matrix:
    n = M.height
    entries = [(i, j, v) for i, j, v in M.entries() if i != j]
    entries += [(i, i, M.nonzeros_of(i).get(i, 0) + shift) for i in range(n)]
    return Matrix.from_entries(n, n, entries)


def regularised(problem: Problem, epsilon: Rational) -> Problem:
    """M + epsilon I, which outweighs the rounding of a monotone M. The distance is epsilon |x|."""
    return replace(problem, M=with_diagonal(problem.M, epsilon), start=None, covering=None)


def loosened(problem: Problem, distance: Rational) -> Problem:
    """Feasible exactly when some q within the distance is, so for a sufficient M solvable then.

    Each sign condition on s gives way by the distance. An equation gets a variable for its error,
    coupled so that a monotone M stays monotone.
    """
    ends = list(zip(problem.lower, problem.upper))
    q = [v + distance * ((high is None) - (low is None)) for v, (low, high) in zip(problem.q, ends)]
    free = [i for i, (low, high) in enumerate(ends) if low is high is None]
    entries = list(problem.M.entries())
    for k, i in enumerate(free, problem.n):
        entries += ((i, k, 1), (k, i, -1))
    size = problem.n + len(free)
    return Problem(
        Matrix.from_entries(size, size, entries),
        q + [ZERO] * len(free),
        lb=problem.lower + [-distance] * len(free),
        ub=problem.upper + [distance] * len(free),
    )
