"""A program's optimality conditions, as one complementarity problem with bounds.

With v = (x, z, y), let w = Kv + k = (Hx + g + G'z + A'y, h - Gx, b - Ax). Then v is optimal when
it lies within its bounds, w_j > 0 only at a lower bound, and w_j < 0 only at an upper bound.
K + K' = 2 diag(H, 0, 0), so K is monotone when the program is convex.
"""

from dataclasses import dataclass
from operator import add

from ..exact.matrix import Matrix, stacked
from ..exact.rationals import ZERO, Rational, Vector, dot
from ..model.bounds import Bounds
from ..model.program import QuadraticProgram
from ..model.program_evidence import Conflict, Multipliers, Optimal


@dataclass(frozen=True)
class Descent:
    """A ray along which the objective improves without end, if the program is feasible."""

    ray: Vector


Outcome = Optimal | Conflict | Descent


class Kkt:
    def __init__(self, program: QuadraticProgram) -> None:
        self.program = program
        n, m, p = program.n, len(program.h), len(program.b)
        self.size = program.size
        entries = list(program.hessian.entries())
        for i, j, value in stacked(program.G, program.A).entries():
            entries += ((j, n + i, value), (n + i, j, -value))
        self.K = Matrix.from_entries(self.size, self.size, entries)
        self.k = program.cost + program.h + program.b
        self.lower: Bounds = [*program.lb, *[ZERO] * m, *[None] * p]
        self.upper: Bounds = [*program.ub, *[None] * (m + p)]

    def residual(self, v: Vector) -> Vector:
        return list(map(add, self.K.times(v), self.k))

    def optimum(self, v: Vector, w: Vector) -> Optimal:
        x = v[: self.program.n]
        return Optimal(self.program.objective(x), x, self._multipliers(v, w))

    def refutation(self, d: Vector) -> Conflict | Descent:
        """Read a direction d which proves that no v is optimal.

        Its x part is a ray with Hx = 0, and the rest are multipliers whose rows cancel. g'x and
        their combined right-hand side have a negative sum, so one of the two is a proof.
        """
        program, n = self.program, self.program.n
        multipliers = self._multipliers(d, self.K.times([ZERO] * n + d[n:]))
        if dot(multipliers.numbers(), right_hand_sides(program)) < 0:
            return Conflict(multipliers)
        return Descent(d[:n])

    def _multipliers(self, v: Vector, w: Vector) -> Multipliers:
        n, m = self.program.n, len(self.program.h)
        z_lb, z_ub = [max(r, ZERO) for r in w[:n]], [max(-r, ZERO) for r in w[:n]]
        return Multipliers(v[n : n + m], v[n + m :], z_lb, z_ub)


def right_hand_sides(program: QuadraticProgram) -> Vector:
    """(h, b, -lb, ub), in the order of the multipliers; an absent bound counts as 0."""
    bounds = [-(v or ZERO) for v in program.lb] + [v or ZERO for v in program.ub]
    return program.h + program.b + bounds


def clipped(value: Rational, lower: Rational | None, upper: Rational | None) -> Rational:
    if lower is not None and value < lower:
        return lower
    return upper if upper is not None and value > upper else value
