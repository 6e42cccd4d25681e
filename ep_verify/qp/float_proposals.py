"""Floating-point proposals from HiGHS and Clarabel. A wrong one costs time, never truth."""

from typing import Any

import numpy as np
from gmpy2 import mpq

from ..exact.matrix import Matrix, stacked
from ..exact.rationals import exponent
from .model import Bounds, QuadraticProgram
from .repair import Proposal

Array = Any


def propose(program, run, insist):
    try:
        with np.errstate(all="ignore"):
            floats = FloatProgram(program)
    except OverflowError:
        return None
    return (program.is_linear and simplex_proposal(floats, 100)) or ((insist or not program.is_linear) and interior_proposal(floats, 100, insist)) or None


class FloatProgram:
    """The program in doubles, with rows Cx <= d then Cx = d, balanced by powers of two."""

    def __init__(self, program: QuadraticProgram) -> None:
        self.n, self.m = program.n, len(program.h)
        self.size = self.n + self.m + len(program.b)
        self.C, self.H = _triplets(stacked(program.G, program.A)), _triplets(program.hessian)
        self.g, self.d = _doubles(program.cost), _doubles(program.h + program.b)
        self.lb, self.ub = _doubles(program.lb, -np.inf), _doubles(program.ub, np.inf)
        self._balance()

    def _balance(self) -> None:
        n, (i, j, c), (a, b, h) = self.n, self.C, self.H
        rows, columns = np.zeros(self.size - n), np.zeros(n)
        logs = np.log2(np.abs(c))
        for _ in range(4):
            rows -= _midrange(i, logs + rows[i] + columns[j], len(rows))
            columns -= _midrange(j, logs + rows[i] + columns[j], n)
        rows, columns = np.exp2(np.round(rows)), np.exp2(np.round(columns))
        g, h = self.g * columns, h * columns[a] * columns[b]
        sizes = np.abs(np.concatenate([g, h]))
        weight = np.exp2(-np.round(np.median(np.log2(sizes[sizes > 0])))) if sizes.any() else 1.0
        self.C, self.H = (i, j, c * rows[i] * columns[j]), (a, b, h * weight)
        self.g, self.d = g * weight, self.d * rows
        self.lb, self.ub = self.lb / columns, self.ub / columns
        self._v_unit = np.concatenate([columns, rows / weight])
        self._w_unit = 1 / (self._v_unit * weight)

    def proposal(self, basic: Array, v: Array, w: Array) -> Proposal:
        v, w = (np.nan_to_num(values).tolist() for values in (v * self._v_unit, w * self._w_unit))
        return Proposal(basic.tolist(), list(map(mpq, v)), list(map(mpq, w)))


def simplex_proposal(program: FloatProgram, seconds: float) -> Proposal | None:
    import highspy

    i, j, values = program.C
    height = program.size - program.n
    lp = highspy.HighsLp()
    lp.num_col_, lp.num_row_ = program.n, height
    lp.col_cost_, lp.col_lower_, lp.col_upper_ = program.g, program.lb, program.ub
    lp.row_lower_ = np.where(np.arange(height) < program.m, -np.inf, program.d)
    lp.row_upper_ = program.d
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_ = np.searchsorted(i, np.arange(height + 1))
    lp.a_matrix_.index_, lp.a_matrix_.value_ = j, values
    highs = highspy.Highs()
    options = {"output_flag": False, "time_limit": float(seconds), "small_matrix_value": 1e-12,
       "primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-9, "solver": "simplex"}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    highs.passModel(lp)
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    basis, solution = highs.getBasis(), highs.getSolution()
    is_basic = highspy.HighsBasisStatus.kBasic
    basic = [s == is_basic for s in basis.col_status] + [s != is_basic for s in basis.row_status]
    v = np.concatenate([solution.col_value, -np.array(solution.row_dual)])
    w = np.concatenate([solution.col_dual, program.d - np.array(solution.row_value)])
    return program.proposal(np.array(basic), v, w)


def interior_proposal(program: FloatProgram, seconds: float, insist=False) -> Proposal | None:
    import clarabel
    from scipy import sparse

    n, m, height = program.n, program.m, program.size - program.n
    fixed = program.lb == program.ub
    low, high = (np.flatnonzero(np.isfinite(b) & ~fixed) for b in (program.lb, program.ub))
    eye = sparse.identity(n, format="csr")
    C = sparse.csr_matrix((program.C[2], program.C[:2]), shape=(height, n))
    H = sparse.csc_matrix((program.H[2], program.H[:2]), shape=(n, n))
    rows = sparse.vstack([-eye[low], eye[high], C, eye[fixed]], format="csc")
    sides = np.concatenate([-program.lb[low], program.ub[high], program.d, program.lb[fixed]])
    bounds = len(low) + len(high)
    cones = [clarabel.NonnegativeConeT(bounds + m), clarabel.ZeroConeT(len(sides) - bounds - m)]
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = 1e-15
    settings.time_limit = seconds
    settings.max_threads = 1
    if insist: settings.tol_infeas_abs = settings.tol_infeas_rel = 0
    import os
    exec(os.environ.get("QPSET", ""))
    solution = clarabel.DefaultSolver(sparse.triu(H, format="csc"), program.g, rows, sides, cones, settings).solve()
    if os.environ.get("QPV"): print(solution.status, solution.iterations, solution.r_prim, solution.r_dual, np.dot(solution.s, solution.z))
    if "Infeasible" in str(solution.status) and not insist:
        return None
    x, s, z = (np.array(values) for values in (solution.x, solution.s, solution.z))
    v = np.concatenate([x, z[bounds : bounds + height]])
    w = np.concatenate([np.zeros(n), s[bounds : bounds + height]])
    basic = np.concatenate([~fixed, np.ones(height, dtype=bool)])
    active = z > s
    basic[n : n + m] = active[bounds : bounds + m]
    for indices, start, sign in ((low, 0, 1), (high, len(low), -1)):
        part = slice(start, start + len(indices))
        basic[indices] &= ~active[part]
        w[indices] += sign * z[part]
    return program.proposal(basic, v, w)


def _doubles(values: Bounds, absent: float = 0.0) -> Array:
    return np.array([absent if v is None else float(v) for v in values], dtype=float)


def _triplets(M: Matrix) -> tuple[Array, Array, Array]:
    rows = np.repeat(np.arange(M.height), [len(columns) for columns, _ in M.rows])
    columns = np.array([j for row, _ in M.rows for j in row], dtype=int)
    values = np.array([float(v) for _, row in M.rows for v in row], dtype=float)
    kept = values != 0
    return rows[kept], columns[kept], values[kept]


def _midrange(groups: Array, values: Array, count: int) -> Array:
    least, most = np.full(count, np.inf), np.full(count, -np.inf)
    np.minimum.at(least, groups, values)
    np.maximum.at(most, groups, values)
    return np.where(least <= most, np.nan_to_num(least) / 2 + np.nan_to_num(most) / 2, 0)
