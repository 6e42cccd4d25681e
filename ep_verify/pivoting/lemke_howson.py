"""Bimatrix games in LCP form: M = [[0, A], [B, 0]] in some order, with A, B > 0 and q < 0.

Lemke's method meets a ray at once on these. Lemke and Howson's start leads to a solution instead.
"""

from ..errors import InternalError
from ..evidence import Solution
from ..problem import Problem
from ..run import Run
from .lemke import follow_path, lift
from .tableau import Tableau


def is_game(problem: Problem) -> bool:
    second = set(problem.M.nonzeros_of(0))
    if max(problem.q) >= 0 or not second or 0 in second:
        return False
    first = set(range(problem.n)) - second
    rows = map(problem.M.nonzeros_of, range(problem.n))
    return all(
        row.keys() == (second if i in first else first) and min(row.values()) > 0
        for i, row in enumerate(rows)
    )


def lemke_howson(problem: Problem, run: Run) -> Solution:
    """x_0 makes one player's rows feasible, and the best reply to it the other's. From there on,
    pair 0 is the only one that is not complementary."""
    n = problem.n
    tableau = Tableau(problem.M, problem.q, run)
    best_reply = lift(tableau, 0) - n
    if follow_path(tableau, lift(tableau, best_reply), {0, n}) is not None:
        raise InternalError("the Lemke-Howson path of a game ended on a ray")
    x = tableau.point()
    return Solution(x, problem.slack(x))
