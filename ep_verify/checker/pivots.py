"""A is a P-matrix if a_ii > 0, and both A without i and the Schur complement of a_ii are."""

from fractions import Fraction
from typing import Any

from . import scaling
from .arithmetic import size
from .convexity import nonzeros
from .reader import Number, Rows, Vector, index, require

MAX_ORDER, MAX_BITS = 50, 4000
REMARK = " The proof by pivots may have a size exponential in n."


def check(M: Rows, proof: Any, where: str, _strict: bool) -> tuple[Number | None, Vector]:
    """Return no kappa, and the numbers of the tree's leaves. Each leaf is a strict scaling."""
    require(len(M) <= MAX_ORDER, f"{where} is beyond the cap of n = {MAX_ORDER}")
    require(type(proof) is list, f"{where} is not a list")
    evidence: Vector = []
    waiting = [[[row.get(j, 0) for j in range(len(M))] for row in nonzeros(M)]]
    for k, node in enumerate(proof):
        at = f"{where}[{k}]"
        require(bool(waiting), f"{at} comes after the end of the tree")
        A = waiting.pop()
        if type(node) is dict:
            evidence += scaling.check([(range(len(A)), row) for row in A], node, at, True)[1]
            continue
        i = index(node, len(A), at)
        rest = [j for j in range(len(A)) if j != i]
        require(A[i][i] > 0 and rest != [], f"{at} is not a positive pivot beside other rows")
        require(all(size([v]) <= MAX_BITS for row in A for v in row), f"{at} has too long numbers")
        for weight in (Fraction(1, A[i][i]), 0):  # the Schur complement, and then A without i
            waiting.append([[A[r][c] - weight * A[r][i] * A[i][c] for c in rest] for r in rest])
    require(not waiting, f"{where} ends before every pivot has its two subtrees")
    return None, evidence
