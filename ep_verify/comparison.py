"""Several methods on one problem, each to a checked certificate."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace

from .errors import InputError, LimitReached
from .problem import Problem
from .run import Run, Step
from .settings import INTERIOR_METHODS, Settings
from .solving import solve_problem

PHI_METHODS = ("aet-sqrt", "aet-square")
REFUSED, STOPPED = "refused", "stopped"


@dataclass(frozen=True)
class Entrant:
    label: str
    settings: Settings


@dataclass(frozen=True)
class Trial:
    label: str
    outcome: str  # the claim, or REFUSED or STOPPED
    reason: str | None  # why there is no certificate
    run: Run
    steps: list[Step]  # the interior-point iterations
    seconds: float


def entrants(
    common: Settings, methods: Sequence[str], step_rules: Sequence[str], phis: Sequence[str]
) -> list[Entrant]:
    """Each method, under each step rule and with each phi that apply to it."""
    if phis and not set(methods) & set(PHI_METHODS):
        raise InputError(f"phi belongs to {' and '.join(PHI_METHODS)}, but neither is compared")
    field = {}
    for method in methods:
        for steps in step_rules if method in INTERIOR_METHODS else [common.steps]:
            for phi in phis if phis and method in PHI_METHODS else [None]:
                words = [method, None if steps == common.steps else steps, phi and f"phi={phi}"]
                label = " ".join(filter(None, words))
                parameters = {} if phi is None else {"phi": phi}
                field[label] = replace(common, method=method, steps=steps, parameters=parameters)
    return [Entrant(label, settings) for label, settings in field.items()]


def trial(problem: Problem, entrant: Entrant) -> Trial:
    steps: list[Step] = []
    run = Run(entrant.settings, lambda step: None if step.gap is None else steps.append(step))
    began, reason = time.perf_counter(), None
    try:
        outcome = solve_problem(problem, run).evidence.claim
    except InputError as error:
        outcome, reason = REFUSED, str(error)
    except LimitReached as error:
        outcome, reason = STOPPED, str(error)
    return Trial(entrant.label, outcome, reason, run, steps, time.perf_counter() - began)
