"""Seeded problems that were formed in doubles, and near claims rebuilt without the checker."""

from fractions import Fraction

import numpy as np
from bounded_samples import dot


def contacts(n, seed):
    """n contacts on about 0.4 n degrees of freedom, with a solution before rounding."""
    rng = np.random.default_rng(seed)
    J = rng.standard_normal((n, round(0.4 * n)))
    closed = rng.random(n) < 0.7
    x, s = rng.random(n) * closed, rng.random(n) * ~closed
    M = J @ J.T
    return J, M, s - M @ x


def exactly(values):
    return [exactly(v) if np.ndim(v) else None if v is None else Fraction(v) for v in values]


def perturbed_q(M, q, lb, ub, x):
    """The nearest q for which x is a solution."""
    changed = []
    for row, q_i, low, high, x_i in zip(M, q, lb, ub, x):
        s_i = dot(row, x) + q_i
        allowed = (s_i > 0 and x_i == low) or (s_i < 0 and x_i == high)
        changed.append(q_i if allowed else q_i - s_i)
    return changed


def perturbed_program(P, c, G, h, A, b, result):
    """The nearest c, h and b for which the result meets the optimality conditions."""
    x, weights = result.x, result.z + result.y
    pulls = [dot([row[j] for row in G + A], weights) + result.z_box[j] for j in range(len(x))]
    return (
        [-dot(row, x) - pull for row, pull in zip(P, pulls)],
        [dot(row, x) if z else max(side, dot(row, x)) for row, side, z in zip(G, h, result.z)],
        [dot(row, x) for row in A],
    )


def largest_change(old, new):
    return max(abs(a - b) for a, b in zip(old, new))
