"""From evidence to certificate text. No text leaves here before the checker has passed it."""

import json
from dataclasses import dataclass
from typing import Any

from .. import checker
from ..errors import InternalError, LimitReached
from ..exact.rationals import encoding_size, to_json
from ..model.lcp import Problem, problem_json
from ..model.lcp_evidence import Evidence, size_bound
from ..model.program_evidence import Finding

_compact = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


@dataclass(frozen=True)
class Certificate:
    data: bytes  # the file, exactly as it was checked
    verdict: checker.Verdict


def certify(problem: Problem, evidence: Evidence, provenance: dict[str, Any]) -> Certificate:
    sizes = problem.encoding_size, encoding_size(evidence.numbers()), size_bound(problem, evidence)
    return seal(evidence.claim, problem_json(problem), evidence.fields(), sizes, provenance)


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


@dataclass(frozen=True)
class LcpAnswer:
    evidence: Evidence
    certificate: Certificate


@dataclass(frozen=True)
class QpAnswer:
    finding: Finding
    certificate: Certificate
