"""M is sufficient if, for M and for M', a vector z rules out each orthant of witnesses."""

from itertools import product
from typing import Any

from .arithmetic import require_each, signs, transpose
from .reader import Number, Rows, Vector, fields, require, vector

MAX_ORDER = 16
REMARK = " The proof by orthants has a size exponential in n."


def check(M: Rows, proof: Any, where: str, strict: bool) -> tuple[Number | None, Vector]:
    """Return no kappa, and the numbers of the proof. A strict proof needs only one side."""
    n = len(M)
    require(n <= MAX_ORDER, f"{where} is beyond the cap of n = {MAX_ORDER}")
    sides = {"column": transpose(M, n)} | ({} if strict else {"row": M})
    fields(proof, where, sides, ())
    evidence: Vector = []
    for side, A in sides.items():
        listed, count = proof[side], 2 ** (n - 1)
        complete = type(listed) is list and len(listed) == count
        require(complete, f"{where}.{side} is not a list of {count} vectors")
        for k, s in enumerate(product([1], *[(1, -1)] * (n - 1))):
            at = f"{where}.{side}[{k}]"
            z = vector(listed[k], n, at)
            pairs = [(s_i * a, s_i * b) for s_i, a, b in zip(s, z, signs(A, z))]
            require_each((min(pair) >= 0 for pair in pairs), f"{at}: z and its image have signs s")
            positive = all if strict else any
            require_each(map(positive, pairs), f"{at}: the test for zeros")
            evidence += z
    return None, evidence
