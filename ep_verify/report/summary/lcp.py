"""The evidence about an LCP, for people."""

from ...certify.seal import Answer
from ...exact.rationals import Vector, decimal_text
from ...model.lcp_evidence import (
    Enclosure,
    Evidence,
    Infeasible,
    NearSolution,
    NoSolution,
    Solution,
)
from ...model.record import Record
from ...text import counted
from ..numbers import exact_and_decimal, index_set, value_lines


def evidence_lines(answer: Answer) -> list[str]:
    return [*_evidence_lines(answer.evidence), *_guess_lines(answer.evidence, answer.record)]


def _evidence_lines(evidence: Evidence) -> list[str]:
    if isinstance(evidence, Solution):
        lines = _vector_lines("x", evidence.x)
        if evidence.partition is None:
            return [*lines, "Partition: none is claimed."]
        sets = (f"{name} = {index_set(v)}" for name, v in zip("BNT", evidence.partition))
        return [*lines, "Partition: " + ", ".join(sets)]
    if isinstance(evidence, NearSolution):
        return _vector_lines("x", evidence.x)
    if isinstance(evidence, Enclosure):
        return _vector_lines("lower", evidence.lower)
    if isinstance(evidence, Infeasible):
        return _vector_lines("z", evidence.z)
    if isinstance(evidence, NoSolution):
        leaves = sum(isinstance(node, list) for node in evidence.tree)
        return [f"Proof: {counted(leaves, 'case')}, each refuted by a Farkas vector"]
    lines = _vector_lines("dx", evidence.dx)
    if evidence.kappa is not None:
        lines.append(f"Kappa: kappa(dx) = {exact_and_decimal(evidence.kappa)}")
    return lines


def _guess_lines(evidence: Evidence, run: Record) -> list[str]:
    if run.settings.guess is None:
        return []
    used = "led to the answer" if run.stage == "guess" else "did not lead to the answer"
    if not isinstance(evidence, Solution):
        return [f"Guess: it {used}, and there is no exact x to compare it with."]
    errors = [abs(a - b) for a, b in zip(run.settings.guess, evidence.x)]
    worst = max(errors)
    if not worst:
        return [f"Guess: it {used}, and is the exact x (distance 0)."]
    distance = f"{decimal_text(worst, 3)} (the largest difference, at x[{errors.index(worst)}])"
    return [f"Guess: it {used}. Its distance from the exact x is {distance}."]


def _vector_lines(name: str, values: Vector) -> list[str]:
    rows = [(f"{name}[{i}]", value) for i, value in enumerate(values)]
    return value_lines(rows, 12 if len(rows) <= 12 else 10, " = ")
