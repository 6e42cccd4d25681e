"""From a problem to evidence that is finished and short, by any method."""

from collections.abc import Iterator
from typing import cast

from ...exact.meter import metered
from ...exact.rationals import Rational, Vector
from ...methods.finishing.bounded import finish_bounded
from ...methods.finishing.finishing import finish
from ...methods.finishing.shrinking import shrink
from ...methods.rounding.witnesses import small_witness
from ...methods.run import Run
from ...model.lcp import Problem, covering_vector, feasible_start
from ...model.lcp_evidence import Evidence, Infeasible, NearSolution, Solution, Witness
from ...model.settings import INTERIOR_METHODS
from ...reductions.standard_form import require_usable_vectors
from ..advice import with_advice
from ..box import by_plain_form
from ..rounded import Question, within_tolerance
from .auto import auto
from .enclosing import exact_or_enclosed
from .unconditional import unconditional

_CHEAP_SCAN_ENTRIES = 10_000


def decide(problem: Problem, run: Run) -> Evidence:
    problem.require_length("the guess", run.settings.guess)
    if problem.bounded:
        require_usable_vectors(problem)
    elif run.settings.method == "auto":  # refuse these, whichever stage would answer
        covering_vector(problem)
        if problem.start is not None:
            feasible_start(problem)
    evidence = _answer(problem, run)
    if isinstance(evidence, NearSolution):
        evidence = shrink(problem, evidence)  # which may make it exact
    if isinstance(evidence, Solution):
        evidence = _finished(problem, evidence, run)
    elif isinstance(evidence, Infeasible | Witness):
        run.keep(evidence)  # shrinking it may take long
    evidence = shrink(problem, evidence)
    if isinstance(evidence, Solution) and run.settings.maximal:
        return unconditional(problem, evidence, run)
    return evidence


def _answer(problem: Problem, run: Run) -> Evidence:
    def float_points(goal: Rational, run: Run) -> Iterator[Vector]:
        from ...methods.guess.near import near_points  # numpy takes a while to import

        return near_points(problem, goal, run)

    guess = run.settings.guess
    question = Question(
        problem,
        lambda: problem,
        lambda evidence: evidence,
        lambda: exact_or_enclosed(problem, by_method, run),
        float_points,
        by_method,
        () if guess is None else (problem.clipped(guess), problem.snapped(guess)),
    )
    answer = with_advice if run.settings.tolerance is None else within_tolerance
    return cast(Evidence, answer(question, run))


def by_method(problem: Problem, run: Run) -> Evidence:
    method = run.settings.method
    if method == "auto":
        return auto(problem, run)
    if problem.bounded:
        return by_plain_form(problem, by_method, run)
    if method in INTERIOR_METHODS:
        from ...methods.interior.registry import method_named
        from .path_following import solve_interior

        return solve_interior(problem, method_named(method), run)
    from ...methods.pivoting.lemke import lemke
    from ...methods.pivoting.search import search

    return {"lemke": lemke, "search": search}[method](problem, run)


def _finished(problem: Problem, solution: Solution, run: Run) -> Solution:
    stage = run.stage
    if solution.partition is None and run.settings.maximal:
        if problem.partition_of(solution.x, solution.s).T:
            run.keep(solution)  # it stands, without the claim of maximality
        run.enter("the finishing step")
        solution = (finish_bounded if problem.bounded else finish)(problem, solution, run)
        run.enter(stage)
    with metered(None):
        hopeless = solution.tangent is not None and _plainly_not_sufficient(problem, run)
    if hopeless:
        return Solution(solution.x, solution.s)  # "if M is sufficient" would say nothing
    return solution


def _plainly_not_sufficient(problem: Problem, run: Run) -> bool:
    witness = run.strongest_witness
    if witness is not None and witness.kappa is None:
        return True
    return problem.M.stored <= _CHEAP_SCAN_ENTRIES and small_witness(problem.M) is not None
