"""The evidence about an LCP, for people."""

from collections.abc import Callable
from typing import Any

from ...certify.seal import Answer
from ...exact.rationals import Vector
from ...model.lcp import Problem
from ...model.lcp_evidence import Infeasible, NearSolution, NoSolution, Solution, Witness
from ...text import counted
from ..numbers import exact_and_decimal, index_set, value_lines
from .enclosure import enclosure_lines


def evidence_lines(answer: Answer) -> list[str]:
    lines = _LINES.get(answer.verdict.claim, _witness)(answer.problem, answer.evidence)
    if (guess := answer.record.settings.guess) is not None:
        from ...reductions.judged_guess import judge_lcp_guess
        from .guess import guess_lines

        lines += guess_lines(answer, judge_lcp_guess(answer.problem, guess), "q", "index {}".format)
    return lines


def _solution(problem: Problem, solution: Solution) -> list[str]:
    sets = (f"{name} = {index_set(v)}" for name, v in zip("BNT", solution.partition or ()))
    partition = f"Partition: {', '.join(sets) or 'none is claimed.'}"
    return [*_vector_lines("x", solution.x), *_bound_lines(problem, solution.x), partition]


def _near_solution(problem: Problem, near: NearSolution) -> list[str]:
    worst = problem.errors(near.x, near.s).index(near.distance)
    distance = f"Distance: {exact_and_decimal(near.distance, 3)}, at index {worst}"
    return [*_vector_lines("x", near.x), *_bound_lines(problem, near.x), distance]


def _infeasible(problem: Problem, proof: Infeasible) -> list[str]:
    return _vector_lines("z", proof.z)


def _no_solution(problem: Problem, proof: NoSolution) -> list[str]:
    leaves = sum(isinstance(node, list) for node in proof.tree)
    return [f"Proof: {counted(leaves, 'case')}, each refuted by a Farkas vector"]


def _witness(problem: Problem, witness: Witness) -> list[str]:
    lines = _vector_lines("dx", witness.dx)
    if witness.kappa is not None:
        lines.append(f"Kappa: kappa(dx) = {exact_and_decimal(witness.kappa)}")
    return lines


def _bound_lines(problem: Problem, x: Vector) -> list[str]:
    if not problem.bounded:
        return []
    lower, upper = map(index_set, problem.at_bounds(x))
    return [f"Bounds: at lb {lower}, at ub {upper}"]


def _vector_lines(name: str, values: Vector) -> list[str]:
    rows = [(f"{name}[{i}]", value) for i, value in enumerate(values)]
    return value_lines(rows, 12 if len(rows) <= 12 else 10, " = ")


_LINES: dict[str, Callable[[Problem, Any], list[str]]] = {
    "solution": _solution,
    "near-solution": _near_solution,
    "enclosure": enclosure_lines,
    "infeasible": _infeasible,
    "no-solution": _no_solution,
}
