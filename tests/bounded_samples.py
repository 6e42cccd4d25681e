"""Seeded LCPs with bounds, and their answers by an enumeration that shares no code with ours."""

from fractions import Fraction
from itertools import product

from lcp_samples import small_entries, tiny_arbitrary, tiny_sufficient


def random_bounds(rng, n):
    """Each kind: plain, free, either side alone, both sides, and fixed."""
    pairs = []
    for _ in range(n):
        a = rng.randint(-2, 2)
        kinds = [(0, None), (None, None), (a, None), (None, a), (a, a + rng.randint(1, 2)), (a, a)]
        pairs.append(rng.choices(kinds, [2, 3, 2, 2, 3, 1])[0])
    return [low for low, _ in pairs], [high for _, high in pairs]


def tiny_bounded(rng, sufficient, largest_n=3):
    M, q = (tiny_sufficient if sufficient else tiny_arbitrary)(rng, largest_n)
    lb, ub = random_bounds(rng, len(q))
    if rng.random() < 0.4:  # a degenerate solution
        x = [rng.choice([v for v in ends if v is not None] or [1]) for ends in zip(lb, ub)]
        q = [
            e * (rng.random() < 0.3) - dot(row, x) for row, e in zip(M, small_entries(rng, len(q)))
        ]
    return M, q, lb, ub


def dot(u, v):
    return sum(a * b for a, b in zip(u, v))


def is_solution(M, q, lb, ub, x):
    for row, q_i, low, high, x_i in zip(M, q, lb, ub, x):
        s_i = dot(row, x) + q_i
        if (low is not None and x_i < low) or (high is not None and x_i > high):
            return False
        if (s_i > 0 and x_i != low) or (s_i < 0 and x_i != high):
            return False
    return True


def satisfiable(rows):
    """Whether some x has a'x + b >= 0, or > 0 if strict, for each (a + [b], strict); by Fourier."""
    for j in range(len(rows[0][0]) - 1 if rows else 0):
        above, below = ([r for r in rows if sign * r[0][j] > 0] for sign in (1, -1))
        combined = {
            (tuple(Fraction(a, u[j]) - Fraction(b, v[j]) for a, b in zip(u, v)), s or t)
            for (u, s), (v, t) in product(above, below)
        }
        rows = [r for r in rows if r[0][j] == 0] + list(combined)
    return all(row[-1] > 0 if strict else row[-1] >= 0 for row, strict in rows)


def enumerate_states(M, q, lb, ub):
    """The decisive claim, and (B, N, T) over all solutions, from the three states of each x_i."""
    n = len(q)

    def gap(i, end, sign):
        return (*(sign * (i == j) for j in range(n)), -sign * end)

    def slack(i, sign):
        return tuple(sign * v for v in (*M[i], q[i]))

    ends = [(i, end, sign) for sign, v in ((1, lb), (-1, ub)) for i, end in enumerate(v)]
    box = [(gap(*end), False) for end in ends if end[1] is not None]
    signed = [(slack(i, -sign), False) for i, end, sign in ends if end is None]
    if not satisfiable(box + signed):
        return "infeasible", None
    states = [
        [[slack(i, 1), slack(i, -1)]]
        + [[gap(i, end, -s), slack(i, s)] for k, end, s in ends if k == i and end is not None]
        for i in range(n)
    ]
    faces = [box + [(r, False) for state in case for r in state] for case in product(*states)]
    faces = list(filter(satisfiable, faces))
    if not faces:
        return "no-solution", None

    def somewhere(*strict):
        return any(satisfiable(face + [(row, True) for row in strict]) for face in faces)

    B, N, T = [], [], []
    for i in range(n):
        inside = [gap(*end) for end in ends if end[0] == i and end[1] is not None]
        if (
            (lb[i] is not None and lb[i] == ub[i])
            or somewhere(slack(i, 1))
            or somewhere(slack(i, -1))
        ):
            N.append(i)
        else:
            (B if somewhere(*inside) else T).append(i)
    return "solution", (tuple(B), tuple(N), tuple(T))
