"""What a method may do in the interior: solve Newton systems, take steps, and test kappa."""

from collections.abc import Callable, Sequence

from gmpy2 import mpq

from ...exact.rationals import Rational, Vector, exponent, on_grid
from ...model.lcp import Problem
from ..run import Run
from .kappa import KappaTest
from .newton import NewtonSystem
from .points import Direction, Point

# Grids are this many bits finer than the change that would move some x_i or s_i by its own size.
_ITERATE_GUARD_BITS = 10
_DIRECTION_GUARD_BITS = 64


class Space:
    """The interior of the problem's own feasible set."""

    def __init__(self, problem: Problem, kappa_test: KappaTest, run: Run) -> None:
        self.problem = problem
        self.run = run
        self.n = problem.n  # the number of complementary pairs
        self._kappa_test = kappa_test
        self._newton = NewtonSystem(problem.M, run)
        # |s_i| changes by at most 2^row_bits[i] when no x_j changes by more than 1.
        self._row_bits = [exponent(mpq(sum(map(abs, v)) or 1)) + 1 for _, v in problem.M.rows]

    @property
    def as_problem(self) -> Problem:
        """The LCP that the points belong to."""
        return self.problem

    @property
    def kappa(self) -> Rational:
        """The running estimate."""
        return self._kappa_test.estimate

    def test_kappa(self, direction: Direction) -> bool:
        """Call this when a step falls short of its promise. It ends the run with a witness, or
        returns whether the estimate rose."""
        dx = direction.dx if direction.exact is None else direction.exact()
        return self._kappa_test.examine(dx[: self.problem.n])

    def point(self, x: Vector) -> Point:
        return Point(x, self.problem.slack(x))

    def newton(self, point: Point, *right_sides: Vector) -> list[Direction]:
        """For each a, the direction with s dx + x ds = a. They all share one exact solve."""
        return self._directions(point, right_sides, self._scale_bits(point) + _DIRECTION_GUARD_BITS)

    def _directions(
        self, point: Point, right_sides: Sequence[Vector], bits: int
    ) -> list[Direction]:
        diagonal = [s / x for x, s in zip(point.x, point.s)]
        scaled = [[a_i / x for a_i, x in zip(a, point.x)] for a in right_sides]
        directions = []
        for solution in self._newton.solve(diagonal, scaled):
            dx = solution.on_grid(max(bits, 0))
            directions.append(Direction(dx, self.problem.M.times(dx), solution.multiple))
        return directions

    def step(
        self,
        point: Point,
        direction: Direction,
        theta: Rational,
        accepts: Callable[[Point], bool] = lambda _: True,
    ) -> Point | None:
        """The point at theta, on the coarsest dyadic grid that keeps it interior and accepted.

        None if the unrounded point already fails. Rounding keeps the iterates' size bounded.
        """
        target = point.moved(theta, direction)
        if not (target.is_interior and accepts(target)):
            return None
        # A short step needs a finer grid, or the rounding would undo it.
        bits = self._scale_bits(target) + max(0, -exponent(theta))
        for factor in (1, 2, 4, 8, 16):
            rounded = self.point(on_grid(target.x, bits + factor * _ITERATE_GUARD_BITS))
            if rounded.is_interior and accepts(rounded):
                return rounded
        return target

    def _scale_bits(self, point: Point) -> int:
        """k such that changing every x_j by 2^-k changes no x_i or s_i by much more than itself."""
        from_s = max(bits - exponent(s) for bits, s in zip(self._row_bits, point.s))
        return max(from_s, -exponent(min(point.x)))
