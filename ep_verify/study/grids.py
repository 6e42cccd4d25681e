"""Sparse problems from differential equations. Each M is an M-matrix, so x is unique.

The data are short decimals, made in exact arithmetic, so they are the same on every machine.
"""

from collections.abc import Callable, Iterator
from itertools import count, islice, product

from gmpy2 import mpq

from ..exact.matrix import Matrix
from ..exact.rationals import ZERO, Rational, Vector

Between = Callable[[int, int], int]  # draws an integer
Cell = tuple[int, ...]

_BUMPS = 3
_WEIGHT = 2  # of the membrane, for each unit of area
_DECIMALS = 10**12


def obstacle(n: int, between: Between) -> tuple[Matrix, Vector]:
    """A heavy membrane, clamped around the unit square, over three bumps. x is its clearance."""
    side, cells = _grid(n, 2)
    bumps = [[mpq(between(25, 75), 100) for _ in range(3)] for _ in range(_BUMPS)]

    def height(cell: Cell) -> Rational:
        u, v = (mpq(k + 1, side + 1) for k in cell)
        return max(top / 2 - 3 * ((u - a) ** 2 + (v - b) ** 2) for a, b, top in bumps)

    heights = [height(cell) for cell in cells]
    entries, q = [], []
    for cell, i in cells.items():
        near = [cells[other] for other in _around(cell) if other in cells]
        entries += [(i, i, 4), *((i, j, -1) for j in near)]
        load = 4 * heights[i] - sum(heights[j] for j in near) + mpq(_WEIGHT, (side + 1) ** 2)
        q.append(mpq(load * _DECIMALS // 1, _DECIMALS))
    return Matrix.from_entries(n, n, entries), q


def pressure(n: int, between: Between) -> tuple[Matrix, Vector]:
    """A liquid in an open cubic tank, which may part but not pull. x is the pressure, and q the
    divergence of a random flow."""
    _, cells = _grid(n, 3)
    entries, q = [], [ZERO] * n
    for cell, i in cells.items():
        near = [cells[other] for other in _around(cell) if other in cells]
        at_surface = (cell[0] + 1, *cell[1:]) not in cells
        entries += [(i, i, len(near) + at_surface), *((i, j, -1) for j in near)]
        for j in near:
            if j > i:
                flow = mpq(between(-1000, 1000), 1000)
                q[i], q[j] = q[i] + flow, q[j] - flow
    return Matrix.from_entries(n, n, entries), q


def put(n: int, between: Between) -> tuple[Matrix, Vector]:
    """An American put with strike 100, in one implicit step of a quarter of a year, on n prices
    from 0 to 300. x is its value beyond the payoff."""
    variance, rate, step = mpq(between(20, 40), 100) ** 2, mpq(between(2, 8), 100), mpq(1, 4)
    payoff = [max(ZERO, 100 - mpq(300 * i, n)) for i in range(n)]
    entries = []
    for i in range(n):
        diffusion, drift = step * variance * i * i / 2, step * rate * i  # the drift is upwind
        row = (-diffusion, 1 + step * rate + 2 * diffusion + drift, -diffusion - drift)
        entries += [(i, j, value) for j, value in enumerate(row, i - 1) if 0 <= j < n]
    M = Matrix.from_entries(n, n, entries)
    return M, [a - b for a, b in zip(M.times(payoff), payoff)]


def _grid(n: int, dimensions: int) -> tuple[int, dict[Cell, int]]:
    """The side of the smallest grid with n cells, and the index of each of its first n."""
    side = next(side for side in count(1) if side**dimensions >= n)
    return side, dict(zip(islice(product(range(side), repeat=dimensions), n), count()))


def _around(cell: Cell) -> Iterator[Cell]:
    for axis, step in product(range(len(cell)), (-1, 1)):
        yield (*cell[:axis], cell[axis] + step, *cell[axis + 1 :])
