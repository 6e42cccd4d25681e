"""The work on one problem of a sweep. It touches no file, so it can run on any machine."""

from contextlib import suppress
from dataclasses import dataclass

from ..certify.judge import judge
from ..errors import InputError
from ..formats.options import ReadOptions
from ..formats.problems import ProblemFiles, parse_problem, with_covering
from ..formats.reading import Reading
from ..formats.source import Source
from ..methods.run import Run
from ..model.settings import Settings
from ..pipeline import solve_any
from ..report.summary.lcp import consequence_of_limit
from .exit_codes import SUCCESS, describe_failure


@dataclass(frozen=True)
class Task:
    files: ProblemFiles
    read_options: ReadOptions
    settings: Settings
    covering: Source | None
    earlier: bytes | None  # what now stands where the certificate goes


@dataclass(frozen=True)
class Ending:
    code: int
    text: str  # the claim, or the failure
    certificate: bytes | None = None  # None after a failure, or where the earlier one stands
    notes: tuple[str, ...] = ()


def perform(task: Task) -> Ending:
    try:
        return _perform(task)
    except Exception as error:
        return failure(error, task.files.main.path)


def failure(error: Exception, path: str) -> Ending:
    code, message = describe_failure(error)
    return Ending(code, message.replace(f"Error: {path}: ", "Error: ", 1))


def _perform(task: Task) -> Ending:
    reading = Reading.begin(task.read_options)
    problem = parse_problem(task.files, reading)
    if task.earlier is not None:
        with suppress(InputError):
            if earlier := judge(task.earlier, problem):
                return Ending(SUCCESS, f"the claim {earlier.claim}")
    run = Run(task.settings)
    certificate = solve_any(with_covering(problem, task.covering, reading), run).certificate
    claim = certificate.verdict.claim
    if run.limit is not None:
        limit = "the time limit" if run.timed_out else "a limit on size"
        claim += f" (at {limit}; {consequence_of_limit(claim)})"
    return Ending(SUCCESS, claim, certificate.data, (*reading.notes, *reading.converter.notes))
