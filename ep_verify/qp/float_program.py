"""A program in doubles, for the solvers that propose active sets."""

from typing import Any

import numpy as np
from gmpy2 import mpq

from ..exact.matrix import Matrix, stacked
from ..exact.rationals import ONE, Rational, Vector
from .model import Bounds, QuadraticProgram

Array = Any
_HUGE = mpq(10**300)


class FloatProgram:
    """Minimise x'Hx/2 + g'x within lb and ub, with Cx <= d in the first m rows and Cx = d below.

    C and H are triplets (rows, columns, values). A number beyond the range of doubles raises
    `OverflowError`.
    """

    def __init__(self, program: QuadraticProgram, balanced: bool) -> None:
        self.m = len(program.h)
        self.C, self.H = _triplets(stacked(program.G, program.A)), _triplets(program.hessian)
        self.g, self.d = doubles(program.cost), doubles(program.h + program.b)
        self.lb, self.ub = doubles(program.lb, ONE, -np.inf), doubles(program.ub, ONE, np.inf)
        self._v_unit = self._w_unit = np.ones(len(self.g) + len(self.d))
        if balanced:
            self._balance()

    def exact(self, v: Array, w: Array) -> tuple[Vector, Vector]:
        """Approximate v and w of this program, as rationals in the units of the original one."""
        v, w = np.nan_to_num(v * self._v_unit), np.nan_to_num(w * self._w_unit)
        return list(map(mpq, v.tolist())), list(map(mpq, w.tolist()))

    def _balance(self) -> None:
        """Scale rows, columns and the objective by powers of two, towards entries of size 1."""
        (i, j, c), (a, b, h) = self.C, self.H
        rows, columns, logs = np.zeros(len(self.d)), np.zeros(len(self.g)), np.log2(np.abs(c))
        for _ in range(8):
            rows -= _means(i, logs + rows[i] + columns[j], len(rows))
            columns -= _means(j, logs + rows[i] + columns[j], len(columns))
        rows, columns = np.exp2(np.round(rows)), np.exp2(np.round(columns))
        size = _typical(self.d * rows, self.lb / columns, self.ub / columns)
        rows, columns = rows / size, columns * size
        g, h = self.g * columns, h * columns[a] * columns[b]
        cost = _typical(g, h)
        self.C, self.H = (i, j, c * rows[i] * columns[j]), (a, b, h / cost)
        self.g, self.d = g / cost, self.d * rows
        self.lb, self.ub = self.lb / columns, self.ub / columns
        self._v_unit = np.append(columns, rows * cost)
        self._w_unit = cost / self._v_unit
        if not np.isfinite(np.concatenate([self.C[2], self.H[2], self.g, self.d])).all():
            raise OverflowError


def doubles(values: Bounds, factor: Rational = ONE, absent: float = 0.0) -> Array:
    """The values times a factor. A huge one is clipped, since any start will do."""
    scaled = (None if v is None else v * factor for v in values)
    return np.array([absent if v is None else float(min(max(v, -_HUGE), _HUGE)) for v in scaled])


def _triplets(M: Matrix) -> tuple[Array, Array, Array]:
    rows = np.repeat(np.arange(M.height), np.array([len(row) for row, _ in M.rows], dtype=int))
    columns = np.array([j for row, _ in M.rows for j in row], dtype=int)
    values = np.array([float(v) for _, row in M.rows for v in row])
    kept = values != 0
    return rows[kept], columns[kept], values[kept]


def _means(groups: Array, values: Array, count: int) -> Array:
    return np.bincount(groups, values, count) / np.maximum(np.bincount(groups, minlength=count), 1)


def _typical(*arrays: Array) -> float:
    """The power of two that is nearest to the median of the finite, non-zero sizes."""
    logs = np.log2(np.abs(np.concatenate(arrays)))
    logs = logs[np.isfinite(logs)]
    return float(np.exp2(np.round(np.median(logs)))) if len(logs) else 1.0
