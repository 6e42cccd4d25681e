"""The same program in other units, powers of two, in which its numbers are close to 1."""

from dataclasses import replace

import numpy as np

from ..exact.matrix import Matrix, stacked
from ..exact.rationals import Rational, Vector, exponent, hadamard, power_of_two
from .findings import Conflict, Multipliers, Optimal, Unbounded
from .kkt import Descent, Outcome
from .model import Bounds, QuadraticProgram

# Sizes are binary exponents. A program is badly scaled if their root mean square, or the largest,
# passes these, and other units bring the former down to the third.
_TYPICAL_EXPONENT, _LARGEST_EXPONENT, _BALANCED_EXPONENT = 12, 36, 5
# Costs, right-hand sides and bounds vary for other reasons than their units, so they count less.
_VECTOR_WEIGHT = 1 / 8


def is_ordinary(program: QuadraticProgram) -> bool:
    """Whether the numbers are of sizes that floating-point solvers take as they are."""
    vectors = [values for M in (program.P, program.G, program.A) for _, values in M.rows]
    vectors += [program.c, program.h, program.b, program.lb, program.ub]
    sizes = np.abs([0, *(exponent(v) for values in vectors for v in values if v)])
    return bool(sizes.max() <= _LARGEST_EXPONENT and np.mean(sizes**2) <= _TYPICAL_EXPONENT**2)


def balancing(program: QuadraticProgram) -> tuple[list[int], bool]:
    """The exponents of the units of the variables, the rows and the objective, by least squares,
    and whether they leave all sizes near 1."""
    from scipy import sparse
    from scipy.sparse.linalg import lsqr

    n, goal = program.n, program.size
    # Each number is multiplied by the units that are listed with it.
    numbers: list[tuple[Rational, tuple[int, ...]]] = [
        *((v, (j, n + i)) for i, j, v in stacked(program.G, program.A).entries()),
        *((v, (i, j, goal)) for i, j, v in program.hessian.entries()),
    ]
    in_matrices = len(numbers)
    numbers += [(v, (j, goal)) for j, v in enumerate(program.c) if v]
    numbers += [(v, (i,)) for i, v in enumerate(program.h + program.b, n) if v]
    numbers += [(1 / v, (j,)) for j, v in (*enumerate(program.lb), *enumerate(program.ub)) if v]
    sizes = np.array([exponent(v) for v, _ in numbers], dtype=float)
    if not sizes.any():
        return [0] * (goal + 1), True
    places = np.transpose([(k, j) for k, (_, units) in enumerate(numbers) for j in units])
    effects = sparse.csr_matrix((np.ones(places.shape[1]), tuple(places)), (len(sizes), goal + 1))
    weights = np.where(np.arange(len(sizes)) < in_matrices, 1, _VECTOR_WEIGHT)
    exponents = lsqr(sparse.diags(weights) @ effects, -weights * sizes)[0].round()
    left = np.average((sizes + effects @ exponents) ** 2, weights=weights**2)
    return exponents.astype(int).tolist(), bool(left <= _BALANCED_EXPONENT**2)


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
