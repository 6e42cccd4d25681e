"""`epverify solve` with one problem."""

from dataclasses import replace

from ..errors import InputError
from ..formats.options import STANDARD_STREAM, ReadOptions
from ..formats.output import require_writable
from ..formats.problems import AnyProblem, ProblemFiles, parse_problem, with_covering
from ..formats.reading import Reading
from ..formats.source import Source, certificate_name
from ..formats.vectors import read_vector
from ..methods.run import Run
from ..model.lcp import Problem
from ..model.settings import Settings
from ..pipeline import solve_problem
from ..report.summary.lcp import lcp_summary, run_lines
from ..text import noted
from .common import say, write_output
from .progress import watching


def solve_one(
    path: str,
    read_options: ReadOptions,
    settings: Settings,
    output: str | None,
    guess: str | None,
    covering: str | None,
    trace: str | None,
) -> None:
    output = certificate_name(path) if output is None else output
    if trace == STANDARD_STREAM:
        raise InputError("--trace needs a file")
    reading = Reading.begin(read_options)
    problem, inputs = _read(path, reading)
    notes = reading.converter.notes  # the floats of a guess are no part of the problem
    if output != STANDARD_STREAM:
        require_writable(output, [*inputs, guess, covering])
    if trace is not None:
        require_writable(trace, [*inputs, guess, covering, output])
    problem = with_covering(problem, None if covering is None else Source.read(covering), reading)
    if guess is not None:
        if not isinstance(problem, Problem):
            raise InputError("--guess belongs to an LCP, but this is an LP or QP")
        x = read_vector(Source.read(guess), ("x", "guess", "z"), problem.n, reading)
        settings = replace(settings, guess=x)

    with watching(trace) as observer:
        data, summary = _solve(problem, Run(settings, observer))
    write_output(output, data)
    piped = output == STANDARD_STREAM
    written = f"Certificate: checked, and written to {'standard output' if piped else output}"
    say(*noted(*reading.notes, *notes), *summary, written, err=piped)


def _read(path: str, reading: Reading) -> tuple[AnyProblem, list[str]]:
    """The problem and the paths that it came from. Their bytes are freed before the solve."""
    files = ProblemFiles.read(path, reading.options)
    return parse_problem(files, reading), files.paths


def _solve(problem: AnyProblem, run: Run) -> tuple[bytes, list[str]]:
    if isinstance(problem, Problem):
        answer = solve_problem(problem, run)
        return answer.certificate.data, lcp_summary(problem, answer, run)
    from ..pipeline import solve_program
    from ..report.summary.program import summary_lines

    optimum = solve_program(problem, run)
    lines = [*summary_lines(problem, optimum), *run_lines(optimum.certificate, run)]
    return optimum.certificate.data, lines
