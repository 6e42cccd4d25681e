"""Seeded problem families, each as the text of a JSON problem file."""

import json

import numpy as np
from gmpy2 import mpq


def _text(M, q):
    def plain(values):
        return values.tolist() if isinstance(values, np.ndarray) else values

    return json.dumps({"M": plain(M), "q": plain(q)})


def _digits(rng, height, width):
    return rng.integers(-9, 10, (height, width))


def _gram(A):
    # The products are far below 2^53, so the fast floating-point product is exact.
    return (A.astype(float) @ A.T.astype(float)).astype(np.int64)


def _random_q(rng, n):
    return rng.integers(-100, 101, n)


def _planted(rng, n, weights=(0.4, 0.4, 0.2)):
    """x and s of a solution whose indices fall into B, N and T with these weights."""
    classes = rng.choice(3, n, p=weights)
    return (rng.integers(1, 10, n) * (classes == k) for k in (0, 1))


def _monotone(rng, n):
    S = 10 * _digits(rng, n, n)
    return _gram(_digits(rng, n, n)) + np.eye(n, dtype=int) + S - S.T


def positive_definite(rng, n):
    return _text(_gram(_digits(rng, n, n)) + np.eye(n, dtype=int), _random_q(rng, n))


def two_sided(rng, n):
    """The same M and q, with bounds that about half of the variables meet."""
    plain = json.loads(positive_definite(rng, n))
    lb, ub = ([f"{sign * k}/{2 * n}" for k in rng.integers(1, 10, n)] for sign in (-1, 1))
    return json.dumps(plain | {"lb": lb, "ub": ub})


def non_symmetric_monotone(rng, n):
    return _text(_monotone(rng, n), _random_q(rng, n))


def low_rank_degenerate(rng, n):
    """Rank n / 2, with more than n / 2 positive x_i: M_BB is singular."""
    M = _gram(_digits(rng, n, n // 2))
    x, s = _planted(rng, n, (0.55, 0.25, 0.2))
    return _text(M, s - M @ x)


def low_rank_with_tangent(rng, n):
    """Rank n / 2, with a unique solution and a fifth of the indices in T."""
    M = _gram(_digits(rng, n, n // 2))
    x, s = _planted(rng, n, (0.25, 0.55, 0.2))
    return _text(M, s - M @ x)


def rescaled_sufficient(rng, n):
    left, right = (np.round(10 ** rng.uniform(0, 3, n)).astype(int) for _ in range(2))
    return _text(left[:, None] * _monotone(rng, n) * right, left * _random_q(rng, n))


def long_decimals(rng, n):
    A = rng.standard_normal((n, n))
    M = A @ A.T / n + np.eye(n)

    def row(values):
        return "[" + ", ".join(f"{v:.17g}" for v in values) + "]"

    rows = ", ".join(map(row, np.triu(M) + np.triu(M, 1).T))
    return f'{{"M": [{rows}], "q": {row(rng.standard_normal(n))}}}'


def hilbert(rng, n):
    """With a planted solution: a random q would make nearly all of x zero."""
    x, s = (part.tolist() for part in _planted(rng, n, (0.5, 0.5, 0)))
    q = [s[i] - sum(mpq(x_j, i + j + 1) for j, x_j in enumerate(x)) for i in range(n)]
    return _text([[f"1/{i + j + 1}" for j in range(n)] for i in range(n)], list(map(str, q)))


def csizmadia_planted(rng, n):
    M = np.eye(n, dtype=int) - np.tri(n, k=-1, dtype=int)
    x, s = _planted(rng, n)
    return _text(M, s - M @ x)


def infeasible(rng, n):
    """M = AA' with A'z = 0 and q'z < 0, for a z >= 0 on half of the indices."""
    A, q = _digits(rng, n, n), _random_q(rng, n)
    support = rng.permutation(n)[: n // 2]
    A[support[0]] = -A[support[1:]].sum(axis=0)
    q[support[0]] = -q[support[1:]].sum() - 100
    return _text(_gram(A), q)


def arbitrary(rng, n):
    return _text(_digits(rng, n, n), rng.integers(-9, 10, n))


def bimatrix_game(rng, n):
    """A game with n / 2 strategies for each player, and costs in [1, 99]."""
    A, B = (rng.integers(1, 100, (n // 2, n // 2)) for _ in range(2))
    return _text(np.block([[0 * A, A], [B, 0 * B]]), [-1] * n)


def seeded(family, n, seed=0):
    return family(np.random.default_rng([seed, n]), n)
