"""The work on one problem, alone or in a sweep. It touches no file, so it can run anywhere."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

from .. import pipeline
from ..certify.judge import judge
from ..errors import InputError
from ..formats.options import ReadOptions
from ..formats.problems import ProblemFiles, parse_problem, with_covering
from ..formats.reading import Reading
from ..formats.source import Source
from ..formats.vectors import read_vector
from ..methods.run import Run, Step
from ..model.settings import Settings
from ..report.summary.frame import claim_line, summary
from .exit_codes import SUCCESS, describe_failure


@dataclass(frozen=True)
class Task:
    files: ProblemFiles
    read_options: ReadOptions
    settings: Settings
    covering: Source | None = None
    guess: Source | None = None
    earlier: bytes | None = None  # what now stands where the certificate goes


@dataclass(frozen=True)
class Ending:
    code: int
    text: str  # the claim, or the failure
    certificate: bytes | None = None  # None after a failure, or where the earlier one stands
    notes: tuple[str, ...] = ()
    summary: tuple[str, ...] = ()


def perform(task: Task, observer: Callable[[Step], None] | None = None) -> Ending:
    try:
        return _perform(task, observer)
    except Exception as error:
        return Ending(*describe_failure(error))


def _perform(task: Task, observer: Callable[[Step], None] | None) -> Ending:
    reading, settings = Reading.begin(task.read_options), task.settings
    problem = parse_problem(task.files, reading)
    on_floats = reading.converter.notes  # the floats of a guess are no part of the problem
    if task.earlier is not None:
        with suppress(InputError):
            if earlier := judge(task.earlier, problem):
                return Ending(SUCCESS, f"the claim {earlier.claim}")
    problem = with_covering(problem, task.covering, reading)
    if task.guess is not None:
        x = read_vector(task.guess, ("x", "guess", "z"), problem.n, reading)
        settings = replace(settings, guess=x)
    answer = pipeline.solve(problem, Run(settings, observer))
    notes = (*reading.notes, *on_floats)
    return Ending(SUCCESS, claim_line(answer), answer.data, notes, tuple(summary(answer)))
