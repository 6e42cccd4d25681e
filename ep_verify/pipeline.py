"""The one road from a problem of any kind to a checked answer."""

from .certify.seal import Answer, seal
from .errors import LimitReached, OutOfMemory, OutOfTime
from .exact.meter import metered, watched
from .exact.systems import lifting
from .methods.run import Run
from .model.problem import AnyProblem, module_for

# Each has `decide(problem, run)`, which returns evidence.
_ROUTES = {"lcp": ".routes.lcp.route", "qp": ".routes.program.route", "matrix": ".routes.classify"}


def solve(problem: AnyProblem, run: Run) -> Answer:
    route = module_for(problem, _ROUTES, __package__)
    try:
        with (
            metered(run.require_time),
            watched(run.supervisor.progressed),
            lifting(run.settings.lifts),
        ):
            evidence = route.decide(problem, run)
    except (LimitReached, MemoryError) as limit:
        if run.best is None:
            if isinstance(limit, OutOfTime):
                raise OutOfTime(limit.seconds, limit.detail, run.advice) from None
            raise
        run.limit = limit if isinstance(limit, LimitReached) else OutOfMemory()
        evidence, run.stage = run.best
    run.supervisor.finished()
    return seal(problem, evidence, run.record())
