"""The last stages of `auto`, which use no floats. Each has a share of the work."""

from collections.abc import Callable

from ...errors import LimitReached
from ...methods.interior.predictor_corrector import PredictorCorrector
from ...methods.pivoting.lemke import lemke
from ...methods.pivoting.lemke_howson import is_game, lemke_howson
from ...methods.pivoting.search import search
from ...methods.run import OutOfWork, Run
from ...model.lcp import Problem
from ...model.lcp_evidence import Evidence, Witness
from .path_following import solve_interior

Stage = Callable[[Problem, Run], Evidence]

# Stages start afresh in each round, on a share that grows so fast that little is lost.
_FIRST_SHARE = 2e5
_SHARE_GROWTH = 5


def exact_stages(problem: Problem, run: Run) -> Evidence:
    if run.settings.kappa is None:
        return _in_turns(problem, run)
    run.enter(PredictorCorrector.name)  # the EP theorem's promise: polynomial time
    return _interior(problem, run)


def _interior(problem: Problem, run: Run) -> Evidence:
    return solve_interior(problem, PredictorCorrector, run)


def _in_turns(problem: Problem, run: Run) -> Evidence:
    """Take turns until a stage decides the problem. The search always does, given the time."""
    stages: dict[str, Stage] = {"lemke-howson": lemke_howson} if is_game(problem) else {}
    stages |= {"lemke": lemke, PredictorCorrector.name: _interior, "search": search}
    share, limits = _FIRST_SHARE, {}
    while True:
        for name, stage in list(stages.items()):
            run.enter(name)
            try:
                with run.share(share if len(stages) > 1 else float("inf")):
                    evidence = stage(problem, run)
                if not isinstance(evidence, Witness):
                    return evidence
                run.remember(evidence)
            except OutOfWork:
                continue
            except LimitReached as limit:  # a ray, or a next step that is too large or too slow
                limits[name] = limit
            del stages[name]
        if not stages:  # the search never ends in a witness, so it has met a limit
            raise limits["search"]
        share *= _SHARE_GROWTH
