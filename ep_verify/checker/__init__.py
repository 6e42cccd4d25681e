"""The root of trust: standard library only, exact arithmetic only, and it rejects by default.

docs/certificates.md lists the conditions; docs/proofs.md shows that each claim follows from them.
"""

from typing import Any

from . import lcp, qp
from .arithmetic import Verdict
from .reader import Invalid, Unreadable, parse, read_file, require

__all__ = ["FORMAT", "Invalid", "Unreadable", "Verdict", "parse", "read_file", "verify"]

FORMAT = "epverify/1"


def verify(certificate: Any) -> Verdict:
    """Return what a parsed certificate proves, or raise `Invalid` with the failed condition."""
    require(type(certificate) is dict, "the certificate is not a JSON object")
    require(certificate.get("format") == FORMAT, f'format is not "{FORMAT}"')
    require(type(certificate.get("claim")) is str, "claim is missing or not a string")
    require(type(certificate.get("problem")) is dict, "problem is missing or not an object")
    require(type(certificate["problem"].get("name", "")) is str, "problem.name is not a string")
    require(type(certificate.get("provenance", {})) is dict, "provenance is not an object")
    return (qp if "kind" in certificate["problem"] else lcp).verify(certificate)
