"""Turn another solver's approximate x into an exact solution near it, in exact arithmetic."""

from collections.abc import Iterator

from gmpy2 import mpq

from ...exact.rationals import ZERO, Vector
from ...model.lcp import Problem
from ...model.lcp_evidence import Solution
from ..run import Run
from .principal import repair


def from_user_guess(problem: Problem, guess: Vector, run: Run) -> Solution | None:
    problem.require_length("the guess", guess)
    x = [max(mpq(v), ZERO) for v in guess]
    for basis in dict.fromkeys(_bases(problem, x)):
        if solution := repair(problem, basis, x, run):
            return solution
    return None


def _bases(problem: Problem, x: Vector) -> Iterator[tuple[int, ...]]:
    """Readings of which x_i are meant to be positive, the likeliest first."""
    s = problem.slack(x)
    x_size, s_size = max(x) or 1, max(map(abs, s + problem.q)) or 1
    # Against the sizes of x and s, as they are, and as a pivoting solver means them.
    yield tuple(i for i in range(problem.n) if x[i] * s_size > s[i] * x_size)
    yield tuple(i for i in range(problem.n) if x[i] > s[i])
    yield tuple(i for i in range(problem.n) if x[i] > 0)
    # With the doubtful pairs left out, which a singular M_BB may need.
    yield tuple(i for i in range(problem.n) if x[i] * 10**4 > x_size)
