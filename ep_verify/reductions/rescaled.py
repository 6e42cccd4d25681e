"""The same program in other units, powers of two, in which its numbers are close to 1."""

from dataclasses import replace

from ..exact.matrix import Matrix
from ..exact.rationals import Vector, hadamard, power_of_two
from ..model.bounds import Bounds
from ..model.program import QuadraticProgram
from ..model.program_evidence import Conflict, Multipliers, Optimal, Unbounded
from .kkt import Descent, Outcome


class Rescaled:
    """x_j is measured in its unit, and each row and the objective are multiplied by theirs."""

    def __init__(self, original: QuadraticProgram, exponents: list[int]) -> None:
        n, m = original.n, len(original.h)
        *units, goal = map(power_of_two, exponents)
        self._original, self._columns = original, units[:n]
        self._multipliers = Multipliers(
            [unit / goal for unit in units[n : n + m]],
            [unit / goal for unit in units[n + m :]],
            *[[1 / (unit * goal) for unit in units[:n]]] * 2,
        )
        costs = [unit * goal for unit in self._columns]
        self.program = replace(
            original,
            P=self._matrix(original.P, costs),
            c=hadamard(original.c, costs),
            G=self._matrix(original.G, units[n : n + m]),
            h=hadamard(original.h, units[n : n + m]),
            A=self._matrix(original.A, units[n + m :]),
            b=hadamard(original.b, units[n + m :]),
            lb=self._bounds(original.lb),
            ub=self._bounds(original.ub),
        )

    def restored(self, found: Outcome | Unbounded) -> Outcome | Unbounded:
        """The same finding about the original program."""
        if isinstance(found, Descent):
            return Descent(hadamard(found.ray, self._columns))
        if isinstance(found, Unbounded):
            return Unbounded(hadamard(found.x, self._columns), hadamard(found.ray, self._columns))
        multipliers = Multipliers(*map(hadamard, found.multipliers, self._multipliers))
        if isinstance(found, Conflict):
            return Conflict(multipliers)
        x = hadamard(found.x, self._columns)
        return Optimal(self._original.objective(x), x, multipliers)

    def _matrix(self, M: Matrix, rows: Vector) -> Matrix:
        entries = ((i, j, value * rows[i] * self._columns[j]) for i, j, value in M.entries())
        return Matrix.from_entries(M.height, M.width, entries)

    def _bounds(self, bounds: Bounds) -> Bounds:
        return [v and v / unit for v, unit in zip(bounds, self._columns)]
