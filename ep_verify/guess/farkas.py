"""Propose a Farkas vector: z >= 0 with M'z <= 0 and q'z < 0."""

from itertools import islice

import numpy as np

from ..evidence import Infeasible
from ..exact.rationals import ZERO, round_down, scattered
from ..problem import Problem
from ..rounding.projection import linear_system
from ..rounding.shrinking import is_farkas_vector
from ..run import Run
from .floats import Array, FloatProblem, to_rationals
from .interior import Iterate, float_iterates, partition_guesses


def from_divergence(
    problem: Problem, floats: FloatProblem, last: Iterate, run: Run
) -> Infeasible | None:
    """On an infeasible monotone problem, x runs away in the direction of a Farkas vector."""
    z = last.x * floats.column_scale / floats.row_scale  # as a multiplier of the scaled rows
    z /= z.max()
    if floats.q @ z >= 0 or (z @ floats.M).max() > 1e-4:
        return None
    for tolerance in (1e-6, 1e-9, 1e-4):
        if found := _made_exact(problem, floats, z, z > tolerance, z @ floats.M > -tolerance, run):
            return found
    return None


def from_least_squares(problem: Problem, floats: FloatProblem, run: Run) -> Infeasible | None:
    """For any M: the violation z = max(0, -Mx - q) of least norm, over x >= 0, is a Farkas vector.

    Its optimality conditions are a monotone LCP in (x, z), which always has a solution.
    """
    n, M = floats.n, floats.M
    if floats.dense:
        K = np.block([[np.zeros((n, n)), -M.T], [M, np.eye(n)]])
    else:
        from scipy.sparse import block_array, eye_array

        K = block_array([[None, -M.T], [M, eye_array(n)]], format="csr")
    ones = np.ones(2 * n)
    conditions = FloatProblem(K, np.concatenate([np.zeros(n), floats.q]), ones, ones)
    for partition, point in islice(partition_guesses(float_iterates(conditions, run), []), 3):
        support, slack = np.zeros(2 * n, bool), np.zeros(2 * n, bool)
        support[list(partition.B)] = slack[list(partition.N)] = True
        if not support[n:].any():
            return None  # the violation vanishes
        if found := _made_exact(problem, floats, point.x[n:], support[n:], ~slack[:n], run):
            return found
    return None


def _made_exact(
    problem: Problem, floats: FloatProblem, z: Array, support: Array, tight: Array, run: Run
) -> Infeasible | None:
    """Move z on its support so that M'z vanishes exactly where it is `tight`."""
    rows, columns = np.flatnonzero(support).tolist(), np.flatnonzero(tight).tolist()
    system = linear_system(problem.M.transposed, columns, rows, run)
    run.spend(system.work)
    hint = [round_down(v, 40) for v in to_rationals((z * floats.row_scale)[rows])]
    exact = scattered(problem.n, rows, system.solve([ZERO] * len(columns), hint) or ())
    return Infeasible(exact) if is_farkas_vector(problem, exact) else None
