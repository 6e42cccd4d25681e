"""Algorithm 1 of Illés, Nagy and Terlaky, "Polynomial interior point algorithms for general linear
complementarity problems" (2009): the primal-dual affine-scaling family in EP form."""

from collections.abc import Callable
from typing import Any, ClassVar

import gmpy2
from gmpy2 import mpq

from ...errors import InputError, InternalError
from ...exact.rationals import (
    ONE,
    ZERO,
    Rational,
    exponent,
    round_down,
    round_up,
    sqrt_down,
    sqrt_up,
)
from .method import Method
from .points import Direction, Point
from .space import Space
from .steps import (
    SHORT_OF_EDGE,
    Quadratic,
    longest_step,
    lowest_point,
    mean_quadratic,
    product_quadratics,
    step_to_boundary,
    value_at,
)

MAX_DEGREE = 1000  # the guaranteed step has about degree * log(tau) bits
_LONGEST = 2 * ONE  # the largest product has a = -xs, so its x or its s is zero by this step


class AffineScaling(Method):
    """Steps are measured along a = -xs (xs / max xs)^r, a positive multiple of the paper's a."""

    name = "affine-scaling"
    # With no tau it is sqrt(2), as in Theorem 14. Only the practical rule has rho.
    defaults: ClassVar[dict[str, Any]] = {"degree": ONE, "tau": None, "rho": mpq(3, 4)}
    rescue_steps = 32
    least_centrality = mpq(1, 2**12)

    def __init__(self, space: Space, parameters: dict[str, Any]) -> None:
        super().__init__(space, parameters)
        self.r, tau = self.parameters["degree"], self.parameters["tau"]
        if not 0 <= self.r <= MAX_DEGREE:
            raise InputError(f"degree must lie between 0 and {MAX_DEGREE} for {self.name}")
        if tau is not None and tau <= 1:
            raise InputError(f"tau must exceed 1 for {self.name}")
        self.rho = self.fraction("rho")
        self.tau_squared = self._first_tau_squared = mpq(2) if tau is None else tau * tau
        self._root_n = sqrt_up(mpq(space.n))
        self._tau_to_2r = _power(self.tau_squared, self.r)
        self.nu = 2 / self._root_n * min(ONE, self.tau_squared / self._tau_to_2r)

    def in_neighbourhood(self, point: Point) -> bool:
        return bool(point.spread <= self.tau_squared)  # delta_a <= tau

    def guaranteed_decrease(self) -> Rational:
        return self.nu * self.theta_a(self.space.kappa) / 4  # Lemma 12

    def theta_a(self, kappa: Rational) -> Rational:
        k, n, tau_squared, power = 1 + 4 * kappa, self.space.n, self.tau_squared, self._tau_to_2r
        if self.r == 0:
            growth = self._next_tau_squared() / tau_squared - 1
            return sqrt_down(growth / (2 * k * tau_squared))
        theta_1 = 2 / (sqrt_up(k * tau_squared + ONE / n) + sqrt_up(ONE / n))
        theta_2 = n / (self._root_n * (self.r + 1) * power)
        theta_3 = 4 * (power - 1) / (k * (1 + tau_squared) * power * self._root_n)
        return round_down(min(theta_1, theta_2, theta_3, self.nu))

    def _next_tau_squared(self) -> Rational:
        """The classical direction does not centre, and theta_3 is 0 for it. So its neighbourhood
        widens, with tau^2 like the square root of the number of steps: see docs/methods.md."""
        if self.r > 0:
            return self.tau_squared
        return round_up(self.tau_squared + self._first_tau_squared**2 / (2 * self.tau_squared), 48)

    def textbook_step(self, point: Point) -> Point:
        direction = self._direction(point)
        tau_squared = self._next_tau_squared()
        theta = _best_step(point, direction, tau_squared)

        def as_promised() -> Callable[[Point], bool]:
            gap = (1 - self.guaranteed_decrease()) * point.gap
            return lambda p: p.gap <= gap and p.spread <= tau_squared

        following = self.space.step(point, direction, theta, as_promised())
        if following is None:
            self.space.test_kappa(direction)
            following = self.space.step(point, direction, theta, as_promised())  # Lemma 13
        if following is None:
            raise InternalError("the affine-scaling step fell short, yet it is P*(kappa)")
        self.tau_squared = tau_squared
        return following

    def practical_step(self, point: Point) -> Point | None:
        direction = self._direction(point)
        reach = step_to_boundary(point, direction, _LONGEST)
        if reach < ONE / 4:
            self.space.test_kappa(direction)
        mu = mean_quadratic(product_quadratics(point, direction))
        theta = lowest_point(mu, ZERO, round_down(self.rho * reach, 12))
        return self.space.step(point, direction, theta)

    def _direction(self, point: Point) -> Direction:
        largest = max(point.xs)
        a = [-w * _power(w / largest, self.r) for w in point.xs]
        return self.space.newton(point, a)[0]


def _best_step(point: Point, direction: Direction, tau_squared: Rational) -> Rational:
    """The theta of least gap with delta_a <= tau. Of the n^2 conditions tau^2 xs_j >= xs_i, only
    those that are violated in turn are solved."""
    products = product_quadratics(point, direction)
    reach = step_to_boundary(point, direction, _LONGEST)
    theta = lowest_point(mean_quadratic(products), ZERO, round_down(reach * SHORT_OF_EDGE))
    while True:
        values = [value_at(product, theta) for product in products]
        least, most = min(values), max(values)
        if most <= tau_squared * least:
            return theta
        low, high = products[values.index(least)], products[values.index(most)]
        c0, c1, c2 = (tau_squared * a - b for a, b in zip(low, high))
        condition: Quadratic = c0, c1, c2
        theta = round_down(longest_step([condition], theta) * SHORT_OF_EDGE)


def _power(base: Rational, r: Rational) -> Rational:
    """base^r, with base^r - 1 right to about 48 bits. Tiny powers are rounded to zero."""
    if r == 0:
        return ONE
    with gmpy2.context(precision=48 + max(0, -exponent(r))):
        power = gmpy2.mpfr(base) ** gmpy2.mpfr(r)
        return mpq(power) if power * 2**96 > 1 else ZERO
