"""The fast route of `auto`: floating point proposes an active set, and exact pivots finish it."""

from ..exact.rationals import ZERO
from ..run import Run
from .auxiliary import least_violation, point_or_conflict, steepest_ray
from .findings import Conflict, Optimal, Unbounded
from .float_proposals import propose
from .kkt import Kkt, Outcome
from .model import QuadraticProgram
from .repair import STAGE, Proposal, repair

_PIVOTS_PER_COORDINATE = 10


def solve_guided(program: QuadraticProgram, run: Run) -> Outcome | Unbounded | None:
    """The outcome, or None if the pivots run past their limit, which is linear in the size."""
    run.floats_used, run.stage = True, STAGE
    proposal = propose(program, run, insist=False)
    if proposal is not None:
        return _repaired(program, proposal, run)
    return _why_no_optimum(program, run) or _insisting(program, run)


def _why_no_optimum(program: QuadraticProgram, run: Run) -> Conflict | Unbounded | None:
    violation = _insisting(least_violation(program), run)
    if not isinstance(violation, Optimal):
        return None
    point = point_or_conflict(program, violation)
    if isinstance(point, Conflict):
        return point
    ray = _insisting(steepest_ray(program), run)
    return Unbounded(point, ray.x) if isinstance(ray, Optimal) and ray.objective < 0 else None


def _insisting(program: QuadraticProgram, run: Run) -> Outcome | None:
    """For a program that has an optimum, any start will do."""
    return _repaired(program, propose(program, run, insist=True), run)


def _repaired(program: QuadraticProgram, proposal: Proposal | None, run: Run) -> Outcome | None:
    kkt = Kkt(program)
    if proposal is None:
        proposal = Proposal([False] * kkt.size, [ZERO] * kkt.size, kkt.k)
    return repair(kkt, proposal, run, _PIVOTS_PER_COORDINATE * kkt.size)
