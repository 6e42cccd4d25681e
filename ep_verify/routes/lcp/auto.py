"""The default method: the stages in order."""

from ...errors import LimitReached
from ...exact.meter import metered
from ...exact.rationals import ZERO
from ...methods.finishing.shrinking import shrink
from ...methods.pivoting.principal import repair
from ...methods.pivoting.substitution import substitute
from ...methods.rounding.witnesses import small_witness
from ...methods.run import Run
from ...model.lcp import Problem
from ...model.lcp_evidence import Evidence, Solution
from ..box import by_plain_form

# Up to this size, exact pivots end long before NumPy has loaded.
_TINY_UP_TO = 12
_SMALL_MINORS = "small-minors"


def auto(problem: Problem, run: Run) -> Evidence:
    try:
        if evidence := _quick_stages(problem, run):
            return evidence
        if problem.bounded:
            return by_plain_form(problem, auto, run)
        if witness := small_witness(problem.M):  # a run that is killed gets no last resort
            run.keep(witness, _SMALL_MINORS)
        from .exact_stages import exact_stages  # most runs end before they need it

        return exact_stages(problem, run)
    except LimitReached:
        with metered(None):
            _last_resort(problem, run)
        raise


def _last_resort(problem: Problem, run: Run) -> None:
    run.enter(_SMALL_MINORS)
    if witness := small_witness(problem.M):
        run.remember(witness)
    if run.strongest_witness and run.settings.settles_for(run.strongest_witness):
        run.keep(shrink(problem, run.strongest_witness), run.witness_stage)


def _quick_stages(problem: Problem, run: Run) -> Evidence | None:
    """The stages whose work is bounded, and which may have nothing to say."""
    if run.settings.guess is not None:
        from ...methods.pivoting.from_guess import from_user_guess

        run.enter("guess")
        if solution := from_user_guess(problem, run.settings.guess, run):
            return solution
    if problem.bounded:
        return _quick_with_bounds(problem, run)
    run.enter("substitution")
    if solution := substitute(problem, run):
        return solution
    if min(problem.q) > 0:
        return Solution([ZERO] * problem.n, problem.q)
    if run.settings.use_float and problem.n > _TINY_UP_TO:
        from ...methods.guess.proposals import propose  # numpy takes a while to import

        if evidence := propose(problem, run):
            return evidence
    run.enter("block-pivoting")
    violated = [i for i, q_i in enumerate(problem.q) if q_i < 0]
    return repair(problem, violated, [ZERO] * problem.n, run)


def _quick_with_bounds(problem: Problem, run: Run) -> Evidence | None:
    if run.settings.use_float and problem.n > _TINY_UP_TO:
        from ...methods.guess.bounded import propose_bounded

        return propose_bounded(problem, run)
    run.enter("block-pivoting")
    x = problem.clipped([ZERO] * problem.n)
    basis = [i for i, (value, *ends) in enumerate(problem.with_bounds(x)) if value not in ends]
    return repair(problem, basis, x, run)
