"""Linear systems of any shape and rank: sparse elimination first, then FLINT on the dense core."""

import heapq
from collections.abc import Iterator, Sequence
from operator import mul

from gmpy2 import mpq

from ..errors import LimitReached
from .dense import DenseSystem
from .matrix import Matrix
from .meter import charge, paced
from .rationals import ONE, ZERO, Rational, Vector, encoding_size, scattered

# Smaller systems go straight to FLINT, however sparse they are.
_SPARSE_FROM_CELLS = 900
# A sparse pivot may update this many entries for each remaining row. Beyond that, leaving the row
# and the column to FLINT is cheaper.
_UPDATES_PER_ROW = 2
# An update counts once more for each this many bits of the pivot, since fill makes numbers grow.
_BITS_PER_UPDATE = 100
# The long entries of an eliminated core have far shorter minors than random ones would, and
# FLINT's lifting stops as soon as it has the solution.
_CORE_DISCOUNT = 20
_MAX_CORE_CELLS = 40_000_000


def solve_work(size: int, bits: int) -> float:
    """Rough microseconds for one dense exact solve whose entries have `bits` bits."""
    return 20 + size * size * (1 + size * min(bits + 8, 10**9) * (1 + bits / 150) / 5000)


class LinearSystem:
    """The equations A x = b for one matrix A, which may be singular or rectangular.

    `free` lists the columns whose coordinates may be chosen; the equations fix the others.
    """

    def __init__(self, A: Matrix) -> None:
        self._A = A
        # Each sparse pivot: its row and column, that row's entries, and the rows it was added to.
        self._pivots: list[tuple[int, int, dict[int, Rational], list[tuple[int, Rational]]]] = []
        self._rows: Sequence[int] = range(A.height)
        self._columns: Sequence[int] = range(A.width)
        core = A
        cells = A.height * A.width
        if cells >= _SPARSE_FROM_CELLS and 4 * A.nonzero_count < cells:
            core = self._eliminate()
        self._core = DenseSystem(core)
        fixed = {j for _, j, _, _ in self._pivots} | {self._columns[j] for j in self._core.columns}
        used = {i for i, _, _, _ in self._pivots}.union(self._rows)
        self._emptied = [i for i in range(A.height) if i not in used]  # elimination left 0 = b_i
        self.rank = len(fixed)
        self.free = [j for j in range(A.width) if j not in fixed]

    @property
    def work(self) -> float:
        """Rough microseconds for one call of `solve`."""
        core = solve_work(len(self._core.columns), self._core.A.entry_bits)
        return self._A.stored + (core / _CORE_DISCOUNT if self._pivots else core)

    def solve(self, b: Vector, hint: Vector | None = None) -> Vector | None:
        """A solution that agrees with `hint` (by default 0) on `free`, or None if there is none."""
        b = self._eliminated(b)
        if any(b[i] for i in self._emptied):
            return None
        x = [ZERO] * self._A.width
        if hint is not None:
            for j in self.free:
                x[j] = hint[j]
        core = self._core.solve([b[i] for i in self._rows], [x[j] for j in self._columns])
        if core is None:
            return None
        return self._substituted(b, x, core)

    def kernel(self) -> Iterator[Vector]:
        """A basis of the kernel, one vector for each free column."""
        zeros = [ZERO] * self._A.height
        in_core = set(self._columns)
        cores = self._core.kernel()
        for j in self.free:
            core = next(cores) if j in in_core else []
            if core is not None:
                yield self._substituted(zeros, scattered(self._A.width, [j], [ONE]), core)

    def refute(self, b: Vector) -> Vector | None:
        """A vector y with y'A = 0 and y'b != 0, or None if A x = b has a solution."""
        b = self._eliminated(b)
        broken = next((i for i in self._emptied if b[i]), None)
        if broken is not None:
            y = scattered(len(b), [broken], [ONE])
        elif (core := self._core.refute([b[i] for i in self._rows])) is not None:
            y = scattered(len(b), self._rows, core)
        else:
            return None
        for i, _, _, updates in paced(reversed(self._pivots)):
            y[i] -= sum((factor * y[other] for other, factor in updates if y[other]), ZERO)
        return y

    def _substituted(self, b: Vector, x: Vector, core: Vector) -> Vector:
        """Complete x from the core's solution, by the sparse pivots in reverse."""
        for j, value in zip(self._columns, core):
            x[j] = value
        for i, j, row, _ in paced(reversed(self._pivots)):  # x[j] is still 0
            x[j] = (b[i] - sum(map(mul, row.values(), map(x.__getitem__, row)), ZERO)) / row[j]
        return x

    def _eliminated(self, b: Vector) -> Vector:
        """The right-hand side after the row operations of the sparse pivots."""
        b = list(b)
        for i, _, _, updates in paced(self._pivots):
            if b[i]:
                for other, factor in updates:
                    b[other] -= factor * b[i]
        return b

    def _eliminate(self) -> Matrix:
        """Pivot by Markowitz's rule while that is cheap, singletons first; return the core."""
        rows = {i: self._A.nonzeros_of(i) for i in paced(self._rows)}
        columns: dict[int, set[int]] = {j: set() for j in self._columns}
        for i, row in rows.items():
            for j in row:
                columns[j].add(i)

        def cheapest_in(i: int) -> tuple[int, int, int]:
            row = rows[i]
            count, j = min(zip(map(len, map(columns.__getitem__, row)), row))
            return (count - 1) * (len(row) - 1), i, j

        progress = True
        while progress:  # costs in the heap go stale, so rebuild it until a whole pass is idle
            progress = False
            heap = [cheapest_in(i) for i, row in paced(rows.items()) if row]
            heapq.heapify(heap)
            while heap:
                charge()
                listed_cost, i, _ = heapq.heappop(heap)
                if not rows.get(i):
                    continue
                cost, _, j = candidate = cheapest_in(i)
                if cost > listed_cost:
                    heapq.heappush(heap, candidate)
                    continue
                allowed = _UPDATES_PER_ROW * min(len(rows), len(columns))
                if cost > allowed:
                    break
                if cost and cost * (1 + encoding_size([rows[i][j]]) / _BITS_PER_UPDATE) > allowed:
                    continue
                for other in self._pivot(rows, columns, i, j):
                    if rows[other]:
                        heapq.heappush(heap, cheapest_in(other))
                progress = True

        self._rows = [i for i, row in rows.items() if row]
        self._columns = [j for j, members in columns.items() if members]
        height, width = len(self._rows), len(self._columns)
        if height * width > _MAX_CORE_CELLS:
            raise LimitReached(f"elimination leaves a dense {height} by {width} system, too large")
        charge(height * width / 10)
        dense = ([rows[i].get(j, 0) for j in self._columns] for i in paced(self._rows))
        return Matrix.from_rows(dense, len(self._columns))

    def _pivot(
        self, rows: dict[int, dict[int, Rational]], columns: dict[int, set[int]], i: int, j: int
    ) -> list[int]:
        """Clear column j with row i, and return the rows that changed."""
        pivot_row = rows.pop(i)
        for k in pivot_row:
            columns[k].remove(i)
        changed = sorted(columns.pop(j))
        updates = []
        for other in paced(changed):
            row = rows[other]
            factor = mpq(row.pop(j)) / pivot_row[j]
            updates.append((other, factor))
            for k, value in pivot_row.items():
                if k == j:
                    continue
                row[k] = row.get(k, 0) - factor * value
                if row[k]:
                    columns[k].add(other)
                else:
                    del row[k]
                    columns[k].remove(other)
        self._pivots.append((i, j, pivot_row, updates))
        return changed
