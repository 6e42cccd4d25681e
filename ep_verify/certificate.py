"""From evidence to certificate text. No text leaves here before the checker has passed it."""

import json
from dataclasses import dataclass
from typing import Any

from . import checker
from .checker.arithmetic import SIZE_CONSTANT
from .errors import InternalError, LimitReached
from .evidence import Evidence, Witness
from .exact.matrix import Matrix
from .exact.rationals import encoding_size, to_json, to_json_list
from .problem import Problem

_compact = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


@dataclass(frozen=True)
class Certificate:
    data: bytes  # the file, exactly as it was checked
    verdict: checker.Verdict


def certify(problem: Problem, evidence: Evidence, provenance: dict[str, Any]) -> Certificate:
    sizes = problem.encoding_size, encoding_size(evidence.numbers()), size_bound(problem, evidence)
    return seal(evidence.claim, problem_json(problem), evidence.fields(), sizes, provenance)


def size_bound(problem: Problem, evidence: Evidence) -> int:
    """U, the polynomial bound on the size of the evidence."""
    bound = evidence.kappa_bound if isinstance(evidence, Witness) else None
    kappa_bits = 0 if bound is None else encoding_size([bound])
    return SIZE_CONSTANT * problem.n * (problem.encoding_size + problem.n * kappa_bits)


def seal(
    claim: str,
    problem: dict[str, Any],
    evidence: dict[str, Any],
    sizes: tuple[int, int, int],
    provenance: dict[str, Any],
) -> Certificate:
    """Serialise a certificate with the sizes (L, E, U), and check the serialised form."""
    size = dict(zip(("problem_bits", "evidence_bits", "bound_bits"), map(to_json, sizes)))
    document = {"format": checker.FORMAT, "claim": claim, "problem": problem, **evidence}
    data = document_text(document | {"size": size, "provenance": provenance}).encode()
    try:
        return Certificate(data, checker.verify(checker.parse(data)))
    except checker.Invalid as refusal:
        raise InternalError(f"the checker refused the solver's {claim}: {refusal}") from None
    except checker.Unreadable as refusal:
        raise LimitReached(f"the {claim} certificate is too large to check: {refusal}") from None


def document_text(document: dict[str, Any]) -> str:
    """JSON with one top-level key on each line, so that `head` shows the claim."""
    lines = (f"  {_compact(key)}: {_compact(value)}" for key, value in document.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def problem_json(problem: Problem) -> dict[str, Any]:
    named = {} if problem.name is None else {"name": problem.name}
    return named | {"M": matrix_json(problem.M), "q": to_json_list(problem.q)}


def matrix_json(A: Matrix) -> Any:
    """The shorter of the two layouts; small matrices are always written out in rows."""
    cells = A.height * A.width
    if cells <= 400 or 6 * A.nonzero_count > cells:
        if A.integral and A.entry_bits <= 53:
            return A.dense_rows()
        return [to_json_list(row) for row in A.dense_rows()]
    return {"n": A.width, "entries": [[i, j, to_json(value)] for i, j, value in A.entries()]}
