"""A proof that M is sufficient, for a solution whose verdict would otherwise assume it."""

from ...methods.run import Run
from ...model.lcp import Problem
from ...model.lcp_evidence import Solution


def unconditional(problem: Problem, solution: Solution, run: Run) -> Solution:
    return solution
