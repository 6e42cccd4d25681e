"""How large a problem with no structure the default method decides, beside z3."""

import argparse
import statistics
import tempfile
from importlib.util import find_spec
from pathlib import Path

from ep_verify import pipeline
from ep_verify.errors import LimitReached
from ep_verify.formats import read_problem
from ep_verify.methods.run import Run
from ep_verify.model.settings import Settings

from . import families, peers
from .timing import best_time, heading, row

SIZES = {families.arbitrary: (10, 20, 30, 40, 50), families.bimatrix_game: (10, 30, 50, 100)}


def main(argv):
    parser = argparse.ArgumentParser(prog="python -m benchmarks reach", description=__doc__)
    parser.add_argument("--seeds", type=int, default=6, help="problems of each size")
    parser.add_argument("--cap", type=float, default=10, help="seconds for each problem")
    options = parser.parse_args(argv)
    heading(
        f"{options.seeds} problems of each size, {options.cap:g} s for each",
        *("family", "n", "decided", "median", "longest", "z3 decided", "z3 median", "z3 longest"),
    )
    for family, sizes in SIZES.items():
        for n in sizes:
            problems = [_problem(family, n, seed) for seed in range(options.seeds)]
            ours = [_decision(problem, options.cap) for problem in problems]
            cells = [peers.MISSING] * 3
            if find_spec("z3"):
                theirs = [peers.z3_decision(problem, options.cap) for problem in problems]
                if any({a, b} == {True, False} for (a, _), (b, _) in zip(ours, theirs)):
                    raise RuntimeError(f"z3 disagrees on {family.__name__} with n = {n}")
                cells = _cells(theirs, options.cap)
            row(family.__name__.replace("_", " "), n, *_cells(ours, options.cap), *cells)


def _problem(family, n, seed):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "problem.json"
        path.write_text(families.seeded(family, n, seed))
        return read_problem(path)


def _decision(problem, cap):
    """Whether a solution exists (None if that is left open), and the seconds, check included."""

    def claim():
        try:
            return pipeline.solve(problem, Run(Settings(time_limit=cap))).evidence.claim
        except LimitReached:
            return None

    seconds, found = best_time(claim, repeats=1)
    return {"solution": True, "infeasible": False, "no-solution": False}.get(found), seconds


def _cells(decisions, cap):
    times = [float("inf") if solvable is None else seconds for solvable, seconds in decisions]
    shown = (
        t if t < float("inf") else f"> {cap:g}" for t in (statistics.median(times), max(times))
    )
    return [sum(solvable is not None for solvable, _ in decisions), *shown]
