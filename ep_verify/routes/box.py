"""A complementarity problem with bounds, by way of the plain LCP."""

from dataclasses import replace

from ..errors import InternalError
from ..methods.run import Run
from ..model.lcp_evidence import Infeasible, Solution
from ..reductions.kkt import Kkt, Outcome
from ..reductions.standard_form import Reduction


def solve_as_lcp(kkt: Kkt, use_float: bool, run: Run) -> Outcome:
    """The complete method: the LCP is monotone, so it has a solution or it is infeasible."""
    from .lcp.route import solve_lcp

    reduction = Reduction(kkt)
    if reduction.problem is None:  # every variable is fixed, and there are no rows
        return reduction.solution([])
    settings = run.settings
    run.settings = replace(settings, maximal=False, use_float=use_float)
    try:
        evidence = solve_lcp(reduction.problem, run)
    finally:
        run.settings = settings
    if isinstance(evidence, Solution):
        return reduction.solution(evidence.x)
    if isinstance(evidence, Infeasible):
        return reduction.refutation(evidence.z)
    raise InternalError(f"the monotone LCP of a convex program ended in {evidence.claim}")
