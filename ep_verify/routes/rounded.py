"""Rounded data: the order in which an exact answer, a near one and a refutation are tried."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from ..exact.rationals import Rational, Vector, exponent, power_of_two
from ..methods.run import Run
from ..model.lcp import Problem
from ..model.lcp_evidence import Evidence, NearSolution, Solution
from ..reductions.relaxed import loosened, regularised

_QUICK_WORK = 4e5
# Up to this size, exact pivots end long before NumPy has loaded.
_TINY_UP_TO = 12
_POSITIVE = ("solution", "optimal", "enclosure", "near-solution", "near-optimal")


@dataclass(frozen=True)
class Question:
    """A problem of any kind, with the LCP whose solutions answer it."""

    problem: Any
    lcp: Callable[[], Problem]
    lift: Callable[[Solution | NearSolution], Any]
    exact: Callable[[], Any]  # the ordinary route
    float_points: Callable[[Rational, Run], Iterable[Vector]]  # for a goal, within the bounds
    solve: Callable[[Problem, Run], Evidence]  # the ordinary route for any LCP
    guesses: tuple[Vector, ...] = ()


def is_positive(evidence: Any) -> bool:
    return evidence is not None and evidence.claim in _POSITIVE


def outlasts(problem: Any, evidence: Any, tolerance: Rational) -> bool:
    """Whether it refutes every problem within the tolerance, so that no near answer exists."""
    from ..model.margins import margin_of

    margin = margin_of(problem, evidence)
    return margin is not None and bool(margin.size > tolerance)


def nearest(
    problem: Problem, points: Iterable[Vector], goal: Rational
) -> Solution | NearSolution | None:
    """The first point within the goal."""
    return next((near for near in map(problem.judged, points) if _distance(near) <= goal), None)


def within_tolerance(question: Question, run: Run) -> Any:
    """An exact solution if it comes quickly, then a near one, and only then any other claim."""
    settings, lcp = run.settings, question.lcp()
    tolerance, auto = settings.tolerance, settings.method == "auto"
    with_floats, tiny = auto and settings.use_float, lcp.n <= _TINY_UP_TO
    found: list[tuple[Solution | NearSolution, str]] = []

    def seek(stage: str, points: Iterable[Vector]) -> bool:
        run.enter(stage)
        if near := nearest(lcp, points, tolerance):
            found.append((near, stage))
            found.sort(key=lambda pair: _distance(pair[0]))
            run.keep(question.lift(found[0][0]), found[0][1])
        return bool(found)

    def settles(evidence: Any) -> bool:
        return is_positive(evidence) or (
            not found and outlasts(question.problem, evidence, tolerance)
        )

    def exact() -> Any:
        run.enter(settings.method)
        if not auto:
            return question.exact()  # an interior-point method has its own stop at the tolerance
        with run.reduced(lambda evidence: evidence, tolerance=None):
            return question.exact()

    for guess in question.guesses:
        seek("guess", [guess])
    if with_floats and not tiny:
        seek("float-near", question.float_points(tolerance, run))
    if not (found and isinstance(found[0][0], Solution)):
        evidence = (
            run.attempt(math.inf if settings.enclose else _QUICK_WORK, exact) if auto else exact()
        )
        if settles(evidence):
            return evidence
        stage = run.stage
        if with_floats and tiny:
            seek("float-near", question.float_points(tolerance, run))
        if not found and not seek("relaxation", _relaxed_points(question, lcp, _QUICK_WORK, run)):
            if evidence is None:
                evidence, stage = exact(), run.stage
                if settles(evidence):
                    return evidence
            run.keep(evidence, stage)
            if not seek("relaxation", _relaxed_points(question, lcp, 100 * _QUICK_WORK, run)):
                run.enter(stage)
                return evidence
    near, stage = found[0]
    run.best = None  # which may hold a refutation
    run.keep(question.lift(near), stage)
    run.enter(stage)
    return question.lift(near)


def _relaxed_points(question: Question, lcp: Problem, work: float, run: Run) -> Iterator[Vector]:
    """Exact solutions of nearby problems."""
    tolerance = run.settings.tolerance

    def solution(nearby: Problem) -> Vector | None:
        with run.reduced(lambda _: None, tolerance=None, guess=None, maximal=False, enclose=False):
            evidence = run.attempt(work, lambda: question.solve(nearby, run))
        return evidence.x[: lcp.n] if isinstance(evidence, Solution) else None

    if not tolerance:
        return
    epsilon = power_of_two(exponent(tolerance) - 10)
    if x := solution(regularised(lcp, epsilon)):
        yield x
        size = max(map(abs, x))  # too large for that epsilon
        if x := solution(regularised(lcp, power_of_two(exponent(tolerance / size) - 3))):
            yield x
    if x := solution(loosened(lcp, tolerance)):
        yield x


def _distance(evidence: Solution | NearSolution) -> Rational:
    return evidence.distance if isinstance(evidence, NearSolution) else 0
