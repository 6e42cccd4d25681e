"""The work on one problem, alone or in a sweep. It touches no file, so it can run anywhere."""

import pickle
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from .. import pipeline
from ..certify.judge import judge
from ..certify.seal import seal
from ..errors import InputError, LimitReached
from ..formats.options import ReadOptions
from ..formats.problems import ProblemFiles, parse_problem, with_covering
from ..formats.reading import Reading
from ..formats.source import Source
from ..formats.vectors import read_vector
from ..methods.run import Run
from ..model.settings import Settings
from ..report.summary.frame import claim_line, summary
from .deadline import Parent
from .exit_codes import SUCCESS, describe_failure
from .supervisor import in_processes
from .worker import tell_parent


@dataclass(frozen=True)
class Task:
    files: ProblemFiles
    read_options: ReadOptions
    settings: Settings
    covering: Source | None = None
    guess: Source | None = None
    earlier: bytes | None = None  # what now stands where the certificate goes
    resume: bool = False  # whether a valid earlier certificate makes the solve needless
    watched: bool = False  # whether anyone wants to hear of each stage and step
    inherited: tuple[bytes, LimitReached] | None = None  # a lost worker's best, and what ended it


@dataclass(frozen=True)
class Ending:
    code: int
    text: str  # the claim, or the failure
    certificate: bytes | None = None  # None after a failure, or where the earlier one stands
    notes: tuple[str, ...] = ()
    summary: tuple[str, ...] = ()


def supervised(
    tasks: Iterable[tuple[str, Task]], jobs: int, listener: Callable[[Any], None] | None = None
) -> Iterator[tuple[str, Ending | Exception]]:
    """Perform the tasks in worker processes, which are stopped at their time limit."""

    def heir(task: Task, best: bytes, limit: LimitReached) -> Task:
        return replace(task, inherited=(best, limit))

    return in_processes(perform, tasks, jobs, listener, heir)


def perform(task: Task) -> Ending:
    try:
        return _perform(task)
    except Exception as error:
        return Ending(*describe_failure(error))


def _perform(task: Task) -> Ending:
    reading, settings = Reading.begin(task.read_options), task.settings
    problem = parse_problem(task.files, reading)
    notes = [*reading.notes, *reading.converter.notes]  # a guess's floats are no part of it
    if task.earlier is not None and task.resume:
        with suppress(InputError):
            if earlier := judge(task.earlier, problem):
                return Ending(SUCCESS, f"the claim {earlier.claim}", notes=tuple(notes))
    reading.notes.clear()
    problem = with_covering(problem, task.covering, reading)
    if task.guess is not None:
        x = read_vector(task.guess, ("x", "guess", "z"), problem.n, reading)
        settings = replace(settings, guess=x)
    if task.inherited is None:
        observer = tell_parent if task.watched else None
        run = Run(settings, observer, Parent(settings.seconds, task.watched))
        answer = pipeline.solve(problem, run)
    else:
        evidence, record = pickle.loads(task.inherited[0])
        answer = seal(
            problem, evidence, replace(record, settings=settings, limit=task.inherited[1])
        )
    notes += reading.notes
    return Ending(SUCCESS, claim_line(answer), answer.data, tuple(notes), tuple(summary(answer)))
