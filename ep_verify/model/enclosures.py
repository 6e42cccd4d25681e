"""What a box around a solution proves, by interval arithmetic in rationals."""

from functools import cached_property
from operator import add, sub
from typing import Any

from ..errors import LimitReached
from ..exact.rationals import ZERO, Rational, Vector, from_json_list
from .lcp import Problem
from .lcp_evidence import Enclosure


class NoBox(LimitReached):
    """No enclosure was found. The text is the reason."""


class Box:
    def __init__(self, problem: Problem, lower: Vector, upper: Vector) -> None:
        self.problem, self.lower, self.upper = problem, lower, upper

    @cached_property
    def widths(self) -> Vector:
        return list(map(sub, self.upper, self.lower))

    @cached_property
    def slack_range(self) -> tuple[Vector, Vector]:
        """The least and the largest value of each s_i on the whole box."""
        M, q = self.problem.M, self.problem.q
        middle = [v / 2 + q_i for v, q_i in zip(M.times(list(map(add, self.lower, self.upper))), q)]
        reach = [v / 2 for v in M.absolute.times(self.widths)]
        return list(map(sub, middle, reach)), list(map(add, middle, reach))

    @cached_property
    def faces(self) -> tuple[Vector, Vector]:
        """The largest s_i on the face x_i = lower_i, and the least on the face x_i = upper_i."""
        own = [max(v, 0) * w for v, w in zip(self.problem.M.diagonal(), self.widths)]
        least, most = self.slack_range
        return list(map(sub, most, own)), list(map(add, least, own))

    def enclosure(self) -> Enclosure | None:
        """The evidence, if each face that is not on a bound pushes inwards."""
        lb, ub, (at_lower, at_upper) = self.problem.lower, self.problem.upper, self.faces
        if any(s > 0 and a != b for s, a, b in zip(at_lower, self.lower, lb)):
            return None
        if any(s < 0 and a != b for s, a, b in zip(at_upper, self.upper, ub)):
            return None
        return self.proved()

    def proved(self) -> Enclosure:
        lb, ub = self.problem.lower, self.problem.upper
        ends = zip(self.lower, self.upper, lb, ub)
        inside = tuple(i for i, (a, b, low, high) in enumerate(ends) if a != low and b != high)
        ranges = enumerate(zip(*self.slack_range, lb, ub))
        held = tuple(i for i, (a, b, low, high) in ranges if a > 0 or b < 0 or _fixed(low, high))
        return Enclosure(self.lower, self.upper, inside, held)


def stated_box(problem: Problem, certificate: dict[str, Any]) -> Box:
    return Box(problem, *(from_json_list(certificate[key]) for key in ("lower", "upper")))


def _fixed(low: Rational | None, high: Rational | None) -> bool:
    return low is not None and low == high


def widths_of(box: Enclosure | Box) -> tuple[Rational, Rational]:
    """The largest upper_i - lower_i, and its ratio to the largest |x_i| in the box."""
    width = max(map(sub, box.upper, box.lower))
    return width, width / max(max(box.upper), -min(box.lower)) if width else ZERO
