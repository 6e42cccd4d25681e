"""Every public LP and QP gets its listed claim and value with no options."""

from fractions import Fraction

import pytest

from ep_verify import pipeline
from ep_verify.formats.options import ReadOptions
from ep_verify.formats.problems import ProblemFiles, parse_problem
from ep_verify.formats.reading import Reading
from ep_verify.methods.run import Run
from ep_verify.model.lcp import Problem
from ep_verify.model.settings import Settings

# Netlib's values have 27 digits or more, and those of Maros and Meszaros come from floating point.
TOLERANCES = {
    "lp/netlib": lambda value: abs(value) / 10**27,
    "qp": lambda value: max(1, abs(value)) / Fraction(10**6),
    "reports": lambda value: 0,
}


@pytest.mark.parametrize("folder", [*TOLERANCES, "lp/infeasible", "lp/unbounded"])
def test_the_listed_claim_and_value(shared_data, expected, folder):
    solved = 0
    for row in (row for row in expected if row["file"].startswith(f"{folder}/")):
        files = ProblemFiles.read(str(shared_data / row["file"]), ReadOptions())
        program = parse_problem(files, Reading.begin(ReadOptions()))
        if isinstance(program, Problem):
            continue
        answer = pipeline.solve(program, Run(Settings()))
        assert answer.evidence.claim == row["claim"], row["file"]
        assert answer.verdict.polynomial_size, row["file"]
        if row["value"]:
            left_out = program.constant if folder == "lp/netlib" else 0
            value = Fraction(row["value"])
            error = Fraction(str(answer.evidence.objective - left_out)) - value
            assert abs(error) <= TOLERANCES[folder](value), row["file"]
        solved += 1
    assert solved
