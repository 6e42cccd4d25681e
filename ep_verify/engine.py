"""From a problem to evidence that is finished and short, by any method."""

from typing import Any

from ._version import VERSION
from .auto import auto
from .errors import LimitReached
from .evidence import Evidence, Solution
from .exact.rationals import decimal_text
from .interior.registry import method_named
from .interior.solver import given_start, solve_interior
from .pivoting.lemke import covering_vector, lemke
from .pivoting.search import search
from .problem import Problem
from .rounding.finishing import finish
from .rounding.shrinking import shrink
from .rounding.witnesses import small_witness
from .run import Run
from .settings import INTERIOR_METHODS

_CHEAP_SCAN_ENTRIES = 10_000


def solve_lcp(problem: Problem, run: Run) -> Evidence:
    method = run.settings.method
    if method == "auto":  # refuse a bad start or covering vector, whichever stage would answer
        covering_vector(problem)
        if problem.start is not None:
            given_start(problem)
    if method in INTERIOR_METHODS:
        evidence = solve_interior(problem, method_named(method), run)
    else:
        evidence = {"auto": auto, "lemke": lemke, "search": search}[method](problem, run)
    if isinstance(evidence, Solution):
        evidence = _finished(problem, evidence, run)
    return shrink(problem, evidence)


def _finished(problem: Problem, solution: Solution, run: Run) -> Solution:
    stage, run.stage = run.stage, "the finishing step"
    try:
        solution = finish(problem, solution, run)
    except LimitReached as limit:
        run.limit = limit
        return solution  # it stands, without the claim of maximality
    finally:
        run.stage = stage
    if solution.tangent is not None and _plainly_not_sufficient(problem, run):
        return Solution(solution.x, solution.s)  # "if M is sufficient" would say nothing
    return solution


def _plainly_not_sufficient(problem: Problem, run: Run) -> bool:
    witness = run.strongest_witness
    if witness is not None and witness.kappa is None:
        return True
    return problem.M.stored <= _CHEAP_SCAN_ENTRIES and small_witness(problem.M) is not None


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
