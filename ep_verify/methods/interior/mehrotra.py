"""Algorithm 1 of Li, Zhang and Zhou, "A Mehrotra-type predictor-corrector algorithm for P*(kappa)
linear complementarity problems", with the kappa test."""

from functools import partial
from typing import Any, ClassVar

from gmpy2 import iroot, mpq

from ...errors import InputError
from ...exact.rationals import (
    ONE,
    ZERO,
    Rational,
    hadamard,
    on_grid,
    round_down,
    sqrt_down,
    sqrt_up,
)
from .ladder import KappaLadder
from .method import Method
from .points import Direction, Point
from .space import Space
from .steps import (
    SHORT_OF_EDGE,
    longest_step,
    lowest_point,
    mean_quadratic,
    product_quadratics,
    step_to_boundary,
    value_at,
    wide_neighbourhood,
)

# The paper's threshold is so low that a run could crawl above it. Below this step the kappa test
# runs, and the practical rule turns to the safeguard.
_SHORT_STEP = mpq(1, 8)
_PRACTICAL_SHARE = mpq(31, 32)  # of the way to the edge


class Mehrotra(Method):
    name = "mehrotra"
    defaults: ClassVar[dict[str, Any]] = {"gamma": mpq(2, 100), "beta": mpq(3, 100)}
    rescue_steps = 8
    least_centrality = mpq(1, 2**12)

    def __init__(self, space: Space, parameters: dict[str, Any]) -> None:
        super().__init__(space, parameters)
        self.gamma, self.beta = self.parameters["gamma"], self.parameters["beta"]
        for name in parameters:
            if not 0 < parameters[name] < mpq(1, 3):
                raise InputError(f"{name} must lie strictly between 0 and 1/3 for {self.name}")
        if "beta" not in parameters:
            self.beta = max(self.beta, self.gamma)
        elif "gamma" not in parameters:
            self.gamma = min(self.beta, self.gamma)
        elif self.beta < self.gamma:
            raise InputError(f"beta must be at least gamma for {self.name}")
        self._ladder = KappaLadder(space)

    def in_neighbourhood(self, point: Point) -> bool:
        return bool(point.centrality >= self.gamma)

    def guaranteed_decrease(self) -> Rational:
        return self._decrease(max(self.space.kappa, self._ladder.kappa))

    def _decrease(self, kappa: Rational) -> Rational:  # the weakest cases in Theorem 3.12
        after_cut = 1 / (40 * (1 + kappa))
        uncut = mpq(13, 160) * sqrt_down(self.gamma / ((4 * kappa + 1) * self.space.n))
        return min(after_cut, uncut) * self._threshold(kappa)

    def _threshold(self, kappa: Rational) -> Rational:  # Theorem 3.11
        p_1 = (17 + 19 * kappa) / (32 * self.gamma) * sqrt_up((1 + 4 * kappa) * (2 + 4 * kappa))
        return self.gamma / (4 * p_1 * self.space.n)

    def textbook_step(self, point: Point) -> Point:
        affine, reach = self._predictor(point)
        if self.is_final(predicted := point.moved(reach, affine)):
            return predicted
        t = max(ZERO, *(p / w for p, w in zip(affine.products, point.xs)))  # (8)
        rungs = self._ladder.rungs()
        while True:
            kappa = next(rungs)
            if self.beta * (4 * kappa + 3) >= 1:  # both must stay below 1 / (4 kappa + 3)
                scale = round_down(1 / (self.beta * (4 * kappa + 4)), 8)
                self.gamma, self.beta = scale * self.gamma, scale * self.beta

            alpha_a = min(reach, cut(self.gamma * (t + kappa) / (1 - self.gamma), kappa))  # (13)
            direction = self._corrector(point, affine, alpha_a, _target(point, affine, alpha_a))
            alpha_c, alpha = self.step_lengths(point, direction, self.gamma)
            if alpha_c < self._threshold(kappa):
                share = self.beta / (1 - self.beta)  # the safeguard, with the second cut
                alpha_a = min(reach, cut(share, kappa))
                direction = self._corrector(point, affine, alpha_a, share * point.mu)
                _, alpha = self.step_lengths(point, direction, self.gamma)

            promised = partial(self._is_progress, (1 - self._decrease(kappa)) * point.gap)
            following = self.space.step(point, direction, alpha, promised)
            if following is None or alpha < _SHORT_STEP:
                self.space.test_kappa(affine)
                self.space.test_kappa(direction)
            if following is not None:
                return following

    def practical_step(self, point: Point) -> Point | None:
        """Mehrotra's own step, with no cut. If it is short, a safeguard aims at mu / 2, and may
        leave the neighbourhood."""
        affine, reach = self._predictor(point)
        if self.is_final(predicted := point.moved(reach, affine)):
            return predicted
        direction = self._corrector(point, affine, reach, _target(point, affine, reach))
        _, alpha = self.step_lengths(point, direction, min(self.gamma, point.centrality))
        if alpha < _SHORT_STEP:
            self.space.test_kappa(affine)
            direction = self._corrector(point, affine, ZERO, point.mu / 2)
            alpha, _ = self.step_lengths(point, direction, min(self.gamma, point.centrality / 2))
            if alpha < _SHORT_STEP:
                self.space.test_kappa(direction)
        return self.space.step(point, direction, round_down(alpha * _PRACTICAL_SHARE, 12))

    def _predictor(self, point: Point) -> tuple[Direction, Rational]:
        (affine,) = self.space.newton(point, [-w for w in point.xs])  # (3)
        return affine, step_to_boundary(point, affine, ONE)

    def _corrector(
        self, point: Point, affine: Direction, alpha_a: Rational, mu: Rational
    ) -> Direction:
        rates = [(mu - alpha_a**2 * p) / w - 1 for p, w in zip(affine.products, point.xs)]  # (4)
        return self.space.newton(point, hadamard(point.xs, on_grid(rates, 56)))[0]

    def _is_progress(self, gap: Rational, point: Point) -> bool:
        return point.gap <= gap and self.in_neighbourhood(point)

    def step_lengths(
        self, point: Point, direction: Direction, gamma: Rational
    ) -> tuple[Rational, Rational]:
        """alpha_c, the longest step in the neighbourhood, and the step of least gap up to there.
        That gap is at most the one at the cap (14), so the cap is not needed."""
        products = product_quadratics(point, direction)
        alpha_c = longest_step(wide_neighbourhood(products, gamma), ONE)
        longest = round_down(alpha_c * SHORT_OF_EDGE)
        return alpha_c, lowest_point(mean_quadratic(products), ZERO, longest)


def _target(point: Point, affine: Direction, alpha_a: Rational) -> Rational:
    """(5), which reads mu = (g_a / g)^2 g_a / n."""
    mu_a = value_at(mean_quadratic(product_quadratics(point, affine)), alpha_a)
    return mu_a**3 / point.mu**2


def cut(share: Rational, kappa: Rational) -> Rational:
    """A lower bound on (1 - share^(1/3)) / (1 + kappa)."""
    cube_root = mpq(iroot(share * 2**96 // 1, 3)[0] + 1, 2**32)
    return round_down((1 - cube_root) / (1 + kappa))
