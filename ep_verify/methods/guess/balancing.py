"""Units, which are powers of two, in which the numbers of a program are close to 1."""

import numpy as np

from ...exact.matrix import stacked
from ...exact.rationals import Rational, exponent
from ...model.program import QuadraticProgram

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
