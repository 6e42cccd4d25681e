"""Turn another solver's approximate x into an exact solution near it, in exact arithmetic."""

from collections.abc import Iterator

from gmpy2 import mpq

from ...exact.rationals import Vector
from ...model.bounds import nearest_bound
from ...model.lcp import Problem
from ...model.lcp_evidence import Solution
from ..run import Run
from .principal import repair


def from_user_guess(problem: Problem, guess: Vector, run: Run) -> Solution | None:
    problem.require_length("the guess", guess)
    x = problem.clipped(list(map(mpq, guess)))
    for basis in dict.fromkeys(_bases(problem, x)):
        if solution := repair(problem, basis, x, run):
            return solution
    return None


def _bases(problem: Problem, x: Vector) -> Iterator[tuple[int, ...]]:
    """Readings of which x_i are meant to be off their bounds, the likeliest first."""
    s = problem.slack(x)
    x_size, s_size = max(map(abs, x)) or 1, max(map(abs, s + problem.q)) or 1
    free, pairs = [], []  # each distance from the nearest bound, and how hard s pushes to it
    for i, (value, low, high) in enumerate(problem.with_bounds(x)):
        end = nearest_bound(value, low, high)
        if low is None and high is None:
            free.append(i)
        elif low != high:
            pairs.append((i, abs(value - end), s[i] if end == low else -s[i]))
    # Against the sizes of x and s, as they are, and as a pivoting solver means them.
    yield *free, *(i for i, gap, push in pairs if gap * s_size > push * x_size)
    yield *free, *(i for i, gap, push in pairs if gap > push)
    yield *free, *(i for i, gap, _ in pairs if gap > 0)
    # With the doubtful pairs left out, which a singular M_BB may need.
    yield *free, *(i for i, gap, _ in pairs if gap * 10**4 > x_size)
