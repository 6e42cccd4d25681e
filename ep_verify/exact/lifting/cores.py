"""A core whose square part is solved by lifting, with exact elimination in reserve."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

from gmpy2 import mpq

from ...errors import LimitReached
from ..core import Core, square_part
from ..matrix import Matrix
from ..meter import paced
from ..rank import rank_profile
from ..rationals import Vector
from .factors import Unliftable
from .square import LiftedSquare

_Reserve = Callable[[Matrix], Any]  # makes a `LinearSystem` that uses no floats

# Lifting looks at the clock as it goes, and a short solution ends it early. So a larger estimate
# is no reason not to begin.
_MOST_WORK = 4e6


def lifted_core(A: Matrix, reserve: _Reserve) -> Core | None:
    """None where floats are not good enough. The leading square is tried first: it costs no
    elimination, and in the systems of an LCP it is the basis."""

    def on(rows: Sequence[int], columns: Sequence[int]) -> Core | None:
        square = _Lifted(square_part(A, rows, columns), reserve)
        return Core(A, rows, columns, square) if square.lifted else None

    leading = list(range(min(A.height, A.width)))
    if core := on(leading, leading):
        return core
    rows, columns = rank_profile(A)
    return on(rows, columns) if rows and (rows, columns) != (leading, leading) else None


class _Lifted:
    def __init__(self, A: Matrix, reserve: _Reserve) -> None:
        self._A, self._reserve = A, reserve
        self.lifted: LiftedSquare | None = None
        with suppress(Unliftable):
            self.lifted = LiftedSquare(A)

    @property
    def work(self) -> float:
        if self.lifted is None:
            return float(self._exact.work)
        return min(self.lifted.work, _MOST_WORK)

    @cached_property
    def transposed(self) -> "_Lifted":
        return _Lifted(self._A.transposed, self._reserve)

    @cached_property
    def _exact(self) -> Any:
        return self._reserve(self._A)

    def solve(self, b: Vector) -> Vector:
        if self.lifted is not None:
            with suppress(Unliftable):
                numerators, common = self.lifted.solve(b)
                return [mpq(value, common) for value in paced(numerators)]
            self.lifted = None
        solution: Vector | None = self._exact.solve(b)
        if solution is None:
            raise LimitReached("floating point took a singular system for a regular one")
        return solution

    def solve_each(self, sides: Matrix) -> Iterator[Vector]:
        columns = sides.transposed
        return (self.solve(list(map(mpq, columns.dense_row(j)))) for j in range(sides.width))
