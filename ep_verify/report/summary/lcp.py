"""The summary of a solve, for people."""

from collections.abc import Sequence

from ...certify.seal import Certificate, LcpAnswer
from ...exact.rationals import Rational, Vector, decimal_text
from ...methods.run import Run
from ...model.lcp import Problem
from ...model.lcp_evidence import Evidence, Infeasible, NoSolution, Solution
from ...text import abridged, counted

_SHOWN_ENTRIES = 12
_SHOWN_BITS = 160


def lcp_summary(problem: Problem, answer: LcpAnswer, run: Run) -> list[str]:
    verdict = answer.certificate.verdict
    named = "" if problem.name is None else f" {abridged(problem.name, 200)},"
    return [
        f"Problem:{named} an LCP with n = {problem.n}",
        f"Outcome: {verdict.claim}: {verdict.statement}",
        *_evidence_lines(answer.evidence),
        *_guess_lines(answer.evidence, run),
        *run_lines(answer.certificate, run),
    ]


def run_lines(certificate: Certificate, run: Run) -> list[str]:
    counts = {"iteration": run.iterations, "pivot": run.pivots, "search node": run.nodes}
    work = [counted(count, noun) for noun, count in counts.items() if count]
    if run.largest_kappa:
        work.append(f"largest kappa seen {decimal_text(run.largest_kappa)}")
    work.append("floats proposed, rationals decided" if run.floats_used else "no floats")
    stage = f", answered by the stage {run.stage}" if run.settings.method == "auto" else ""
    verdict = certificate.verdict
    side = "within" if verdict.polynomial_size else "beyond"
    lines = [
        f"Method: {run.settings.method}{stage} ({'; '.join(work)})",
        f"Size: problem {verdict.problem_bits} bits, evidence {verdict.evidence_bits} bits, "
        f"{side} the polynomial bound of {verdict.bound_bits}",
    ]
    if run.limit is not None:
        cause = f"A limit on size was reached: {run.limit}"
        if run.timed_out:
            cause = f"The time limit of {run.settings.seconds:g} s was reached"
        lines.append(f"{cause}. {consequence_of_limit(verdict.claim).capitalize()}.")
    return lines


def consequence_of_limit(claim: str) -> str:
    if claim == Solution.claim:
        return "the solution stands, but its partition was not worked out"
    return "this is the strongest witness found, and solvability is still open"


def short_vector(values: Vector) -> str:
    shown = [_exact(v) if _bits(v) <= 64 else f"~{decimal_text(v)}" for v in values[:6]]
    return "(" + ", ".join(shown) + (f", ... {len(values)} entries)" if values[6:] else ")")


def _evidence_lines(evidence: Evidence) -> list[str]:
    if isinstance(evidence, Solution):
        lines = _vector_lines("x", evidence.x)
        if evidence.partition is None:
            return [*lines, "Partition: none is claimed."]
        sets = (f"{name} = {_index_set(v)}" for name, v in zip("BNT", evidence.partition))
        return [*lines, "Partition: " + ", ".join(sets)]
    if isinstance(evidence, Infeasible):
        return _vector_lines("z", evidence.z)
    if isinstance(evidence, NoSolution):
        leaves = sum(isinstance(node, list) for node in evidence.tree)
        return [f"Proof: {counted(leaves, 'case')}, each refuted by a Farkas vector"]
    lines = _vector_lines("dx", evidence.dx)
    if evidence.kappa is not None:
        lines.append(f"Kappa: kappa(dx) = {_exact_and_decimal(evidence.kappa)}")
    return lines


def _guess_lines(evidence: Evidence, run: Run) -> list[str]:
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
    shown = values if len(values) <= _SHOWN_ENTRIES else values[: _SHOWN_ENTRIES - 2]
    lines = [f"  {name}[{i}] = {_exact_and_decimal(v)}" for i, v in enumerate(shown)]
    if len(shown) < len(values):
        lines.append(f"  ... and {len(values) - len(shown)} more entries in the certificate")
    return lines


def _exact_and_decimal(value: Rational) -> str:
    if value.denominator == 1 and abs(value) < 10**9:
        return str(value)
    return f"{_exact(value)} ~ {decimal_text(value, 10)}"


def _exact(value: Rational) -> str:
    if _bits(value) <= _SHOWN_BITS:
        return str(value)
    return "/".join(
        part if len(part) <= 24 else f"{part[:6]}...{part[-6:]} ({len(part.lstrip('-'))} digits)"
        for part in str(value).split("/")
    )


def _bits(value: Rational) -> int:
    return int(value.numerator.bit_length() + value.denominator.bit_length())


def _index_set(indices: Sequence[int]) -> str:
    if len(indices) <= _SHOWN_ENTRIES:
        return "{" + ", ".join(map(str, indices)) + "}"
    return "{" + ", ".join(map(str, indices[:5])) + f", ... {len(indices)} indices}}"
