"""Algorithms 3.1 and 5.1 of the predictor-corrector method with phi(t) = t^2 in Darvay and Takács's
new type of algebraic equivalent transformation, with the kappa test."""

from functools import partial
from typing import Any, ClassVar

from gmpy2 import mpq

from ...errors import InputError
from ...exact.rationals import ONE, Rational, round_down, round_up, sqrt_up
from .ladder import KappaLadder
from .method import Method
from .phi import transformation
from .phi.transformation import SQUARE_MINUS_T
from .points import Point
from .space import Space
from .steps import step_to_boundary

_LEAST_LB = mpq(1, 16)  # Algorithm 5.1 divides by lb, so it cannot be 0
_LONGEST_STEP = mpq(2**10)
_SHORT_STEP = mpq(1, 4)  # below this practical step the kappa test runs


class AetSquare(Method):
    name = "aet-square"
    # tau is the radius at kappa = 0. Only the practical rule has rho.
    defaults: ClassVar[dict[str, Any]] = {"phi": "t^2", "tau": mpq(1, 16), "rho": mpq(19, 20)}
    rescue_steps = 32
    least_centrality = mpq(1, 2**20)
    accuracy = mpq(1, 10**5)

    def __init__(self, space: Space, parameters: dict[str, Any]) -> None:
        super().__init__(space, parameters)
        self.phi = transformation(self.parameters["phi"], "new")
        self.rho = self.fraction("rho")
        if not 0 < self.parameters["tau"] < mpq(1, 2):  # Corollary 4.3
            raise InputError(f"tau must lie strictly between 0 and 1/2 for {self.name}")
        self.ladder = KappaLadder(space)
        self._root_n = sqrt_up(mpq(space.n))
        self._last: tuple[Point, Rational] | None = None  # a textbook iterate, and its mu

    def mu_at(self, point: Point) -> Rational:
        """Algorithm 3.1 updates a mu of its own, which starts at x's / n."""
        return self._last[1] if self._last and self._last[0] is point else point.mu

    def tau(self, kappa: Rational) -> Rational:  # Theorem 4.12
        return self.parameters["tau"] / (1 + 4 * kappa)

    def theta(self, kappa: Rational) -> Rational:  # Theorem 4.12
        return round_up(1 / (4 * (1 + 4 * kappa) * self._root_n), 30)

    def in_neighbourhood(self, point: Point) -> bool:
        return self._within(self.tau(self.ladder.kappa) ** 2, self.mu_at(point), point)

    def guaranteed_decrease(self) -> Rational:
        return self.theta(self.space.kappa) / 2

    def _within(self, radius_squared: Rational, mu: Rational, point: Point) -> bool:
        above = min(point.xs) > mu * max(ONE / 2, self.phi.floor)
        return bool(above and _delta_squared(point, mu) <= radius_squared)

    def textbook_step(self, point: Point) -> Point:
        """Algorithm 3.1."""
        mu = self.mu_at(point)
        rungs = self.ladder.rungs()
        while True:
            kappa = next(rungs)
            tau_squared, theta = self.tau(kappa) ** 2, self.theta(kappa)
            while not self._within(tau_squared, mu, point):  # a higher kappa has narrowed it
                point = self._recentred(point, mu)

            (direction,) = self.space.newton(point, self.phi.right_side(point, mu))  # (24)
            closer = partial(self._within, tau_squared / 2, mu)  # Corollary 4.3 gives 25 / 64
            if corrected := self.space.step(point, direction, ONE, closer):
                (direction,) = self.space.newton(corrected, [-w / 2 for w in corrected.xs])  # (27)
                next_mu = round_down((1 - theta / 2) * mu, 64)
                inside = partial(self._within, tau_squared, next_mu)
                if predicted := self.space.step(corrected, direction, theta, inside):
                    self._last = predicted, next_mu
                    return predicted
                point = corrected
            self.space.test_kappa(direction)

    def _recentred(self, point: Point, mu: Rational) -> Point:
        """A corrector step, halved until it brings delta down."""
        (direction,) = self.space.newton(point, SQUARE_MINUS_T.right_side(point, mu))
        theta, delta_squared = ONE, _delta_squared(point, mu)
        while True:
            closer = partial(self._within, (1 - theta / 2) * delta_squared, mu)
            if following := self.space.step(point, direction, theta, closer):
                return following
            if theta == 1:
                self.space.test_kappa(direction)
            theta /= 2

    def practical_step(self, point: Point) -> Point | None:
        """Algorithm 5.1."""
        scale = self.rho / max(self.phi.floor, _LEAST_LB)
        mu_p = scale * min(point.xs)
        (affine,) = self.space.newton(point, [-self.phi.slope * w for w in point.xs])  # (52)
        alpha_p = step_to_boundary(point, affine, _LONGEST_STEP)
        mu_aff = min(mu_p, scale * min(point.moved(self.rho * alpha_p, affine).xs))
        mu_c = mu_aff**3 / mu_p**2
        (corrector,) = self.space.newton(point, self.phi.right_side(point, mu_c))  # (53)
        direction = affine.plus(corrector)
        alpha = step_to_boundary(point, direction, _LONGEST_STEP)
        if alpha * self.phi.slope < _SHORT_STEP / 2:
            self.space.test_kappa(affine)
        return self.space.step(point, direction, round_down(self.rho * alpha))


def _delta_squared(point: Point, mu: Rational) -> Rational:
    """(22), for xs > mu / 2. Each term is rounded up, to keep the sum short."""
    terms = (w * (mu - w) ** 2 / (mu * (2 * w - mu) ** 2) for w in point.xs)
    return sum(round_up(term, 48) for term in terms) / 4
