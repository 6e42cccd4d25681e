"""From a program to evidence that is short and easy to read."""

from dataclasses import replace

from ...errors import InputError, InternalError
from ...exact.matrix import Matrix
from ...exact.rationals import ZERO
from ...methods.convexity import decide_convexity
from ...methods.finishing.program_vertices import (
    basic_optimum,
    basic_ray,
    crossed_bounds,
    irreducible_conflict,
)
from ...methods.finishing.shrinking import shrink_not_convex, within_sharp_bound
from ...methods.pivoting.active_set import follow, no_proposal, pivot_limit
from ...methods.run import Run
from ...model.program import QuadraticProgram
from ...model.program_evidence import Conflict, Finding, NotConvex, Optimal, Unbounded
from ...reductions.kkt import Descent, Kkt, Outcome
from ..box import by_plain_form
from ..lcp.route import decide as decide_lcp

# Up to this many variables and rows, an optimum or a ray is always moved to a vertex, whose
# numbers are simpler to read. A larger one is moved only if it is beyond the size bound.
_ALWAYS_BASIC_UP_TO = 200
# Up to this many, the LCP is solved exactly long before the floating-point libraries have loaded.
_TINY_UP_TO = 12


def decide(program: QuadraticProgram, run: Run) -> Finding:
    if run.settings.guess is not None:
        raise InputError("a guess is used for an LCP, not for an LP or a QP")
    run.enter("bounds")
    if (conflict := crossed_bounds(program)) is not None:
        return conflict
    run.enter("convexity")
    convexity = decide_convexity(program.hessian, run)
    if isinstance(convexity, NotConvex):
        return shrink_not_convex(program, convexity)
    found = _solve_convex(program, run)
    if isinstance(found, Descent):
        found = _with_feasible_point(program, found, run)
    if isinstance(found, Optimal):
        found = replace(found, convexity=convexity)
    return _simplified(program, found, run)


def _simplified(
    program: QuadraticProgram, found: Optimal | Conflict | Unbounded, run: Run
) -> Finding:
    if within_sharp_bound(program, found):
        if program.size > _ALWAYS_BASIC_UP_TO and not isinstance(found, Conflict):
            return found
        run.keep(found)  # it proves as much
    if isinstance(found, Conflict):
        return irreducible_conflict(program, found, run)
    if isinstance(found, Unbounded):
        return basic_ray(program, found, run)
    return basic_optimum(program, found, run)


def _solve_convex(program: QuadraticProgram, run: Run) -> Outcome | Unbounded:
    large = program.size > _TINY_UP_TO
    use_float, auto = large and run.settings.use_float, run.settings.method == "auto"
    if use_float and auto:
        from .guided import solve_guided  # numpy takes a while to import

        if outcome := solve_guided(program, run):
            return outcome
    kkt = Kkt(program)
    lcp = kkt.problem
    unguided = large and auto and not use_float
    if unguided and (evidence := follow(lcp, no_proposal(lcp), pivot_limit(lcp), run)):
        return kkt.lift(evidence)
    run.enter(run.settings.method)
    with run.reduced(lambda _: None, maximal=False, use_float=use_float):
        # Only a named method needs an interior so much that it is worth a dense matrix.
        return kkt.lift(by_plain_form(lcp, decide_lcp, run, eliminate=not auto))


def _with_feasible_point(
    program: QuadraticProgram, descent: Descent, run: Run
) -> Unbounded | Conflict:
    n = program.n
    found = _solve_convex(replace(program, P=Matrix.from_entries(n, n, ()), c=[ZERO] * n), run)
    if isinstance(found, Optimal):
        return Unbounded(found.x, descent.ray)
    if isinstance(found, Conflict):
        return found
    raise InternalError("a program without an objective came out unbounded")
