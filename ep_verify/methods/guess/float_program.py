"""A program in doubles, for the solvers that propose active sets."""

from typing import Any

import numpy as np
from gmpy2 import mpq

from ...exact.matrix import Matrix, stacked
from ...exact.rationals import ONE, Rational, Vector
from ...model.program import Bounds, QuadraticProgram

Array = Any
_HUGE = mpq(10**300)


class FloatProgram:
    """Minimise x'Hx/2 + g'x within lb and ub, with Cx <= d in the first m rows and Cx = d below.

    C and H are triplets (rows, columns, values). A huge number is clipped, since any proposal
    will do.
    """

    def __init__(self, program: QuadraticProgram) -> None:
        self.m = len(program.h)
        self.C, self.H = triplets(stacked(program.G, program.A)), triplets(program.hessian)
        self.g, self.d = doubles(program.cost), doubles(program.h + program.b)
        self.lb, self.ub = doubles(program.lb, ONE, -np.inf), doubles(program.ub, ONE, np.inf)


def doubles(values: Bounds, factor: Rational = ONE, absent: float = 0.0) -> Array:
    """The values times a factor."""
    scaled = (None if v is None else v * factor for v in values)
    return np.array([absent if v is None else float(min(max(v, -_HUGE), _HUGE)) for v in scaled])


def rationals(values: Array) -> Vector:
    return list(map(mpq, np.nan_to_num(values).tolist()))


def triplets(M: Matrix) -> tuple[Array, Array, Array]:
    rows = np.repeat(np.arange(M.height), np.array([len(row) for row, _ in M.rows], dtype=int))
    columns = np.array([j for row, _ in M.rows for j in row], dtype=int)
    entries = [v for _, row in M.rows for v in row]
    try:
        values = np.array(list(map(float, entries)))
    except OverflowError:
        values = doubles(entries)
    kept = values != 0
    return rows[kept], columns[kept], values[kept]
