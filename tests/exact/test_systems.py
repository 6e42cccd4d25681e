"""Sparse elimination in front of FLINT, on systems of any shape and rank."""

from random import Random

import pytest
from gmpy2 import mpq

from ep_verify.exact.matrix import Matrix
from ep_verify.exact.rationals import dot
from ep_verify.exact.systems import LinearSystem


def sparse_matrix(random, height, width, per_row, size):
    rows = [[0] * width for _ in range(height)]
    for row in rows:
        for j in random.sample(range(width), random.randint(0, per_row)):
            row[j] = mpq(random.randint(-size, size), random.choice((1, 3, 10)))
    for i in random.sample(range(height), 4):
        rows[i] = [a - 2 * b for a, b in zip(*random.sample(rows, 2))]
    return Matrix.from_entries(
        height, width, ((i, j, v) for i, row in enumerate(rows) for j, v in enumerate(row))
    )


@pytest.mark.parametrize(("height", "width"), [(60, 60), (80, 50), (50, 80), (6, 12)])
@pytest.mark.parametrize("per_row", [2, 12])
@pytest.mark.parametrize("size", [2, 10**30])
def test_a_system_is_solved_or_refuted(height, width, per_row, size):
    random = Random(height + per_row)
    A = sparse_matrix(random, height, width, per_row, size)
    system = LinearSystem(A)
    assert system.rank == A.flint.rank() == width - len(system.free) < height

    point = [mpq(random.randint(-9, 9), 7) for _ in range(width)]
    b = A.times(point)
    assert system.solve(b, point) == point
    assert A.times(system.solve(b)) == b
    assert system.refute(b) is None

    c = A.transposed.times([mpq(random.randint(-9, 9)) for _ in range(height)])
    assert A.transposed.times(system.solve_transposed(c)) == c
    assert system.solve_transposed([mpq(random.randint(1, 10**9)) for _ in c]) is None or (
        not system.free
    )

    kernel = list(system.kernel())
    assert [[v[j] for j in system.free] for v in kernel] == [
        [int(i == j) for j in system.free] for i in system.free
    ]
    assert not any(any(A.times(v)) for v in kernel)

    b = [mpq(random.randint(1, 10**9)) for _ in range(height)]
    y = system.refute(b)
    assert system.solve(b) is None
    assert not any(A.transposed.times(y))
    assert dot(y, b) != 0


def test_singletons_leave_nothing_for_the_dense_solver():
    n = 3000  # dense, this would be charged minutes
    entries = [(i, j, i + j + 1) for i in range(n) for j in {i, i // 2}]
    A = Matrix.from_entries(n, n, entries)
    system, x = LinearSystem(A), [mpq(j) for j in range(n)]
    assert system.work < 2 * len(entries)
    assert system.solve(A.times(x)) == x
