"""Step lengths against a scan of the interval."""

import random

from gmpy2 import mpq

from ep_verify.methods.interior.steps import admissible_set, longest_step, lowest_point, value_at

LIMIT = mpq(2)
SCAN = [mpq(k, 31) for k in range(63)]


def quadratics(seed, least_c0):
    rng = random.Random(seed)
    return [
        (mpq(rng.randint(least_c0, 4)), mpq(rng.randint(-6, 6)), mpq(rng.randint(-4, 4)))
        for _ in range(rng.randint(1, 3))
    ]


def least(conditions, theta):
    return min(value_at(condition, theta) for condition in conditions)


def test_the_longest_step_is_safe_and_nearly_the_longest():
    for seed in range(500):
        conditions = quadratics(seed, 0)
        theta = longest_step(conditions, LIMIT)
        assert all(least(conditions, theta * t / LIMIT) >= 0 for t in SCAN), seed
        if theta < LIMIT:  # a root lies just ahead
            assert least(conditions, theta + mpq(1, 2**30)) < mpq(1, 2**50), seed


def test_the_admissible_set_is_safe_and_misses_no_clear_point():
    for seed in range(500):
        conditions = quadratics(seed, -2)
        intervals = admissible_set(conditions, LIMIT)
        assert all(least(conditions, end) >= 0 for ends in intervals for end in ends), seed
        for theta in SCAN:
            if any(low <= theta <= high for low, high in intervals):
                assert least(conditions, theta) >= 0, seed
            else:
                assert least(conditions, theta) < mpq(1, 50), seed


def test_the_lowest_point_beats_the_scan():
    for seed in range(200):
        quadratic = quadratics(seed, -2)[0]
        lowest = value_at(quadratic, lowest_point(quadratic, mpq(0), LIMIT))
        assert lowest <= min(value_at(quadratic, t) for t in SCAN) + mpq(1, 2**40), seed
