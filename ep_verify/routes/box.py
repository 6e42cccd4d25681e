"""A complementarity problem with bounds, by way of the plain LCP."""

from ..errors import InternalError
from ..methods.run import Run
from ..model.lcp_evidence import Infeasible, Solution
from ..reductions.kkt import Kkt, Outcome
from ..reductions.standard_form import Reduction


def solve_as_lcp(kkt: Kkt, use_float: bool, run: Run) -> Outcome:
    """The complete method: the LCP is monotone, so it has a solution or it is infeasible."""
    from .lcp.route import decide

    reduction = Reduction(kkt)
    if reduction.problem is None:  # every variable is fixed, and there are no rows
        return reduction.solution([])
    with run.reduced(lambda _: None, maximal=False, use_float=use_float):
        evidence = decide(reduction.problem, run)
    if isinstance(evidence, Solution):
        return reduction.solution(evidence.x)
    if isinstance(evidence, Infeasible):
        return reduction.refutation(evidence.z)
    raise InternalError(f"the monotone LCP of a convex program ended in {evidence.claim}")
