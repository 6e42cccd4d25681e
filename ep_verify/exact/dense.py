"""Dense linear systems of any shape and rank, on FLINT."""

from collections.abc import Iterator
from typing import Any

from flint import fmpz_mat, nmod_mat
from gmpy2 import mpq, next_prime

from .matrix import Matrix
from .meter import charge, paced
from .rationals import ONE, ZERO, Vector, over_one_denominator, scattered


class DenseSystem:
    """Solves on a largest non-singular square part, and then tests the other equations."""

    def __init__(self, A: Matrix) -> None:
        self.A = A
        self.rows, self.columns = rank_profile(A)
        whole = len(self.rows) == A.height == A.width
        integers = A.integer_form[0]
        self._square = A.flint if whole else integers.submatrix(self.rows, self.columns).flint

    def solve(self, b: Vector, x: Vector) -> Vector | None:
        """Complete x, which holds the free coordinates and zeros elsewhere."""
        self._complete(b, x)
        return x if len(self.rows) == len(b) or self.A.times(x) == b else None

    def refute(self, b: Vector) -> Vector | None:
        """Write an equation that the square part breaks as a combination of that part's rows."""
        x = [ZERO] * self.A.width
        self._complete(b, x)
        broken = next((i for i, value in enumerate(self.A.times(x)) if value != b[i]), None)
        if broken is None:
            return None
        row, scales = self.A.dense_row(broken), self.A.integer_form[1]
        weights = _solved(self._square.transpose(), [row[j] for j in self.columns])
        y = scattered(len(b), self.rows, [-w * scales[i] for i, w in zip(self.rows, weights)])
        y[broken] = ONE
        return y

    def kernel(self) -> Iterator[Vector | None]:
        """A vector for each free column, or None should the rank be understated.

        Right-hand sides share a solve, in batches that grow, as the caller may want only one.
        """
        free = sorted(set(range(self.A.width)) - set(self.columns))
        integers, count = self.A.integer_form[0], 1
        while free:
            charge()
            batch, free, count = free[:count], free[count:], 8 * count
            sides = integers.submatrix(self.rows, batch).flint
            solved = self._square.solve(sides) if self.rows else sides
            numerators, common = solved.numer_denom() if self.rows else (solved, 1)
            for j, column in zip(batch, numerators.transpose().tolist()):
                x = [0] * self.A.width
                for k, value in zip([j, *self.columns], [-common, *column]):
                    x[k] = -int(value)
                exact = len(self.rows) == self.A.height or not any(self.A.times(x))
                yield [mpq(value, x[j]) for value in x] if exact else None

    def _complete(self, b: Vector, x: Vector) -> None:
        rest = self.A.times(x) if any(x) else [ZERO] * len(b)
        scales = self.A.integer_form[1]
        target = [(b[i] - rest[i]) * scales[i] for i in self.rows]
        for j, value in zip(self.columns, _solved(self._square, target)):
            x[j] = value


def _solved(square: Any, target: Vector) -> Vector:
    if not any(target):
        return [ZERO] * len(target)
    integers, common = over_one_denominator(target)
    solved = square.solve(fmpz_mat(len(target), 1, list(map(int, integers))))
    return [mpq(int(value.p), int(value.q)) / common for value in paced(solved.entries())]


def rank_profile(A: Matrix) -> tuple[list[int], list[int]]:
    """The rows and columns of a largest non-singular square submatrix, earliest columns first."""
    if not A.height or not A.width:
        return [], []
    prime = 2**31 - 1
    while True:
        charge(A.height * A.width * min(A.height, A.width) / 5000)
        residues = nmod_mat(A.flint, prime)
        columns = _pivot_columns(residues)
        square = len(columns) == A.height
        rows = list(range(A.height)) if square else _pivot_columns(residues.transpose())
        if len(columns) == min(A.height, A.width) or len(columns) >= _rank(A):
            return rows, columns
        prime = int(next_prime(prime))  # this one divides every largest minor


def _pivot_columns(residues: Any) -> list[int]:
    echelon, rank = residues.rref()
    columns, j = [], 0
    for i in range(rank):
        while not int(echelon[i, j]):
            j += 1
        columns.append(j)
        j += 1
    return columns


def _rank(A: Matrix) -> int:
    """The rank of a small matrix, and for a large one its rank modulo a prime of 60 bits.

    Data can hold a well-known prime, so this one is derived from the matrix. Should it still
    understate the rank, a solve is missed; none is ever wrong, as each tests all its equations.
    """
    if A.stored <= 400:
        return int(A.flint.rank())
    digest = hash(tuple(hash(tuple(values)) for _, values in A.integer_form[0].rows))
    return int(nmod_mat(A.flint, int(next_prime(2**59 + digest % 2**59))).rank())
