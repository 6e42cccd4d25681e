import random

import pytest
from gmpy2 import mpq

from ep_verify.exact.matrix import Matrix
from ep_verify.exact.rationals import decimal_text, round_down, round_up, sqrt_down, sqrt_up
from ep_verify.exact.systems import LinearSystem
from ep_verify.methods.interior.steps import longest_step, value_at


def test_systems_of_any_shape_rank_and_density():
    rng = random.Random(0)
    for _ in range(150):
        height, width = rng.choice([0, 1, 3, 35]), rng.choice([0, 1, 3, 35])
        density = rng.choice([0.02, 0.08, 0.2, 0.9])
        cells = [(i, j) for i in range(height) for j in range(width) if rng.random() < density]
        entries = [(i, j, mpq(rng.randint(-2, 2), rng.randint(1, 3))) for i, j in cells]
        A = Matrix.from_entries(height, width, entries)
        system = LinearSystem(A)
        assert system.rank == A.flint.rank()

        b = A.times([mpq(rng.randint(-3, 3)) for _ in range(width)])
        hint = [mpq(rng.randint(1, 3)) for _ in range(width)]
        x = system.solve(b, hint)
        assert A.times(x) == b
        assert all(x[j] == hint[j] for j in system.free)
        assert [any(A.times(v)) for v in system.kernel()] == [False] * (width - system.rank)


def test_an_inconsistent_system_has_no_solution():
    assert LinearSystem(Matrix.from_rows([[1, 1], [2, 2]], 2)).solve([mpq(1), mpq(3)]) is None


def test_a_matrix_that_is_singular_modulo_the_first_prime():
    prime = 2**31 - 1
    system = LinearSystem(Matrix.from_rows([[prime, 0], [0, 1]], 2))
    assert system.solve([mpq(1), mpq(1)]) == [mpq(1, prime), 1]


def test_roundings_fall_on_the_safe_side():
    rng = random.Random(0)
    for _ in range(500):
        value = mpq(rng.randint(1, 10**9), rng.randint(1, 10**9)) * mpq(10) ** rng.randint(
            -400, 400
        )
        assert value * 0.999 < round_down(value) <= value <= round_up(value) < value * 1.001
        assert value * 0.999 < sqrt_down(value) ** 2 <= value <= sqrt_up(value) ** 2 < value * 1.001


def test_a_step_stops_at_or_just_before_the_first_root():
    rng = random.Random(0)
    for _ in range(500):
        quadratic = mpq(rng.randint(1, 9)), mpq(rng.randint(-9, 9)), mpq(rng.randint(-9, 9))
        theta = longest_step([quadratic], mpq(2))
        assert all(value_at(quadratic, theta * k / 32) >= 0 for k in range(33))
        assert theta == 2 or value_at(quadratic, theta) < mpq(1, 10**9)


@pytest.mark.parametrize(
    ("value", "text"),
    [(mpq(21, 11), "1.90909"), (mpq(-100), "-100"), (mpq(10) ** 5000 / 7, "1.42857e+4999")],
    ids=["fraction", "integer", "huge"],
)
def test_decimal_text(value, text):
    assert decimal_text(value) == text
