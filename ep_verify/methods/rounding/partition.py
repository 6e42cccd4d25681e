"""Guess the optimal partition from the way the iterates move, and say when to try a guess."""

from ...exact.rationals import Rational, Vector, exponent
from ...model.lcp_evidence import Partition

_SNAPSHOT_DROP = 3  # look again once mu has fallen by this factor
_COMPARISON_DROP = 2**6  # compare iterates whose mu differ by this factor


class Attempts:
    """Attempts at one partition are spaced geometrically."""

    def __init__(self) -> None:
        # For each one that was tried: log2 of the mu for its next attempt, and the last wait.
        self._retries: dict[str, tuple[int, int]] = {}

    def if_due(self, classes: str, mu: Rational) -> Partition | None:
        due, wait = self._retries.get(classes, (exponent(mu), 2))
        if exponent(mu) > due:
            return None
        self._retries[classes] = exponent(mu) - 2 * wait, 2 * wait
        return Partition.from_classes(classes)


class PartitionGuesser:
    """Near the central path x_i / s_i scales like 1 / mu on B, like mu on N, and stays level on T
    (Table 2 of Illés, Peng, Roos and Terlaky)."""

    def __init__(self) -> None:
        self._snapshots: list[tuple[Rational, Vector]] = []
        self._previous = ""
        self._attempts = Attempts()

    def worth_trying(self, x: Vector, s: Vector, mu: Rational) -> Partition | None:
        """A guess that has repeated, and is due."""
        classes = self._classes(x, s, mu)
        if not classes:
            return None
        repeated, self._previous = classes == self._previous, classes
        return self._attempts.if_due(classes, mu) if repeated else None

    def _classes(self, x: Vector, s: Vector, mu: Rational) -> str:
        while self._snapshots and self._snapshots[-1][0] < mu:  # the run has stepped back
            self._snapshots.pop()
        if self._snapshots and self._snapshots[-1][0] < _SNAPSHOT_DROP * mu:
            return ""
        ratios = [x_i / s_i for x_i, s_i in zip(x, s)]
        self._snapshots = [*self._snapshots[-8:], (mu, ratios)]
        for earlier_mu, earlier in reversed(self._snapshots):
            drop = earlier_mu / mu
            if drop >= _COMPARISON_DROP:
                changes = [(now / then) ** 2 for now, then in zip(ratios, earlier)]
                return "".join("B" if c > drop else "N" if c * drop < 1 else "T" for c in changes)
        return ""


def restricted(partition: Partition, n: int) -> Partition:
    return Partition(*(tuple(i for i in part if i < n) for part in partition))
