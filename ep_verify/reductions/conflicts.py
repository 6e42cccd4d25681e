"""The conflicts that use only the constraints of a given one, as the points of a polyhedron."""

from ..exact.matrix import Matrix, identity, stacked
from ..exact.rationals import ONE, ZERO, Vector, dot, primitive, scattered
from ..model.program import QuadraticProgram
from ..model.program_evidence import Conflict, Multipliers
from .kkt import right_hand_sides


class ConflictParts:
    """Weights u with the signs of `weights` are a conflict if `sums` times u is `totals`: the rows
    cancel, and the right-hand sides add up to the same negative number."""

    def __init__(self, program: QuadraticProgram, found: Conflict) -> None:
        self._program, n = program, program.n
        weights, sides = found.multipliers.numbers(), right_hand_sides(program)
        rows = stacked(program.G, program.A, identity(n).negated(), identity(n))
        self._used = used = [i for i, weight in enumerate(weights) if weight]
        self.weights = [weights[i] for i in used]
        self.sums = stacked(
            rows.submatrix(used, range(n)).transposed,
            Matrix.from_rows([[sides[i] for i in used]], len(used)),
        )
        self.totals = [ZERO] * n + [dot(weights, sides)]

    def lightest(self) -> QuadraticProgram:
        """The LP for the conflict of least total weight."""
        rows = [row for row in self.sums.rows if row[0]]
        return QuadraticProgram.of(
            [ONE if weight > 0 else -ONE for weight in self.weights],
            A=Matrix(rows, self.sums.width),
            b=[ZERO] * (len(rows) - 1) + [-ONE],
            lb=[ZERO if weight > 0 else None for weight in self.weights],
            ub=[None if weight > 0 else ZERO for weight in self.weights],
        )

    def lift(self, weights: Vector) -> Conflict:
        n, m, p = self._program.n, len(self._program.h), len(self._program.b)
        u = scattered(m + p + 2 * n, self._used, primitive(weights))
        return Conflict(Multipliers(u[:m], u[m : m + p], u[m + p : m + p + n], u[m + p + n :]))
