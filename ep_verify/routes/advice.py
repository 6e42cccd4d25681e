"""Without a tolerance: say so where a verdict hangs on the last digits of the data."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from gmpy2 import mpq

from ..errors import LimitReached
from ..exact.length import TooLong
from ..exact.meter import metered
from ..exact.rationals import ONE, Rational, decimal_text, exponent
from ..methods.run import Run
from ..model.enclosures import NoBox
from ..model.lcp_evidence import NearSolution, Witness
from .rounded import Question, is_positive, nearest

# The search for a near solution is an aside, and gets at most this much of the time limit.
_SHARE_OF_LIMIT, _MOST_SECONDS = 0.3, 10.0


def with_advice(question: Question, run: Run) -> Any:
    """The ordinary route's evidence. The run and its certificate are the same as without this."""
    searched = run.settings.method != "auto" or not run.settings.use_float

    def search() -> None:
        nonlocal searched
        if not searched:
            searched = True
            _advise_near(question, run)

    run.at_half_time = search
    try:
        evidence = question.exact()
    except LimitReached as limit:
        if not isinstance(limit, NoBox | TooLong):  # these are quick stops, with their own advice
            search()
        raise
    finally:
        run.at_half_time = None
    run.advice = None
    if not is_positive(evidence):
        with metered(None):
            _advise_margin(question.problem, evidence, run)
    return evidence


def suggested_tolerance(value: Rational) -> str:
    """A round figure, a thousand times as large or so."""
    return decimal_text(mpq(10) ** (exponent(value) * 30103 // 100000 + 4))


def _advise_near(question: Question, run: Run) -> None:
    from ..model.margins import ROUNDING  # a plain solution loads none of that module

    seconds = min(_SHARE_OF_LIMIT * run.settings.seconds, _MOST_SECONDS, run.seconds_left)
    if seconds <= 0:
        return
    aside = Run(replace(run.settings, time_limit=seconds))
    with suppress(LimitReached), metered(aside.require_time):
        lcp = question.lcp()
        goal = ROUNDING * max(map(abs, lcp.q))
        near = nearest(lcp, question.float_points(goal / 10**6, aside), goal)
        if isinstance(near, NearSolution):
            run.advise(
                f"A near answer was in hand, at the distance {decimal_text(near.distance, 2)}. "
                f"If the data are rounded, --tolerance {suggested_tolerance(near.distance)} "
                "certifies it."
            )


def _advise_margin(problem: Any, evidence: Any, run: Run) -> None:
    from ..model.margins import ROUNDING, curvature, is_flat, margin_of

    if isinstance(evidence, Witness):
        if evidence.kappa is None and is_flat(problem.M, evidence.dx, ROUNDING / 10**3):
            bend, largest = curvature(problem.M, evidence.dx)
            size = suggested_tolerance(max(*map(abs, problem.q), ONE) * -bend / largest)
            run.advice = (
                "This witness hangs on the last digits: its margin dx'M dx is "
                f"{decimal_text(bend, 2)} per unit length, beside entries of M up to "
                f"{decimal_text(largest, 2)}. If M is a rounded Gram matrix, give its factor "
                f"(--factor), or try --tolerance {size}."
            )
    elif (margin := margin_of(problem, evidence)) is not None and margin.like_rounding:
        size = max(margin.size, margin.scale / 10**16)
        run.advice = (
            f"This proof hangs on the last digits: its margin is {decimal_text(margin.size, 2)} in "
            "each entry, which is the size of rounding. If the data are rounded, "
            f"--tolerance {suggested_tolerance(size)} looks for a near answer."
        )
