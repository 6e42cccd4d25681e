"""One whole solve of an LCP, an LP or a QP: from the problem to a checked certificate."""

from typing import TYPE_CHECKING

from .certify.seal import LcpAnswer, QpAnswer, certify, seal
from .errors import InputError
from .exact.rationals import encoding_size
from .methods.run import Run, provenance
from .model.lcp import Problem
from .model.program import QuadraticProgram, program_json, size_bound

if TYPE_CHECKING:
    from .formats.problems import AnyProblem


def solve_problem(problem: Problem, run: Run) -> LcpAnswer:
    from .routes.lcp.route import solve_lcp

    evidence = solve_lcp(problem, run)
    return LcpAnswer(evidence, certify(problem, evidence, provenance(run)))


def solve_any(problem: "AnyProblem", run: Run) -> "LcpAnswer | QpAnswer":
    if isinstance(problem, Problem):
        return solve_problem(problem, run)

    return solve_program(problem, run)


def solve_program(program: QuadraticProgram, run: Run) -> QpAnswer:
    from .routes.program.route import decide

    if run.settings.guess is not None:
        raise InputError("a guess is used for an LCP, not for an LP or a QP")
    finding = decide(program, run)
    sizes = program.encoding_size, encoding_size(finding.numbers()), size_bound(program)
    problem = program_json(program)
    return QpAnswer(finding, seal(finding.claim, problem, finding.fields(), sizes, provenance(run)))
