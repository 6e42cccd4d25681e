"""Algorithms 1 and 2 of Illés, Rigó and Török, "Large-step predictor-corrector interior point
method for sufficient linear complementarity problems based on the algebraic equivalent
transformation", with the kappa test."""

from typing import Any, ClassVar

from gmpy2 import mpq

from ...exact.rationals import ONE, Rational, round_down, sqrt_down
from ...model.settings import INFINITE
from .method import Method
from .phi import transformation
from .points import Direction, Point
from .predictor_corrector import PredictorCorrector
from .space import Space
from .steps import (
    SHORT_OF_EDGE,
    Interval,
    admissible_set,
    longest_step,
    lowest_point,
    mean_quadratic,
    product_quadratics,
    step_to_boundary,
    value_at,
    wide_neighbourhood,
)

_DOMAIN_MARGIN = mpq(9, 8)  # the right-hand side has a pole where phi stops increasing


class AetSqrt(Method):
    """The neighbourhood D_phi(beta) is xs >= level mu, with level = beta^2 for the square root."""

    name = "aet-sqrt"
    # Only the practical rule has rho.
    defaults: ClassVar[dict[str, Any]] = {"phi": "sqrt(t)", "beta": mpq(1, 10), "rho": mpq(9, 10)}
    rescue_steps = 8
    accuracy = mpq(1, 10**5)

    def __init__(self, space: Space, parameters: dict[str, Any]) -> None:
        super().__init__(space, parameters)
        self.phi = transformation(self.parameters["phi"], "classical")
        self.beta, self.rho = self.fraction("beta"), self.fraction("rho")
        self.level = self.phi.level(self.beta)
        settings = space.run.settings
        known = settings.steps == "textbook" and settings.kappa not in (None, INFINITE)
        self.kappa = mpq(settings.kappa) if known else ONE  # Algorithm 1, or Algorithm 2

    def in_neighbourhood(self, point: Point) -> bool:
        return bool(point.centrality >= self.level)

    def guaranteed_decrease(self) -> Rational:  # Theorems 5.1 and 6.1
        beta, kappa = sqrt_down(self.level), max(self.kappa, self.space.kappa)
        return (1 - beta) * beta / (20 * ((1 + 4 * kappa) * self.space.n + 2))

    def textbook_step(self, point: Point) -> Point:
        affine = self._affine_direction(point)
        while True:
            predicted = self._predict(point, affine, self._predictor_level())
            if self.in_neighbourhood(predicted) and self._as_promised(point, predicted):
                return predicted
            centring = self._centring_direction(predicted, predicted.mu)
            corrected = self._correct(predicted, centring)
            if corrected is None or not self._as_promised(point, corrected):
                self.space.test_kappa(affine)
                self.space.test_kappa(centring)
            if corrected is not None and self._as_promised(point, corrected):
                return corrected
            if self.kappa >= self.space.kappa:
                # Theorem 5.1 rules this out for the square root. Another phi has no such theorem,
                # and borrows a step of Potra and Liu, which promises more.
                return PredictorCorrector(self.space, {"gamma": self.level}).textbook_step(point)
            self.kappa *= 2

    def practical_step(self, point: Point) -> Point | None:
        """Algorithm 2, but the corrector goes rho of the way through its interval. If it has none,
        it goes rho of the way to the boundary, and the run goes on from there."""
        level = min(self._predictor_level(), point.centrality / 2)
        predicted = self._predict(point, self._affine_direction(point), level)
        # Outside the neighbourhood, only a lower mu keeps xs / mu in the domain of every phi.
        edge = min(self.level, self.phi.floor * _DOMAIN_MARGIN)
        mu = predicted.mu if predicted.centrality >= edge else min(predicted.xs) / edge
        centring = self._centring_direction(predicted, mu)
        if intervals := self._intervals(predicted, centring):
            low, high = intervals[-1]
            theta = round_down(low + self.rho * (high - low))
            return self.space.step(predicted, centring, theta, self.in_neighbourhood)
        self.space.test_kappa(centring)
        if self.kappa < self.space.kappa:
            self.kappa *= 2
        theta = round_down(self.rho * step_to_boundary(predicted, centring, ONE))
        return self.space.step(predicted, centring, theta)

    def _as_promised(self, point: Point, following: Point) -> bool:
        return bool(following.gap <= (1 - self.guaranteed_decrease()) * point.gap)

    def _affine_direction(self, point: Point) -> Direction:
        """(4.4). Another phi would only change its length."""
        return self.space.newton(point, [-2 * w for w in point.xs])[0]

    def _predictor_level(self) -> Rational:
        """The edge of D_phi((1 - gamma) beta)."""
        gamma = (1 - self.beta) / (5 * ((1 + 4 * self.kappa) * self.space.n + 1))  # (4.9)
        return self.level - round_down(gamma * (2 - gamma) * (self.level - self.phi.floor))

    def _predict(self, point: Point, affine: Direction, level: Rational) -> Point:
        theta = longest_step(wide_neighbourhood(product_quadratics(point, affine), level), ONE)
        beta, kappa = sqrt_down(self.level), self.space.kappa
        if theta < beta * sqrt_down(1 - beta) / (5 * ((1 + 4 * kappa) * self.space.n + 2)):
            self.space.test_kappa(affine)  # Lemma 4.5
        theta = round_down(theta * SHORT_OF_EDGE)  # (4.20)
        return self.space.step(point, affine, theta, lambda p: p.centrality >= level) or point

    def _centring_direction(self, point: Point, mu: Rational) -> Direction:
        return self.space.newton(point, self.phi.right_side(point, mu))[0]  # (4.27)

    def _intervals(self, point: Point, centring: Direction) -> list[Interval]:
        """The set T of the steps into D_phi(beta), up to the full Newton step."""
        conditions = wide_neighbourhood(product_quadratics(point, centring), self.level)
        return admissible_set(conditions, step_to_boundary(point, centring, ONE))

    def _correct(self, point: Point, centring: Direction) -> Point | None:
        """The step in T with the least mu, if there is one: (4.29)."""
        mu = mean_quadratic(product_quadratics(point, centring))
        steps = [lowest_point(mu, low, high) for low, high in self._intervals(point, centring)]
        if not steps:
            return None
        theta = min(steps, key=lambda theta: value_at(mu, theta))
        return self.space.step(point, centring, theta, self.in_neighbourhood)
