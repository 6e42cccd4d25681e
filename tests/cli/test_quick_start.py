"""A tiny problem is solved before the heavy libraries would have loaded."""

import subprocess
import sys
from pathlib import Path

import pytest

PROBLEMS = Path(__file__).resolve().parents[2] / "problems"
SCRIPT = """
import sys, ep_verify
print(ep_verify.solve_file(sys.argv[1]).outcome, *{"numpy", "scipy", "flint"} & set(sys.modules))
"""


@pytest.mark.parametrize(
    ("name", "allowed"),
    [("three-by-three", []), ("degenerate", ["flint"]), ("infeasible", ["flint"])],
)
def test_a_tiny_problem_loads_no_numpy(name, allowed):
    command = [sys.executable, "-c", SCRIPT, PROBLEMS / f"{name}.json"]
    claim, *loaded = subprocess.check_output(command, text=True, cwd=PROBLEMS.parent).split()
    assert claim == ("infeasible" if name == "infeasible" else "solution")
    assert set(loaded) <= set(allowed)
