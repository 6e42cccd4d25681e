"""Seeded programs, as arguments of `solve_qp`. A planted one comes with its known answer."""

from fractions import Fraction
from random import Random

CLAIMS = ("optimal", "infeasible", "unbounded", "not-convex")


def dot(u, v):
    return sum(a * b for a, b in zip(u, v, strict=True) if a)


def gram(rows, n):
    P = [[0] * n for _ in range(n)]
    for row in rows:
        entries = [(j, v) for j, v in enumerate(row) if v]
        for i, a in entries:
            for j, b in entries:
                P[i][j] += a * b
    return P


def tiny(seed):
    """Entries from -2 to 2, so that ties, zero rows and every outcome are common."""
    random = Random(seed)
    n, m, p = random.randint(1, 4), random.randint(0, 4), random.choice((0, 0, 1, 2))

    def rows(count, width=n):
        return [[random.choice((-2, -1, 0, 0, 1, 2)) for _ in range(width)] for _ in range(count)]

    P = gram(rows(random.randint(0, n)), n)
    P[-1][-1] -= random.random() < 0.1
    program = {"P": P, "q": rows(1)[0], "G": rows(m), "h": rows(1, m)[0]}
    program |= {"A": rows(p), "b": rows(1, p)[0]}
    program["lb"] = [random.choice((None, None, 0, -1)) for _ in range(n)]
    program["ub"] = [random.choice((None, None, None, 0, 2)) for _ in range(n)]
    if random.random() < 0.25:
        program |= {"P": [[-v for v in row] for row in P], "sense": "max"}
    return program


def planted(seed, claim, n, m, p, rank, *, per_row=4, gap=1):
    """A degenerate program with redundant rows and P of low rank, and its optimal value or None.

    `gap` is the margin by which it is infeasible, unbounded or not convex, and for an optimum the
    size of some slacks and multipliers.
    """
    random = Random(seed)
    ray = [random.choice((-1, 0, 0, 1)) for _ in range(n - 1)] + [1]
    if claim in ("optimal", "infeasible"):
        ray = [0] * n

    def row():
        values = [0] * n
        for j in random.sample(range(n), min(n, per_row)):
            values[j] = random.randint(-9, 9)
        values[-1] -= dot(values, ray)
        return values

    def rows(count):
        listed = [row() for _ in range(count - count // 5)]
        while len(listed) < count:
            listed.append([a + 2 * b for a, b in zip(*random.choices(listed, k=2))])
        return listed

    def pair():
        """A slack and its multiplier. Both are zero in a fifth of the pairs."""
        size = random.choice((0, gap, 1, 2, random.randint(3, 99)))
        return random.choice(((size, 0), (0, size)))

    P, G, A = gram(rows(rank), n), rows(m), rows(p)
    x = [Fraction(random.randint(-20, 20), random.choice((1, 1, 4, 10))) for _ in range(n)]
    lb, ub, h = [None] * n, [None] * n, []
    total = [0] * n  # the rows, summed with the multipliers
    for j in range(n):
        for sign, bounds in ((-1, lb), (1, ub)):
            if random.random() < 0.6 and sign * ray[j] <= 0:
                slack, weight = pair()
                bounds[j] = x[j] + sign * slack
                total[j] += sign * weight
    for values in G:
        slack, weight = pair()
        h.append(dot(values, x) + slack)
        total = [t + weight * v for t, v in zip(total, values)]
    for values in A:
        weight = random.randint(-3, 3)
        total = [t + weight * v for t, v in zip(total, values)]
    Px, bound = [dot(values, x) for values in P], dot(total, x)
    q = [-a - t for a, t in zip(Px, total)]
    if claim == "infeasible":
        G, h = [*G, [-t for t in total]], [*h, -bound - gap]
    elif claim == "unbounded":
        q[-1] -= dot(q, ray) + gap
    elif claim == "not-convex":
        P[-1][-1] -= gap
    program = {"P": P, "q": q, "G": G, "h": h, "A": A, "b": [dot(values, x) for values in A]}
    value = dot(x, Px) / Fraction(2) + dot(q, x) if claim == "optimal" else None
    return program | {"lb": lb, "ub": ub}, value


def rescaled(program, seed, digits):
    """The same program with each row and variable in a unit between 10^-digits and 10^digits."""
    random = Random(seed)

    def units(key):
        return [Fraction(10) ** random.randint(-digits, digits) for _ in program[key]]

    columns = units("q")
    result = {"q": [v * unit for v, unit in zip(program["q"], columns)]}
    for key in ("lb", "ub"):
        result[key] = [v and v / unit for v, unit in zip(program[key], columns)]
    for left, right, scales in (("P", "", columns), ("G", "h", units("h")), ("A", "b", units("b"))):
        result[left] = [
            [v and v * scale * unit for v, unit in zip(row, columns)]
            for row, scale in zip(program[left], scales)
        ]
        if right:
            result[right] = [v * scale for v, scale in zip(program[right], scales)]
    return result
