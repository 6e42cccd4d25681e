"""M is P*(kappa) if DM + M'D is semidefinite, D = diag(d) and max d <= (1 + 4 kappa) min d."""

from fractions import Fraction
from typing import Any

from .arithmetic import require_each
from .convexity import as_rows, check_convexity, nonzeros
from .reader import Number, Rows, Vector, fields, vector

REMARK = ""


def check(M: Rows, proof: Any, where: str, strict: bool) -> tuple[Number | None, Vector]:
    """Return the kappa that is proved, and the numbers of the proof."""
    fields(proof, where, ("d",), ("convexity",))
    d = vector(proof["d"], len(M), f"{where}.d")
    require_each((d_i > 0 for d_i in d), f"{where}: d > 0")
    S: list[dict[int, Number]] = [{} for _ in M]
    for i, row in enumerate(nonzeros(M)):
        for j, value in row.items():
            S[i][j] = S[i].get(j, 0) + d[i] * value
            S[j][i] = S[j].get(i, 0) + d[i] * value
    hints = check_convexity(as_rows(nonzeros(as_rows(S))), proof, strict)
    return Fraction(max(d) - min(d), 4 * min(d)), d + hints
