"""Notice a run that crawls."""

from ...exact.rationals import Rational


class Pace:
    """Each iteration costs one credit, and each halving of the gap earns some, up to a reserve."""

    def __init__(self, reserve: int, per_halving: int) -> None:
        self._reserve = self._credit = reserve
        self._per_halving = per_halving
        self._mark: Rational | None = None

    def crawls(self, gap: Rational) -> bool:
        """Call it once for each iteration."""
        self._credit = max(0, self._credit - 1)
        if self._mark is None:
            self._mark = gap
        while 0 < 2 * gap <= self._mark:
            self._mark /= 2
            self._credit = min(self._reserve, self._credit + self._per_halving)
        return not self._credit
