"""From a program's optimality conditions to a monotone LCP, and back. Nothing here is trusted."""

from ..exact.matrix import Matrix
from ..exact.rationals import ZERO, Vector
from ..model.lcp import Problem
from .kkt import Kkt, Outcome


class Reduction:
    """v = origin + S u with u >= 0, which makes the LCP's matrix S'KS.

    A coordinate with a bound is measured from it, a free one is a difference of two, and a fixed
    one drops out. A second bound becomes one more row, with a multiplier of its own.
    """

    def __init__(self, kkt: Kkt) -> None:
        self._kkt = kkt
        self._origin: Vector = []
        self._parts: list[list[tuple[int, int]]] = []  # of each v_j: its u's, with their signs
        widths, count = [], 0
        for lower, upper in zip(kkt.lower, kkt.upper):
            if lower is None:
                self._origin.append(upper or ZERO)
                signs = [1, -1] if upper is None else [-1]
            else:
                self._origin.append(lower)
                signs = [] if lower == upper else [1]
                if signs and upper is not None:
                    widths.append((count, upper - lower))
            self._parts.append(list(enumerate(signs, count)))
            count += len(signs)
        entries = [
            (a, b, s * t * value)
            for i, j, value in kkt.K.entries()
            for a, s in self._parts[i]
            for b, t in self._parts[j]
        ]
        q = [s * r for r, parts in zip(kkt.residual(self._origin), self._parts) for _, s in parts]
        for row, (a, width) in enumerate(widths, count):
            entries += ((a, row, 1), (row, a, -1))
            q.append(width)
        self.problem = Problem(Matrix.from_entries(len(q), len(q), entries), q) if q else None

    def solution(self, u: Vector) -> Outcome:
        v = [start + step for start, step in zip(self._origin, self._direction(u))]
        return self._kkt.optimum(v, self._kkt.residual(v))

    def refutation(self, z: Vector) -> Outcome:
        return self._kkt.refutation(self._direction(z))

    def _direction(self, u: Vector) -> Vector:
        return [sum((s * u[a] for a, s in parts), ZERO) for parts in self._parts]
