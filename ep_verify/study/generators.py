"""Families of problems with known answers. Equal seeds give equal problems."""

from dataclasses import dataclass, replace
from random import Random

from gmpy2 import mpq

from ..errors import InputError
from ..exact.matrix import Matrix
from ..exact.rationals import ONE, Vector
from ..model.lcp import Problem
from ..model.lcp_evidence import Partition
from . import grids

Rows = list[list[int]]

_LARGEST_ENTRY = 9
_LARGEST_SCALE = 9
_LARGEST_DENSE = 2000
_BOUNDS_SEED = 2**32  # so that the bounds do not repeat the draws of the matrix
# Each family on a grid, and the ceiling on x that it gets with bounds.
_GRIDS = {
    "obstacle": (grids.obstacle, mpq(1, 4)),
    "pressure": (grids.pressure, mpq(1)),
    "put": (grids.put, mpq(2)),
}


@dataclass(frozen=True)
class Generated:
    problem: Problem
    fact: str  # what the construction proves, as a sentence
    x: Vector | None = None  # a solution
    partition: Partition | None = None  # the optimal partition, which x attains


class _Dice:
    """Draws from `Random.random` alone, the one method whose sequence Python promises to keep."""

    def __init__(self, seed: int) -> None:
        self._random = Random(seed).random

    def between(self, low: int, high: int) -> int:
        return low + int(self._random() * (high - low + 1))

    def entries(self, count: int) -> list[int]:
        return [self.between(-_LARGEST_ENTRY, _LARGEST_ENTRY) for _ in range(count)]

    def classes(self, n: int) -> list[str]:
        """B, N and T in the ratio 2 : 2 : 1, shuffled. Each occurs from n = 3 on."""
        letters = ["BNTBN"[i % 5] for i in range(n)]
        return sorted(letters, key=lambda _: self._random())


def csizmadia_matrix(n: int) -> Matrix:
    """Ones on the diagonal and -1 below it: a P-matrix whose handicap is exponential in n."""
    return Matrix.from_rows(([-1] * i + [1] + [0] * (n - 1 - i) for i in range(n)), n)


def csizmadia(n: int) -> Generated:
    """The papers' problem: q = e - Me, from the start x = s = e."""
    problem = Problem(csizmadia_matrix(n), list(map(mpq, range(n))), f"csizmadia-{n}", [ONE] * n)
    partition = Partition.from_classes("T" + "N" * (n - 1))
    return Generated(problem, "The only solution is x = 0.", [mpq(0)] * n, partition)


def planted_csizmadia(n: int, seed: int) -> Generated:
    dice = _Dice(seed)
    name = f"csizmadia-{n}-seed-{seed}"
    return _planted(csizmadia_matrix(n), dice.classes(n), dice, name, "M is a P-matrix.")


def murty(n: int) -> Generated:
    """Ones on the diagonal and 2 below it. Lemke's method takes 2^n pivots on it."""
    M = Matrix.from_rows(([2] * i + [1] + [0] * (n - 1 - i) for i in range(n)), n)
    q = [mpq(2 ** (n - i) - 2 ** (n + 1)) for i in range(n)]
    x = [mpq(2**n)] + [mpq(0)] * (n - 1)
    partition = Partition.from_classes("B" + "N" * (n - 1))
    fact = f"The only solution is x = (2^{n}, 0, ..., 0)."
    return Generated(Problem(M, q, f"murty-{n}"), fact, x, partition)


def monotone(n: int, seed: int) -> Generated:
    dice = _Dice(seed)
    classes = dice.classes(n)
    M = Matrix.from_rows(_monotone_rows(classes, dice), n)
    return _planted(M, classes, dice, f"monotone-{n}-seed-{seed}", "M is monotone.")


def rescaled(n: int, seed: int) -> Generated:
    """Positive scales on the rows and the columns keep M sufficient, but seldom monotone."""
    dice = _Dice(seed)
    classes = dice.classes(n)
    rows = _monotone_rows(classes, dice)
    left, right = ([dice.between(1, _LARGEST_SCALE) for _ in range(n)] for _ in range(2))
    M = Matrix.from_rows(([a * v * b for v, b in zip(row, right)] for a, row in zip(left, rows)), n)
    return _planted(M, classes, dice, f"rescaled-{n}-seed-{seed}", "M is sufficient.")


def infeasible(n: int, seed: int) -> Generated:
    """M = AA' with A'z = 0 and q'z < 0, for a z > 0."""
    dice = _Dice(seed)
    z = [dice.between(1, 3) for _ in range(n - 1)] + [1]

    def orthogonal_to_z() -> list[int]:
        head = dice.entries(n - 1)
        return [*head, -sum(a * b for a, b in zip(head, z))]

    M = _gram([orthogonal_to_z() for _ in range(n - 1)], n)
    q = orthogonal_to_z()
    q[-1] -= dice.between(1, _LARGEST_ENTRY)
    problem = Problem(Matrix.from_rows(M, n), list(map(mpq, q)), f"infeasible-{n}-seed-{seed}")
    return Generated(problem, "M is monotone, and no x >= 0 has Mx + q >= 0.")


def non_sufficient(n: int, seed: int) -> Generated:
    """Random entries, around a principal submatrix [[a, b], [c, d]] with ad < bc."""
    dice = _Dice(seed)
    rows = [dice.entries(n) for _ in range(n)]
    for i, row in enumerate(rows):
        row[i] = dice.between(1, _LARGEST_ENTRY - 1)
    if n == 1:
        rows[0][0] *= -1
    else:
        i = dice.between(0, n - 2)
        j = dice.between(i + 1, n - 1)
        rows[i][j] = rows[j][i] = -_LARGEST_ENTRY
    name = f"non-sufficient-{n}-seed-{seed}"
    planted = _planted(Matrix.from_rows(rows, n), dice.classes(n), dice, name, "")
    fact = "M has a negative principal minor, so it is not sufficient. A solution exists."
    return Generated(planted.problem, fact, planted.x)


def on_a_grid(family: str, n: int, seed: int) -> Generated:
    M, q = _GRIDS[family][0](n, _Dice(seed).between)
    fact = "M is an M-matrix, so there is exactly one solution."
    return Generated(Problem(M, q, f"{family}-{n}-seed-{seed}"), fact)


def with_bounds(sample: Generated, seed: int) -> Generated:
    """Every kind of bound, around the planted solution. Where x_i rests on its upper bound, s_i
    changes its sign, so the partition stays."""
    problem, dice = sample.problem, _Dice(seed + _BOUNDS_SEED)
    if sample.x is None:  # z > 0 refutes the problem whatever the lower bounds are
        lb = [None if dice.between(0, 3) == 0 else mpq(v) for v in dice.entries(problem.n)]
        fact = "M is monotone, and no x has Mx + q >= 0."
        return Generated(replace(problem, lb=lb), fact)
    x, s = list(map(mpq, dice.entries(problem.n))), problem.slack(sample.x)
    lb, ub = [], []
    for i, inside in enumerate(sample.x):
        ends = [x[i] + sign * dice.between(1, _LARGEST_ENTRY) for sign in (-1, 1)]
        ends = [None if dice.between(0, 2) == 0 else end for end in ends]
        if not inside:
            side = dice.between(0, 1)
            ends[side], s[i] = x[i], -s[i] if side else s[i]
            if s[i] and dice.between(0, 9) == 0:
                ends = [x[i], x[i]]
        lb.append(ends[0])
        ub.append(ends[1])
    q = [s_i - v for s_i, v in zip(s, problem.M.times(x))]
    return replace(sample, problem=replace(problem, q=q, lb=lb, ub=ub), x=x)


def generated(
    family: str, n: int, seed: int | None = None, planted: bool = False, bounds: bool = False
) -> Generated:
    if planted and family != "csizmadia":
        raise InputError(f"--planted belongs to csizmadia, not to {family}")
    if family not in _GRIDS and n > _LARGEST_DENSE:
        raise InputError(f"{family} is dense, so N is at most {_LARGEST_DENSE}")
    if not planted and family in ("csizmadia", "murty"):
        if seed is not None or bounds:
            unless = " without --planted" if family == "csizmadia" else ""
            option = "--bounds" if seed is None else "--seed"
            raise InputError(f"{family} is not random{unless}, so it takes no {option}")
        return csizmadia(n) if family == "csizmadia" else murty(n)
    seeded = {
        "csizmadia": planted_csizmadia,
        "monotone": monotone,
        "rescaled": rescaled,
        "infeasible": infeasible,
        "non-sufficient": non_sufficient,
    }
    seed = seed or 0
    sample = on_a_grid(family, n, seed) if family in _GRIDS else seeded[family](n, seed)
    if not bounds:
        return sample
    sample = replace(sample, problem=replace(sample.problem, name=f"{sample.problem.name}-bounds"))
    if family in _GRIDS:
        return replace(sample, problem=replace(sample.problem, ub=[_GRIDS[family][1]] * n))
    return with_bounds(sample, seed)


def _gram(factors: Rows, n: int) -> Rows:
    """A'A, for the rows of A."""
    if not factors:
        return [[0] * n for _ in range(n)]
    A = Matrix.from_rows(factors, n).flint
    return [list(map(int, row)) for row in (A.transpose() * A).tolist()]


def _monotone_rows(classes: list[str], dice: _Dice) -> Rows:
    """A'A of rank at most n / 2, plus a skew-symmetric matrix, plus 1 on the diagonal of T.

    Two solutions differ by a d with d'Md = 0, so d_T = 0. The skew part is zero on the rows of T,
    so (Md)_T = 0 as well, and T is the same in every solution.
    """
    n = len(classes)
    rows = _gram([dice.entries(n) for _ in range((n + 1) // 2)], n)
    for i in range(n):
        rows[i][i] += classes[i] == "T"
        for j, value in enumerate(dice.entries(i)):
            if "T" not in (classes[i], classes[j]):
                rows[i][j] += value
                rows[j][i] -= value
    return rows


def _planted(M: Matrix, classes: list[str], dice: _Dice, name: str, fact: str) -> Generated:
    sizes = [mpq(dice.between(1, _LARGEST_ENTRY)) for _ in classes]
    x = [size * (letter == "B") for size, letter in zip(sizes, classes)]
    s = [size * (letter == "N") for size, letter in zip(sizes, classes)]
    q = [s_i - v for s_i, v in zip(s, M.times(x))]
    return Generated(Problem(M, q, name), fact, x, Partition.from_classes("".join(classes)))
