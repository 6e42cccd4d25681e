"""What a method needs to know about phi, and the choices that the papers make.

With u = xs / mu, the classical transformation applies Newton's method to f(u) = f(1) for f = phi,
and the new type does so for f(u) = phi(u) - phi(sqrt(u)). Either way the right-hand side is

    a = mu (f(1) - f(u)) / f'(u).
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from gmpy2 import mpq

from ....exact.rationals import ONE, ZERO, Rational, Vector, on_grid, sqrt_down
from ..points import Point

Kind = Literal["classical", "new"]

_RATE_BITS = 52


@dataclass(frozen=True)
class Transformation:
    rate: Callable[[Rational], Rational]  # a / xs as a function of u, perhaps rounded
    floor: Rational  # f increases above this u, the papers' xi^2
    # The u at which f has risen by the share beta from f(floor) to f(1). Where f(floor) = 0, this
    # is the edge of the neighbourhood f(u) >= beta f(1).
    level: Callable[[Rational], Rational]
    slope: Rational = ONE  # a tends to -slope xs as mu tends to 0; only the new type reads it

    def right_side(self, point: Point, mu: Rational) -> Vector:
        """For a point with xs > floor mu."""
        rates = on_grid([self.rate(w / mu) for w in point.xs], _RATE_BITS)
        return [w * rate for w, rate in zip(point.xs, rates)]


def _root(u: Rational) -> Rational:
    return sqrt_down(u, _RATE_BITS + 12)


IDENTITY = Transformation(lambda u: 1 / u - 1, ZERO, lambda beta: beta)
SQUARE_ROOT = Transformation(lambda u: 2 / _root(u) - 2, ZERO, lambda beta: beta**2)
T_MINUS_ROOT = Transformation(
    lambda u: (1 - _root(u)) * (2 * _root(u) + 1) / (2 * u - mpq(1, 2)),
    mpq(1, 4),
    lambda beta: (1 + sqrt_down(beta)) ** 2 / 4,
    ONE,
)
SQUARE_MINUS_T = Transformation(
    lambda u: (1 - u) / (2 * u - 1), mpq(1, 2), lambda beta: (1 + sqrt_down(beta)) / 2, ONE / 2
)

BUILT_IN: dict[tuple[Kind, str], Transformation] = {
    ("classical", "t"): IDENTITY,
    ("classical", "sqrt(t)"): SQUARE_ROOT,
    ("classical", "t-sqrt(t)"): T_MINUS_ROOT,
    ("new", "t"): T_MINUS_ROOT,
    ("new", "t^2"): SQUARE_MINUS_T,
}
