"""The fast route of `auto`: floating point proposes an active set, and exact pivots finish it."""

from ..exact.rationals import ZERO
from ..run import Run
from .auxiliary import least_violation, point_or_conflict, steepest_ray
from .findings import Conflict, Optimal, Unbounded
from .float_proposals import proposals, refined
from .kkt import Kkt, Outcome
from .model import QuadraticProgram
from .repair import STAGE, Path, Proposal, projected

_REFINEMENTS = 8
_FIRST_PIVOTS = 6  # for each proposal, before the next one is asked for
_PIVOTS_PER_COORDINATE = 10


def solve_guided(program: QuadraticProgram, run: Run) -> Outcome | Unbounded | None:
    """The outcome, or None if the pivots run past their limit, which is linear in the size."""
    run.floats_used, run.stage = True, STAGE
    search = _Search(program, run)
    return search.try_next() or _why_no_optimum(program, run) or search.finish()


def _why_no_optimum(program: QuadraticProgram, run: Run) -> Conflict | Unbounded | None:
    violation = _Search(least_violation(program), run).finish()
    if not isinstance(violation, Optimal):
        return None
    point = point_or_conflict(program, violation)
    if isinstance(point, Conflict):
        return point
    ray = _Search(steepest_ray(program), run).finish()
    return Unbounded(point, ray.x) if isinstance(ray, Optimal) and ray.objective < 0 else None


class _Search:
    def __init__(self, program: QuadraticProgram, run: Run) -> None:
        self._kkt, self._run = Kkt(program), run
        self._proposals = proposals(program, run)
        self._paths: list[Path] = []

    def try_next(self) -> Outcome | None:
        """Give the next proposal a short try."""
        return self._try(next(self._proposals, None))

    def finish(self) -> Outcome | None:
        """Try the other proposals, then pivot on from all of them in turn."""
        kkt = self._kkt
        for proposal in self._proposals:
            if outcome := self._try(proposal):
                return outcome
        paths = self._paths or [Path(kkt, Proposal([False] * kkt.size, [ZERO] * kkt.size, kkt.k))]
        for _ in range(_PIVOTS_PER_COORDINATE * kkt.size):
            for path in paths:
                if outcome := path.advance(self._run):
                    return outcome
        return None

    def _try(self, proposal: Proposal | None) -> Outcome | None:
        if proposal is None:
            return None
        kkt, run = self._kkt, self._run
        path = Path(kkt, proposal)
        outcome = path.advance(run)
        for _ in range(_REFINEMENTS if kkt.program.is_linear else 0):
            if outcome or path.target is None:
                break
            if (better := refined(kkt, proposal.basic, *path.target, run)) is None:
                break
            proposal, path = better, Path(kkt, better)
            outcome = path.advance(run)
        if proposal.degenerate:
            outcome = outcome or projected(kkt, proposal, run)
        for _ in range(_FIRST_PIVOTS):
            outcome = outcome or path.advance(run)
        self._paths.append(path)
        return outcome
