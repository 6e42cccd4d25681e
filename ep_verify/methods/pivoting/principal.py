"""Prove a proposed basis, or repair it with a few exact principal pivots."""

from collections.abc import Iterable

from ...exact.rationals import Vector, scattered
from ...model.lcp import Problem
from ...model.lcp_evidence import Solution
from ..rounding.projection import linear_system
from ..run import Run

_MAX_SOLVES = 40
# After the first few solves, go on only while the work stays below this.
_FREE_SOLVES = 4
_MAX_WORK = 2e6


def repair(
    problem: Problem, basis: Iterable[int], near: Vector, run: Run, unsigned: int = 0
) -> Solution | None:
    """Solve s_B = 0 with x zero outside B, and exchange the pairs that come out negative.

    All of them are exchanged while their number falls, and otherwise the first (Murty's rule).
    Where M_BB is singular, the free coordinates keep their values in `near`. The first `unsigned`
    variables, which must be in the basis, stay there whatever their signs.
    """
    B = frozenset(basis)
    seen: set[frozenset[int]] = set()
    fewest, work = problem.n + 1, 0.0
    while B not in seen and len(seen) < _MAX_SOLVES:
        seen.add(B)
        indices = sorted(B)
        system = linear_system(problem.M, indices, indices, run)
        work += system.work
        if len(seen) > _FREE_SOLVES and work > _MAX_WORK:
            break
        run.spend(system.work)
        x_B = system.solve([-problem.q[i] for i in indices], [near[i] for i in indices])
        if x_B is None:
            break
        x = scattered(problem.n, indices, x_B)
        s = problem.slack(x)
        wrong = [i for i in range(unsigned, problem.n) if x[i] < 0 or s[i] < 0]
        if not wrong:
            return Solution(x, s)
        exchanged = wrong if len(wrong) < fewest else wrong[:1]
        B, fewest = B.symmetric_difference(exchanged), min(fewest, len(wrong))
        run.pivots += len(exchanged)
    return None
