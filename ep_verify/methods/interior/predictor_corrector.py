"""Algorithm 2 of Illés, Nagy and Terlaky, "Polynomial interior point algorithms for general linear
complementarity problems" (2009): Potra and Liu's predictor-corrector method in EP form."""

from typing import Any, ClassVar

from gmpy2 import mpq

from ...errors import InternalError
from ...exact.rationals import ONE, Rational, round_down, sqrt_down
from .centring import most_central_step
from .method import Method
from .points import Direction, Point
from .space import Space
from .steps import (
    SHORT_OF_EDGE,
    admissible_interval,
    longest_step,
    product_quadratics,
    value_at,
    wide_neighbourhood,
)
from .turns import nearest_centre_step, steps_for_turns

# The practical predictor goes on to the edge of D(gamma / _WIDENING).
_WIDENING = 8
_SHORT_STEP = mpq(15, 16)  # a predictor that leaves this share of the gap is short


class PredictorCorrector(Method):
    name = "predictor-corrector"
    defaults: ClassVar[dict[str, Any]] = {"gamma": mpq(1, 8)}

    def __init__(self, space: Space, parameters: dict[str, Any]) -> None:
        super().__init__(space, parameters)
        self.gamma = self.fraction("gamma")

    def in_neighbourhood(self, point: Point) -> bool:
        return bool(point.centrality >= self.gamma)

    def guaranteed_decrease(self) -> Rational:
        return 3 * self.theta_p(self.space.kappa) / 4  # Theorem 18

    def theta_p(self, kappa: Rational) -> Rational:  # Lemma 15
        root = sqrt_down((1 - self.gamma) * self.gamma)
        return 2 * root / ((1 + 4 * kappa) * self.space.n + 2)

    def theta_c(self, kappa: Rational) -> Rational:  # Lemma 16
        return 2 * self.gamma / ((1 + 4 * kappa) * self.space.n + 1)

    def textbook_step(self, point: Point) -> Point:
        (affine,) = self.space.newton(point, [-w for w in point.xs])
        kappa = self.space.kappa
        while True:
            t = (1 - self.gamma) / ((1 + 4 * kappa) * self.space.n + 1)
            predicted = self._predict(point, affine, (1 - t) * self.gamma)
            centring = self._centring_direction(predicted)
            if corrected := self._correct(predicted, centring, kappa):
                return corrected
            self.space.test_kappa(centring)
            if self.space.kappa <= kappa:
                raise InternalError("the corrector failed, yet its direction is P*(kappa)")
            # Lemma 16 needs t and theta_c for one and the same kappa, so predict again. Doubling
            # 1 + 4 kappa keeps the number of repeats logarithmic.
            kappa = max(self.space.kappa, 2 * kappa + mpq(1, 4))

    def practical_step(self, point: Point) -> Point | None:
        self.patience = Method.patience + steps_for_turns(self.space)
        if not self.in_neighbourhood(point):
            return nearest_centre_step(self.space, point)
        (affine,) = self.space.newton(point, [-w for w in point.xs])
        predicted = self._predict(point, affine, self.gamma / _WIDENING)
        if predicted.gap > _SHORT_STEP * point.gap:
            return nearest_centre_step(self.space, predicted)
        return most_central_step(self.space, predicted, self._centring_direction(predicted))

    def _predict(self, point: Point, affine: Direction, gamma: Rational) -> Point:
        """The longest step that stays in D(gamma)."""
        conditions = wide_neighbourhood(product_quadratics(point, affine), gamma)
        theta = longest_step(conditions, 2 * ONE)  # mu reaches zero by theta = 2
        if theta < self.theta_p(self.space.kappa):
            self.space.test_kappa(affine)
        theta = round_down(theta * SHORT_OF_EDGE)
        return self.space.step(point, affine, theta, lambda p: p.centrality >= gamma) or point

    def _centring_direction(self, point: Point) -> Direction:
        mu = round_down(point.mu, 48)  # the predictor point's mu, as in Lemma 16
        return self.space.newton(point, [mu - w for w in point.xs])[0]

    def _correct(self, point: Point, centring: Direction, kappa: Rational) -> Point | None:
        """The step into D(gamma) with the least mu, or None if theta_c does not lead there."""
        conditions = wide_neighbourhood(product_quadratics(point, centring), self.gamma)
        theta_c = round_down(self.theta_c(kappa), 48)
        if any(value_at(condition, theta_c) <= 0 for condition in conditions):
            return None
        low, high = admissible_interval(conditions, theta_c, ONE)
        theta = low if sum(centring.products) >= 0 else high  # mu moves by theta^2 dx'ds / n
        step = self.space.step(point, centring, theta or theta_c, self.in_neighbourhood)
        return step or self.space.step(point, centring, theta_c, self.in_neighbourhood)
