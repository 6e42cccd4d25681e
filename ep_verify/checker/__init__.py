"""The root of trust: standard library only, exact arithmetic only, and it rejects by default.

docs/certificates.md lists the conditions; docs/proofs.md shows that each claim follows from them.
"""

from importlib import import_module
from typing import Any, NamedTuple

from .arithmetic import SIZE_CONSTANT, rounded_up, size
from .reader import Invalid, Number, Unreadable, fields, number, parse, read_file, require

__all__ = ["FORMAT", "Invalid", "Unreadable", "Verdict", "parse", "read_file", "verify"]

FORMAT = "epverify/1"
FRAME = ("format", "claim", "problem", "size", "provenance")
SIZES = ("problem_bits", "evidence_bits", "bound_bits")
# The first of these keys that a problem has picks its module, and no other one is loaded.
KINDS = (("kind", "qp"), ("q", "lcp"), ("M", "classes"))


class Verdict(NamedTuple):
    claim: str
    statement: str
    problem_bits: int
    evidence_bits: int
    bound_bits: int

    @property
    def polynomial_size(self) -> bool:
        return self.evidence_bits <= self.bound_bits

    def __str__(self) -> str:
        side = "within" if self.polynomial_size else "BEYOND"
        sizes = f"{self.evidence_bits} bits, {side} the polynomial bound of {self.bound_bits}"
        return f"{self.claim}: {self.statement} The evidence has {sizes}."


def verify(certificate: Any, tolerance: Number | None = None) -> Verdict:
    """Return what a parsed certificate proves, or raise `Invalid` with the failed condition.

    A near answer is refused unless its distance is within the tolerance.
    """
    require(type(certificate) is dict, "the certificate is not a JSON object")
    require(certificate.get("format") == FORMAT, f'format is not "{FORMAT}"')
    require(type(certificate.get("claim")) is str, "claim is missing or not a string")
    require(type(certificate.get("problem")) is dict, "problem is missing or not an object")
    require(type(certificate["problem"].get("name", "")) is str, "problem.name is not a string")
    require(type(certificate.get("provenance", {})) is dict, "provenance is not an object")
    module = next((name for key, name in KINDS if key in certificate["problem"]), "lcp")
    claim, kind = certificate["claim"], import_module(f".{module}", __name__)
    require(claim in kind.CLAIMS, f"the claim {claim[:40]!a} is unknown for {kind.NAME}")
    prove, required, optional = kind.CLAIMS[claim]
    fields(certificate, f"the {claim} certificate", required, FRAME + optional)
    (statement, evidence), problem_bits, polynomial = kind.verify(prove, certificate)
    verdict = Verdict(claim, statement, problem_bits, size(evidence), SIZE_CONSTANT * polynomial)
    if "size" in certificate:
        check_stated_size(certificate["size"], verdict)
    if "distance" in certificate:
        check_tolerance(claim, number(certificate["distance"], "distance"), tolerance)
    return verdict


def check_tolerance(claim: str, distance: Number, tolerance: Number | None) -> None:
    far = f"{claim} is no exact proof: its distance is {rounded_up(distance)}"
    require(tolerance is not None and distance <= tolerance, f"{far}, and needs that --tolerance")


def check_stated_size(stated: Any, verdict: Verdict) -> None:
    fields(stated, "size", SIZES, ())
    for name, actual in zip(SIZES, verdict[2:]):
        require(number(stated[name], name) == actual, f"size.{name} is misstated: it is {actual}")
