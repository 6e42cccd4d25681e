"""The test that a symmetric matrix is positive semidefinite, from a certificate's hints."""

from collections.abc import Iterator
from itertools import repeat
from operator import mul
from typing import Any

from .arithmetic import over_one_denominator, require_each, transpose
from .reader import Json, Number, Rows, Vector, fields, matrix, vector


def nonzeros(A: Rows) -> list[dict[int, Number]]:
    """The non-zero entries, with whole numbers as `int`, which is much faster than `Fraction`."""
    return [{j: v if v.denominator > 1 else v.numerator for j, v in zip(*r) if v} for r in A]


def as_rows(A: list[dict[int, Number]]) -> Rows:
    return [(list(row), list(row.values())) for row in A]


def check_convexity(H: Rows, certificate: Json, strict: bool = False) -> Vector:
    """H is positive semidefinite: with D = diag(scale), DHD - FF' is diagonally dominant.

    Where it is strictly dominant, H is positive definite.
    """
    n = len(H)
    nothing = {"n": n, "entries": []}
    hints = certificate.get("convexity", {"scale": [1] * n, "factor": nothing, "kernel": nothing})
    fields(hints, "convexity", ("scale", "factor", "kernel"), ())
    scale = vector(hints["scale"], n, "convexity.scale")
    dropped = [j for j in range(n) if scale[j] == 0]
    F = as_rows(nonzeros(matrix(hints["factor"], n, n, "convexity.factor")))
    kernel = as_rows(nonzeros(matrix(hints["kernel"], len(dropped), n, "convexity.kernel")))
    own = ([j for j in columns if scale[j] == 0] == [k] for (columns, _), k in zip(kernel, dropped))
    require_each(own, "convexity: each zero of scale has its own kernel vector")
    integer_H = [(columns, over_one_denominator(values)[0]) for columns, values in H]
    products = inner_products(kernel, integer_H, n, lower=False)
    require_each((not any(row.values()) for row in products), "convexity: Hv = 0 on the kernel")

    margin: Vector = [0] * n  # of each row: its diagonal entry less the size of the others
    for i, rest in enumerate(inner_products(F, F, n, lower=True)):
        for j, v in zip(*H[i]):
            if j <= i:
                rest[j] = rest.get(j, 0) - scale[i] * scale[j] * v
        margin[i] -= rest.pop(i, 0) + sum(map(abs, rest.values()))
        for j, v in rest.items():
            margin[j] -= abs(v)
    require_each((v >= 0 for v in margin), "convexity: DHD - FF' is diagonally dominant")
    require_each((v > 0 or not strict for v in margin), "convexity: the dominance is strict")
    entries = [v for _, values in F + kernel for v in values]
    return scale + entries if "convexity" in certificate else []


def inner_products(A: Rows, B: Rows, n: int, lower: bool) -> Iterator[dict[int, Any]]:
    """The rows of AB', or of its lower triangle, for the pairs of rows that share a column."""
    rows_with = [set(rows) for rows, _ in transpose(B, n)]
    others = [dict(zip(*row)) for row in B]
    for i, (columns, values) in enumerate(A):
        row = dict(zip(columns, values))
        met = set().union(*map(rows_with.__getitem__, columns))
        yield {j: sparse_dot(row, others[j]) for j in met if j <= i or not lower}


def sparse_dot(u: dict[int, Number], v: dict[int, Number]) -> Any:
    shorter, longer = sorted((u, v), key=len)
    return sum(map(mul, shorter.values(), map(longer.get, shorter, repeat(0))))
