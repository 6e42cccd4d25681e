"""From a program to a checked certificate."""

from dataclasses import dataclass, replace

from ..certificate import Certificate, seal
from ..checker.arithmetic import SIZE_CONSTANT
from ..engine import provenance
from ..errors import InputError, InternalError, LimitReached
from ..exact.matrix import Matrix
from ..exact.rationals import ZERO, encoding_size
from ..formats.qp_json import program_json
from ..run import Run
from .convexity import decide_convexity
from .findings import Conflict, Finding, NotConvex, Optimal, Unbounded
from .kkt import Descent, Kkt, Outcome
from .model import QuadraticProgram
from .reduction import solve_as_lcp
from .repair import solve_unguided
from .vertices import basic_optimum, basic_ray, crossed_bounds, irreducible_conflict

# Up to this many variables and rows, an optimum or a ray is always moved to a vertex, whose
# numbers are simpler to read. A larger one is moved only if it is beyond the size bound.
_ALWAYS_BASIC_UP_TO = 200
# Up to this many, the LCP is solved exactly long before the floating-point libraries have loaded.
_TINY_UP_TO = 12


@dataclass(frozen=True)
class QpAnswer:
    finding: Finding
    certificate: Certificate


def solve_program(program: QuadraticProgram, run: Run) -> QpAnswer:
    if run.settings.guess is not None:
        raise InputError("a guess is used for an LCP, not for an LP or a QP")
    finding = _decide(program, run)
    sizes = program.encoding_size, encoding_size(finding.numbers()), size_bound(program)
    problem = program_json(program)
    return QpAnswer(finding, seal(finding.claim, problem, finding.fields(), sizes, provenance(run)))


def size_bound(program: QuadraticProgram) -> int:
    """U, the polynomial bound on the size of the evidence."""
    curved = sum(any(values) for _, values in program.hessian.rows)
    count = 3 * program.n + len(program.h) + len(program.b) + curved**2
    return SIZE_CONSTANT * count * program.encoding_size


def _decide(program: QuadraticProgram, run: Run) -> Finding:
    run.stage = "bounds"
    if (conflict := crossed_bounds(program)) is not None:
        return conflict
    run.stage = "convexity"
    convexity = decide_convexity(program.hessian, run)
    if isinstance(convexity, NotConvex):
        return convexity
    found = _solve_convex(program, run)
    if isinstance(found, Descent):
        found = _with_feasible_point(program, found, run)
    if isinstance(found, Optimal):
        found = replace(found, convexity=convexity)
    return _simplified(program, found, run)


def _simplified(
    program: QuadraticProgram, found: Optimal | Conflict | Unbounded, run: Run
) -> Finding:
    too_long = encoding_size(found.numbers()) > size_bound(program)
    try:
        if isinstance(found, Conflict):
            return irreducible_conflict(program, found, run)
        if program.size > _ALWAYS_BASIC_UP_TO and not too_long:
            return found
        if isinstance(found, Unbounded):
            return basic_ray(program, found, run)
        return basic_optimum(program, found, run)
    except LimitReached:
        if too_long:
            raise
        return found  # it proves as much


def _solve_convex(program: QuadraticProgram, run: Run) -> Outcome | Unbounded:
    large = program.size > _TINY_UP_TO
    use_float = large and run.settings.use_float
    if large and run.settings.method == "auto":
        if use_float:
            from .guided import solve_guided  # numpy takes a while to import

            outcome = solve_guided(program, run)
        else:
            outcome = solve_unguided(Kkt(program), run)
        if outcome is not None:
            return outcome
    run.stage = run.settings.method
    return solve_as_lcp(Kkt(program), use_float, run)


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
