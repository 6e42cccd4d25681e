"""The state that the stages of one solve share: limits, counters and the progress callback."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from time import monotonic
from typing import Any

from .._version import VERSION
from ..errors import LimitReached
from ..exact.rationals import ZERO, Rational, decimal_text
from ..model.lcp_evidence import Witness
from ..model.settings import Settings

MAX_DENSE_CELLS = 40_000_000


@dataclass(frozen=True)
class Step:
    """One unit of progress. Pivoting stages report their count, and leave the rest at None."""

    stage: str
    iteration: int  # from 1, over the whole solve
    gap: Rational | None = None  # x's after the iteration
    kappa: Rational | None = None  # the estimate
    bits: int | None = None  # the longest numerator or denominator in the iterate


class OutOfWork(Exception):
    """A stage has used up its share of work."""


class OutOfTime(LimitReached):
    """The time limit, as opposed to the limit on the size of dense matrices."""


class Run:
    def __init__(self, settings: Settings, observer: Callable[[Step], None] | None = None) -> None:
        self.settings = settings
        self.observer = observer
        self.iterations = 0
        self.newton_solves = 0
        self.pivots = 0
        self.nodes = 0
        self.longest_bits = 0
        self.last_mu: Rational | None = None  # x's/n at the last interior-point iterate
        self.largest_kappa: Rational = ZERO
        self.strongest_witness: Witness | None = None
        self.witness_stage = settings.method  # the stage that found it
        # The limit that made that witness the answer, or left a solution without its partition.
        self.limit: LimitReached | None = None
        self.floats_used = False
        self.stage = settings.method  # the stage at work, and in the end the one that answered
        self._deadline = monotonic() + settings.seconds
        self._work_left = math.inf

    @property
    def timed_out(self) -> bool:
        return isinstance(self.limit, OutOfTime)

    def spend(self, work: float) -> None:
        """Account for the next piece of work, in rough microseconds, before doing it.

        Shares are counted in these estimates and not by the clock, so that equal runs give equal
        certificates. A FLINT call cannot be interrupted, so one that will clearly overrun the time
        limit is not begun.
        """
        self._work_left -= work
        if self._work_left < 0:
            raise OutOfWork
        if monotonic() + work / 4e6 > self._deadline:
            limit = f"{self.settings.seconds:g} s"
            raise OutOfTime(f"no certificate within the time limit of {limit}")

    @contextmanager
    def share(self, work: float) -> Iterator[None]:
        """Inside this block, `spend` raises `OutOfWork` once it has counted `work`."""
        self._work_left = work
        try:
            yield
        finally:
            self._work_left = math.inf

    def require_dense_room(self, height: int, width: int) -> None:
        """Refuse to spell out a sparse matrix that would fill the memory."""
        if height * width > MAX_DENSE_CELLS:
            raise LimitReached(f"a dense {height} by {width} matrix is too large for {self.stage}")

    def report(self, step: Step) -> None:
        if self.observer is not None:
            self.observer(step)

    def remember(self, witness: Witness) -> None:
        """Keep the strongest witness, as the answer of last resort."""
        if self.strongest_witness is None or _strength(witness) > _strength(self.strongest_witness):
            self.strongest_witness, self.witness_stage = witness, self.stage


def _strength(witness: Witness) -> tuple[int, Rational]:
    rank = ("not-p-star-kappa", "not-sufficient", "not-p0").index(witness.claim)
    return rank, witness.kappa or ZERO


def provenance(run: Run) -> dict[str, Any]:
    """How the answer was found. It holds no clock time, so that equal runs give equal files."""
    settings = run.settings
    record: dict[str, Any] = {
        "solver": "epverify",
        "version": VERSION,
        "method": settings.method,
        "stage": run.stage,
        "floats_used": run.floats_used,
        "iterations": run.iterations,
        "newton_solves": run.newton_solves,
        "pivots": run.pivots,
        "largest_kappa": decimal_text(run.largest_kappa),
    }
    if run.iterations:
        record |= {"steps": settings.steps, "longest_bits": run.longest_bits}
    if run.last_mu is not None:
        record["last_mu"] = decimal_text(run.last_mu)
    if run.nodes:
        record["nodes"] = run.nodes
    if settings.parameters:
        record["parameters"] = {name: str(value) for name, value in settings.parameters.items()}
    if run.limit is not None:
        record["limit_reached"] = "time" if run.timed_out else "size"
    return record
