"""The state that the stages of one solve share: its limits, its counters and its best answer."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, fields, replace
from time import monotonic
from typing import Any, TypeVar

from ..errors import LimitReached, OutOfTime
from ..exact.rationals import ZERO, Rational, Vector
from ..model.lcp_evidence import Witness
from ..model.problem import AnyEvidence
from ..model.record import Record
from ..model.settings import Settings

T = TypeVar("T")

MAX_DENSE_CELLS = 40_000_000
# Estimates of work may be this many times too high.
_DOUBT = 4
# With less than this left, a step that is not begun is no news.
_NEGLIGIBLE_SECONDS = 0.25
# The claims that leave the problem open, the weakest first.
_WEAK_CLAIMS = ("not-p-star-kappa", "not-sufficient", "not-p0", "near-solution", "near-optimal")


@dataclass(frozen=True)
class Step:
    """One unit of progress. Pivoting stages report their count, and leave the rest at None."""

    stage: str
    iteration: int  # from 1, over the whole solve
    gap: Rational | None = None  # x's after the iteration
    kappa: Rational | None = None  # the estimate
    bits: int | None = None  # the longest numerator or denominator in the iterate


class Supervisor:
    """Whoever may stop a run from outside. This one never does, and so needs to know nothing."""

    def stage_begun(self, stage: str) -> None: ...

    def progressed(self, task: str, done: float) -> None: ...

    def kept(self, evidence: AnyEvidence, record: Record) -> None: ...

    def advised(self, advice: str) -> None: ...

    def finished(self) -> None: ...


class OutOfWork(Exception):
    """A stage has used up its share of work."""


class NotQuick(Exception):
    """An attempt has used up its work. No stage inside it takes that for the end of its share."""


class Run(Record):
    def __init__(
        self,
        settings: Settings,
        observer: Callable[[Step], None] | None = None,
        supervisor: Supervisor | None = None,
    ) -> None:
        self.supervisor = supervisor or Supervisor()
        super().__init__(settings, settings.method)
        self.observer = observer
        self.strongest_witness: Witness | None = None
        self.witness_stage = settings.method  # the stage that found it
        self.best: tuple[AnyEvidence, str] | None = None  # with the stage that found it
        self.float_point: Vector | None = None  # near a solution, should an enclosure be needed
        self._lifts: list[Callable[[Any], Any]] = []
        self._deadline = monotonic() + settings.seconds
        self._work_left = self._attempt_left = math.inf
        self.at_half_time: Callable[[], None] | None = None  # called once

    def enter(self, stage: str) -> None:
        self.stage = stage
        self.supervisor.stage_begun(stage)

    def record(self) -> Record:
        return Record(*(getattr(self, field.name) for field in fields(Record)))

    @property
    def seconds_left(self) -> float:
        return self._deadline - monotonic()

    def spend(self, work: float) -> None:
        """Account for the next piece of work, in rough microseconds, before doing it.

        Shares are counted in these estimates and not by the clock, so that equal runs give equal
        certificates.
        """
        self._work_left -= work
        self._attempt_left -= work
        if self._attempt_left < 0:
            raise NotQuick
        if self._work_left < 0:
            raise OutOfWork
        self.require_time(work)

    def require_time(self, work: float) -> None:
        """Stop at the time limit, and do not begin work that would clearly overrun it."""
        if self.at_half_time is not None and 2 * self.seconds_left < self.settings.seconds:
            call, self.at_half_time = self.at_half_time, None
            call()
        left, estimate = self.seconds_left, work / 1e6
        if estimate / _DOUBT > left:
            skipped = (
                f"with {left:.2g} s left, the next step of {self.stage} was not begun, "
                f"as it would take about {estimate:,.0f} s"
            )
            raise OutOfTime(self.settings.seconds, skipped if left > _NEGLIGIBLE_SECONDS else "")

    @contextmanager
    def share(self, work: float) -> Iterator[None]:
        """Inside this block, `spend` raises `OutOfWork` once it has counted `work`."""
        outer = self._work_left
        self._work_left = given = min(work, outer)
        try:
            yield
        finally:
            self._work_left = outer if outer == math.inf else outer - given + self._work_left

    def attempt(self, work: float, task: Callable[[], T]) -> T | None:
        """The result of a task, or None if it needs more work or meets a limit on size."""
        outer, notes = self._attempt_left, len(self.notes)
        self._attempt_left = work
        try:
            return task()
        except (NotQuick, LimitReached) as stop:
            if isinstance(stop, OutOfTime) and self.seconds_left <= _NEGLIGIBLE_SECONDS:
                raise
            del self.notes[notes:]
            return None
        finally:
            self._attempt_left = outer

    @contextmanager
    def reduced(self, lift: Callable[[Any], Any], **changes: Any) -> Iterator[None]:
        """Work on a reduced problem, with changed settings. `lift` turns evidence about it into
        evidence about the problem above, or into None."""
        above = self.settings, self.strongest_witness, self.witness_stage
        self.settings, self.strongest_witness = replace(self.settings, **changes), None
        self._lifts.append(lift)
        try:
            yield
        finally:
            self._lifts.pop()
            self.settings, self.strongest_witness, self.witness_stage = above

    def require_dense_room(self, height: int, width: int) -> None:
        """Refuse to spell out a sparse matrix that would fill the memory."""
        if height * width > MAX_DENSE_CELLS:
            raise LimitReached(f"a dense {height} by {width} matrix is too large for {self.stage}")

    def report(self, step: Step) -> None:
        if self.observer is not None:
            self.observer(step)

    def keep(self, evidence: AnyEvidence, stage: str | None = None) -> None:
        """Make this the answer should a limit end the run, unless a stronger one is kept."""
        for lift in reversed(self._lifts):
            if (evidence := lift(evidence)) is None:
                return
        if self.best is None or _rank(evidence) >= _rank(self.best[0]):
            self.best = evidence, stage or self.stage
            self.supervisor.kept(evidence, replace(self.record(), stage=self.best[1]))

    def advise(self, advice: str) -> None:
        self.advice = advice
        self.supervisor.advised(advice)
        if self.best is not None:
            self.supervisor.kept(self.best[0], replace(self.record(), stage=self.best[1]))

    def remember(self, witness: Witness) -> None:
        """Note the strongest witness, which `auto` gives as its answer of last resort."""
        if self.strongest_witness is None or _strength(witness) > _strength(self.strongest_witness):
            self.strongest_witness, self.witness_stage = witness, self.stage
            if self.settings.settles_for(witness):
                self.keep(witness)


def _rank(evidence: AnyEvidence) -> int:
    return (
        _WEAK_CLAIMS.index(evidence.claim) if evidence.claim in _WEAK_CLAIMS else len(_WEAK_CLAIMS)
    )


def _strength(witness: Witness) -> tuple[int, Rational]:
    return _rank(witness), witness.kappa or ZERO
