"""The claims about a matrix alone: `sufficient`, and the witnesses against it."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from . import witnesses
from .arithmetic import matrix_size, require_each, shown
from .reader import Claims, Json, Proof, Rows, Vector, fields, matrix, number, require

NAME = "a matrix alone"
MAX_BARE_ORDER = 50  # a larger M needs a vector of its order, or a tiny file could fill the memory
# Each key that holds a proof, and its module. A strict proof also shows that M is a P-matrix.
PROOFS = {
    "scaling": "scaling",
    "strict_scaling": "scaling",
    "orthants": "orthants",
    "strict_orthants": "orthants",
    "strict_pivots": "pivots",
    "faces": "faces",
}
KEYS = (*PROOFS, "handicap_at_most", "handicap_at_least", "dx", "p_matrix", "not_p_matrix")


def verify(prove: Callable[[Rows, Json], Proof], certificate: Json) -> tuple[Proof, int, int]:
    """Return the proof, the problem's size L, and the size bound without its constant."""
    fields(certificate["problem"], "problem", ("M",), ("name",))
    n = read_order(certificate["problem"]["M"], certificate)
    M = matrix(certificate["problem"]["M"], n, n, "M")
    L = matrix_size(M, n)
    return prove(M, certificate), L, witnesses.size_bound(n, L, certificate)


def read_order(M: Any, certificate: Json) -> int:
    n: Any = len(M) if type(M) is list else M.get("n") if type(M) is dict else None
    require(type(n) is int and n > 0, "M is not a matrix with at least one row")
    parts = [part for part in (certificate, *certificate.values()) if type(part) is dict]
    lengths = [len(v) for part in parts for v in part.values() if type(v) is list]
    require(n <= max([MAX_BARE_ORDER, *lengths]), "M has more rows than any vector has entries")
    return int(n)


def sufficient(M: Rows, keys: Json) -> Proof:
    given = [key for key in PROOFS if key in keys]
    require(bool(given), "no proof of sufficiency is given")
    evidence: Vector = []
    kappas, remarks = [], ""
    for key in given:
        module = import_module(f".{PROOFS[key]}", __package__)
        kappa, numbers = module.check(M, keys[key], key, key.startswith("strict"))
        kappas += [] if kappa is None else [kappa]
        evidence += numbers
        remarks += module.REMARK
    facts = ["M is sufficient"]
    if "handicap_at_least" in keys or "dx" in keys:
        fields(keys, "a lower bound", ("handicap_at_least", "dx"), keys)
        least = number(keys["handicap_at_least"], "handicap_at_least")
        dx, kappa = witnesses.read_kappa(M, keys)
        require(least <= kappa, "handicap_at_least <= kappa(dx) fails")
        facts.append(f"its handicap is at least {shown(least, 'handicap_at_least')}")
        evidence += dx
    if "handicap_at_most" in keys:
        most = number(keys["handicap_at_most"], "handicap_at_most")
        require(any(kappa <= most for kappa in kappas), "no proof supports handicap_at_most")
        facts.append(f"its handicap is at most {shown(most, 'handicap_at_most')}")
    if "p_matrix" in keys:
        require(keys["p_matrix"] is True, "p_matrix is not true")
        require(any(key.startswith("strict") for key in given), "p_matrix needs a strict proof")
        facts.append("it is a P-matrix, so each q has exactly one solution")
    if "not_p_matrix" in keys:
        u, p = witnesses.read_products(M, keys, "not_p_matrix")
        require(any(u), "not_p_matrix != 0 fails")
        require_each((p_i == 0 for p_i in p), "not_p_matrix: p_i = 0")
        facts.append("some q has two solutions under the default bounds")
        evidence += u
    return f"{'; '.join(facts)}.{remarks}", evidence


CLAIMS: Claims = {"sufficient": (sufficient, (), KEYS), **witnesses.CLAIMS}
