"""One whole solve of an LCP, an LP or a QP: from the problem to a checked certificate."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from .certificate import Certificate, certify
from .errors import InputError
from .evidence import Evidence
from .formats.reading import Reading
from .formats.source import Source
from .formats.vectors import read_vector
from .problem import Problem
from .run import Run

if TYPE_CHECKING:
    from .formats.problems import AnyProblem
    from .qp.solver import QpAnswer


@dataclass(frozen=True)
class LcpAnswer:
    evidence: Evidence
    certificate: Certificate


def solve_problem(problem: Problem, run: Run) -> LcpAnswer:
    from .engine import provenance, solve_lcp

    evidence = solve_lcp(problem, run)
    return LcpAnswer(evidence, certify(problem, evidence, provenance(run)))


def solve_any(problem: "AnyProblem", run: Run) -> "LcpAnswer | QpAnswer":
    if isinstance(problem, Problem):
        return solve_problem(problem, run)
    from .qp.solver import solve_program

    return solve_program(problem, run)


def with_covering(problem: "AnyProblem", source: Source | None, reading: Reading) -> "AnyProblem":
    if source is None:
        return problem
    if not isinstance(problem, Problem):
        raise InputError("--covering belongs to an LCP, but this is an LP or QP")
    return replace(problem, covering=read_vector(source, ("covering", "d"), problem.n, reading))
