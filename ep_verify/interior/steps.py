"""Step lengths. Along a direction each x_i s_i is a quadratic in theta, and so is mu.

Roots are irrational, so each length is a rational bound on the safe side.
"""

from collections.abc import Iterable

from gmpy2 import mpq

from ..exact.rationals import Rational, round_down, round_up, sqrt_up
from .points import Direction, Point

Quadratic = tuple[Rational, Rational, Rational]  # c0 + c1 theta + c2 theta^2

# Steps stop this far towards an edge, to leave room for rounding the new point.
SHORT_OF_EDGE = mpq(4095, 4096)


def product_quadratics(point: Point, direction: Direction) -> list[Quadratic]:
    linear = (x * ds + s * dx for x, s, dx, ds in zip(point.x, point.s, direction.dx, direction.ds))
    return list(zip(point.xs, linear, direction.products))


def mean_quadratic(quadratics: list[Quadratic]) -> Quadratic:
    c0, c1, c2 = (sum(column) / len(quadratics) for column in zip(*quadratics))
    return c0, c1, c2


def wide_neighbourhood(products: list[Quadratic], gamma: Rational) -> list[Quadratic]:
    """The conditions of D(gamma): mu >= 0, and xs - gamma mu >= 0."""
    mu = mean_quadratic(products)
    g0, g1, g2 = (gamma * c for c in mu)
    return [mu, *((c0 - g0, c1 - g1, c2 - g2) for c0, c1, c2 in products)]


def value_at(quadratic: Quadratic, theta: Rational) -> Rational:
    c0, c1, c2 = quadratic
    return c0 + theta * (c1 + theta * c2)


def longest_step(conditions: Iterable[Quadratic], limit: Rational) -> Rational:
    """The largest theta <= limit such that conditions that hold at 0 hold on all of [0, theta]."""
    for c0, c1, c2 in conditions:
        dips = c2 > 0 and c1 < 0 and -c1 < 2 * c2 * limit and c1 * c1 >= 4 * c0 * c2
        if dips or c0 + limit * (c1 + limit * c2) < 0:
            root = sqrt_up(c1 * c1 - 4 * c0 * c2, 48)
            if c1 < 0:  # of the two formulas for the first root, take the one that cannot cancel
                limit = min(limit, round_down(2 * c0 / (root - c1), 40))
            else:
                limit = min(limit, round_down((c1 + root) / (-2 * c2) * (1 - mpq(1, 2**44)), 40))
    return limit


def admissible_interval(
    conditions: list[Quadratic], inside: Rational, limit: Rational
) -> tuple[Rational, Rational]:
    """The interval in [0, limit] around `inside` where the conditions hold, short of its ends."""
    shifted = [(value_at(c, inside), c[1] + 2 * c[2] * inside, c[2]) for c in conditions]
    back = longest_step([(c0, -c1, c2) for c0, c1, c2 in shifted], inside)
    ahead = longest_step(shifted, limit - inside)
    low, high = inside - SHORT_OF_EDGE * back, inside + SHORT_OF_EDGE * ahead
    return min(inside, round_up(low, 40)), max(inside, round_down(high, 40))


def step_to_boundary(point: Point, direction: Direction, limit: Rational) -> Rational:
    """The largest theta <= limit that keeps x and s non-negative."""
    for value, rate in zip(point.x + point.s, direction.dx + direction.ds):
        if rate < 0 and value + limit * rate < 0:
            limit = round_down(value / -rate, 40)
    return limit
